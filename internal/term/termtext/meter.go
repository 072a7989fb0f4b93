package termtext

import (
	"fmt"
	"strings"
	"time"
)

// A Meter is the state of some long work.
type Meter struct {
	Label       string
	Done, Total int64  // Total is 0 if unknown
	Unit        string // empty for bytes
	Elapsed     time.Duration
}

// Part returns how much is done, from 0 to 1, or 0 if that is not known.
func (m Meter) Part() float64 {
	if m.Total <= 0 {
		return 0
	}
	return min(1, float64(m.Done)/float64(m.Total))
}

// Figures returns words such as " 45%  512.0 MiB/s  3s left".
func (m Meter) Figures() string {
	amount := func(n int64) string {
		if m.Unit == "" {
			return Size(n)
		}
		return Count(n, m.Unit)
	}
	rate := float64(m.Done) / max(m.Elapsed, time.Millisecond).Seconds()
	if m.Total <= 0 {
		return fmt.Sprintf("%s  %s/s", amount(m.Done), amount(int64(rate)))
	}
	figures := fmt.Sprintf("%3d%%  %s/s", int(100*m.Part()), amount(int64(rate)))
	if rate > 0 {
		seconds := min(float64(max(0, m.Total-m.Done))/rate, 1e9)
		figures += fmt.Sprintf("  %v left", time.Duration(seconds+0.999)*time.Second)
	}
	return figures
}

// Line returns a bar with the rate and the time left, in at most width columns:
//
//	checking [=========>          ] 45%  512.0 MiB/s  3s left
func (m Meter) Line(width int) string {
	figures, bar := m.Figures(), ""
	if cells := min(24, width-len(m.Label)-len(figures)-4); cells >= 8 && m.Total > 0 {
		filled := int(m.Part() * float64(cells))
		bar = "[" + strings.Repeat("=", filled) + strings.Repeat(" ", cells-filled) + "] "
	}
	line := m.Label + " " + bar + figures
	return prefixThatFits(line, width)
}
