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

// Line returns a bar with the rate and the time left, in at most width columns:
//
//	checking [=========>          ] 45%  512.0 MiB/s  3s left
func (m Meter) Line(width int) string {
	amount := func(n int64) string {
		if m.Unit == "" {
			return Size(n)
		}
		return Count(n, m.Unit)
	}
	rate := float64(m.Done) / max(m.Elapsed, time.Millisecond).Seconds()
	line := fmt.Sprintf("%s %s  %s/s", m.Label, amount(m.Done), amount(int64(rate)))
	if m.Total > 0 {
		part := min(1, float64(m.Done)/float64(m.Total))
		figures := fmt.Sprintf("%3d%%  %s/s", int(100*part), amount(int64(rate)))
		if rate > 0 {
			seconds := min(float64(max(0, m.Total-m.Done))/rate, 1e9)
			figures += fmt.Sprintf("  %v left", time.Duration(seconds+0.999)*time.Second)
		}
		bar := ""
		if cells := min(24, width-len(m.Label)-len(figures)-4); cells >= 8 {
			filled := int(part * float64(cells))
			bar = "[" + strings.Repeat("=", filled) + strings.Repeat(" ", cells-filled) + "] "
		}
		line = m.Label + " " + bar + figures
	}
	return line[:min(len(line), max(width, 0))]
}
