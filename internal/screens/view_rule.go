package screens

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/term/termtext"
)

// drawRule draws as much of a rule's tree as fits in height rows, and what its signs mean if there is room.
func drawRule(f *advice.Filling, width, height int) (rows []string) {
	const leastWithLegend = 6
	room := height
	if height >= leastWithLegend {
		room--
	}
	for most := max(room, 1); most >= 1; most-- {
		rows = drawBranches(f.Tree(most), width)
		if len(rows) <= room {
			break
		}
	}
	var legend []string
	for _, m := range f.Legend() {
		legend = append(legend, m.State.Sign+" "+m.Label)
	}
	if len(rows) < height {
		rows = append(rows, colour(faint, "("+strings.Join(legend, ", ")+")"))
	}
	return rows
}

// drawBranches gives each gate a row with its holders, who go on below if they do not fit.
func drawBranches(branches []advice.Branch, width int) (rows []string) {
	for i, b := range branches {
		first, further := treeLines(branches, i)
		row := colour(faint, first) + drawMark(advice.Mark{Label: b.Label + ":", State: b.State})
		for _, m := range b.Members {
			member := "  " + drawMark(m)
			if ansi.StringWidth(row+member) > width {
				rows = append(rows, ansi.Truncate(row, width, "…"))
				row = colour(faint, further)
			}
			row += member
		}
		rows = append(rows, ansi.Truncate(row, width, "…"))
	}
	return rows
}

func drawMark(m advice.Mark) string {
	return colour(m.State.Tone, m.State.Sign+" "+termtext.Escape(m.Label))
}

// treeLines returns the lines that lead to a branch's first row, and those that pass its further rows.
func treeLines(branches []advice.Branch, i int) (first, further string) {
	// goesOn reports whether another branch at a depth follows, under the same gate.
	goesOn := func(depth int) bool {
		for _, later := range branches[i+1:] {
			if later.Depth <= depth {
				return later.Depth == depth
			}
		}
		return false
	}
	own := branches[i].Depth
	for depth := 1; depth <= own+1; depth++ {
		turning, passing := "└ ", "  "
		if goesOn(depth) {
			turning, passing = "├ ", "│ "
		}
		if depth == own {
			first = further + turning
		}
		further += passing
	}
	return first, further
}
