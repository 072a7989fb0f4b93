// Package chart lays out tables and charts, for a terminal of 80 columns and as SVG.
// It uses no colour in a terminal and no floating point anywhere, so the same data
// gives the same bytes on every machine.
package chart

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Width is the number of columns that text is fitted to.
const Width = 80

func width(s string) int { return utf8.RuneCountInString(s) }

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// Wrap breaks text into lines. The first begins with lead, and the others are
// indented as far.
func Wrap(lead, text string) string {
	var b strings.Builder
	line, empty := lead, true
	for _, word := range strings.Fields(text) {
		if !empty && width(line)+1+width(word) >= Width {
			b.WriteString(line + "\n")
			line, empty = spaces(width(lead)), true
		}
		if !empty {
			line += " "
		}
		line, empty = line+word, false
	}
	return b.String() + line + "\n"
}

// A Column heads a column of a table.
type Column struct {
	Title string
	// Group is a title above this column and those after it, up to the next Group.
	Group string
	Left  bool // numbers go to the right
}

// Table aligns the rows under the columns. It narrows the gaps to fit the Width.
func Table(columns []Column, rows [][]string) string {
	titles, widths, total := make([]string, len(columns)), make([]int, len(columns)), 0
	for i, c := range columns {
		titles[i], widths[i] = c.Title, width(c.Title)
		for _, row := range rows {
			widths[i] = max(widths[i], width(row[i]))
		}
		total += widths[i]
	}
	gap := 2
	if total+gap*(len(columns)-1) > Width {
		gap = 1
	}

	var b strings.Builder
	groups, at := "", 0
	for i, c := range columns {
		if c.Group != "" {
			groups += spaces(max(at-width(groups), min(1, len(groups)))) + c.Group
		}
		at += widths[i] + gap
	}
	if groups != "" {
		b.WriteString(groups + "\n")
	}
	for _, row := range slices.Concat([][]string{titles}, rows) {
		line := ""
		for i, cell := range row {
			if pad := spaces(widths[i] - width(cell)); columns[i].Left {
				line += cell + pad + spaces(gap)
			} else {
				line += pad + cell + spaces(gap)
			}
		}
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return b.String()
}

// Step returns the least of 1, 2, 5, 10, 20 … that covers span in so many steps.
func Step(span, steps int) int {
	for unit := 1; ; unit *= 10 {
		for _, step := range []int{unit, 2 * unit, 5 * unit} {
			if step*steps >= span {
				return step
			}
		}
	}
}

// Sample returns, in order, from, to, the multiples of step between them, and those
// of the landmarks that lie between them.
func Sample(from, to, step int, landmarks ...int) []int {
	picks := append([]int{from, to}, landmarks...)
	for i := from / step; i <= to/step; i++ {
		picks = append(picks, i*step)
	}
	slices.Sort(picks)
	return slices.DeleteFunc(slices.Compact(picks), func(x int) bool { return x < from || x > to })
}

// scale returns x·to/from, to the nearest whole number.
func scale(x, from, to int) int { return int((2*int64(x)*int64(to) + int64(from)) / (2 * int64(from))) }
