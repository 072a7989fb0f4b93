package chart

import (
	"fmt"
	"slices"
	"strings"
)

// A Series is a straight line: Y[x] is its value at x = 0, 1, …, and never negative.
type Series struct {
	Name   string
	Mark   rune // in a terminal
	Colour string
	Dashed bool // so that a line under it shows
	Y      []int
	// Projected is how many of the last points do not exist. They are drawn dotted.
	Projected int
}

// Lines is a chart of several series.
type Lines struct {
	Title, Subtitle, XLabel, YLabel string
	Note                            string // under the legend
	Series                          []Series
}

// extent returns the end of each axis, and the step between the labels on y.
func (l Lines) extent(ySteps int) (xEnd, yEnd, yStep int) {
	xEnd, yEnd = 1, 1
	for _, s := range l.Series {
		xEnd, yEnd = max(xEnd, len(s.Y)-1), max(yEnd, slices.Max(s.Y))
	}
	yStep = Step(yEnd, ySteps)
	return xEnd, (yEnd + yStep - 1) / yStep * yStep, yStep
}

// overlap marks a cell that several series pass through, and projected a point that does not exist.
const overlap, projected = '*', '.'

// Text draws the chart for a terminal.
func (l Lines) Text() string {
	const margin, room, mostRows = 8, Width - 13, 24
	xEnd, yEnd, yStep := l.extent(6)
	rowsPerStep := min(mostRows/(yEnd/yStep), 6)
	rows, columns := yEnd/yStep*rowsPerStep, room
	if xEnd <= room {
		columns = room / xEnd * xEnd // so that the points are evenly spaced
	}
	grid := make([][]rune, rows+1)
	for i := range grid {
		grid[i] = []rune(spaces(columns + 1))
	}
	for _, s := range l.Series {
		for x, y := range s.Y {
			column := scale(x, xEnd, columns)
			if x != scale(column, columns, xEnd) && x != len(s.Y)-1 {
				continue // one point to a column
			}
			cell := &grid[scale(y, yEnd, rows)][column]
			switch exists := x < len(s.Y)-s.Projected; {
			case !exists && *cell == ' ':
				*cell = projected
			case !exists:
			case *cell == ' ' || *cell == projected || *cell == s.Mark:
				*cell = s.Mark
			default:
				*cell = overlap
			}
		}
	}

	var b strings.Builder
	b.WriteString(Wrap("", l.Title) + Wrap("", l.Subtitle) + "\n" + l.YLabel + "\n")
	overlaps := false
	for i, row := range slices.Backward(grid) {
		axis := spaces(margin) + "│"
		if i%rowsPerStep == 0 {
			axis = fmt.Sprintf("%*d ┤", margin-1, i/rowsPerStep*yStep)
		}
		b.WriteString(strings.TrimRight(axis+string(row), " ") + "\n")
		overlaps = overlaps || slices.Contains(row, overlap)
	}
	ticks, labels := []rune(strings.Repeat("─", columns+1)), ""
	tickStep := Step(xEnd, columns/(len(fmt.Sprint(xEnd))+3))
	for x := 0; x <= xEnd; x += tickStep {
		at, label := scale(x, xEnd, columns), fmt.Sprint(x)
		ticks[at] = '┬'
		labels += spaces(margin+1+at-len(label)/2-len(labels)) + label
	}
	fmt.Fprintf(&b, "%s└%s\n%s\n%s%s\n\n", spaces(margin), string(ticks), labels, spaces(margin+1+(columns-width(l.XLabel))/2), l.XLabel)
	for _, s := range l.Series {
		fmt.Fprintf(&b, "  %c  %s\n", s.Mark, s.Name)
	}
	if overlaps {
		fmt.Fprintf(&b, "  %c  several of these\n", overlap)
	}
	if l.Note != "" {
		b.WriteString("\n" + Wrap("", l.Note))
	}
	return b.String()
}

// SVG draws the chart as a picture.
func (l Lines) SVG() string {
	const bottom, mostDots = 420, 40
	xEnd, yEnd, yStep := l.extent(8)
	left := func(x int) int { return svgLeft + scale(x, xEnd, svgRight-svgLeft) }
	up := func(y int) int { return bottom - scale(y, yEnd, bottom-svgTop) }

	var c canvas
	for y := 0; y <= yEnd; y += yStep {
		c.rule(up(y), y)
	}
	c.rect(svgLeft, bottom, svgRight-svgLeft, 1, Ink)
	for x := 0; x <= xEnd; x += Step(xEnd, 12) {
		c.rect(left(x), bottom, 1, 5, Ink)
		c.text(left(x), bottom+20, centred, x)
	}
	c.axes(bottom, l.XLabel, l.YLabel)

	stroke := func(x1, y1, x2, y2 int, s Series) {
		dashes := ""
		if s.Dashed {
			dashes = ` stroke-dasharray="7 5"`
		}
		c.add(`<line x1="%d" y1="%d" x2="%d" y2="%d" stroke="%s" stroke-width="2"%s/>`, x1, y1, x2, y2, s.Colour, dashes)
	}
	dot := func(x, y int, colour string) { c.add(`<circle cx="%d" cy="%d" r="3.5" fill="%s"/>`, x, y, colour) }
	legend := bottom + 70
	for _, s := range l.Series {
		end := len(s.Y) - 1
		last := end - s.Projected
		if from := max(last, 0); s.Projected > 0 {
			c.add(`<line x1="%d" y1="%d" x2="%d" y2="%d" stroke="%s" stroke-width="2" stroke-dasharray="2 5"/>`, left(from), up(s.Y[from]), left(end), up(s.Y[end]), s.Colour)
		}
		if last > 0 {
			stroke(left(0), up(s.Y[0]), left(last), up(s.Y[last]), s)
		}
		for x, y := range s.Y[:last+1] {
			if xEnd <= mostDots || x == last {
				dot(left(x), up(y), s.Colour)
			}
		}
		stroke(svgLeft, legend-4, svgLeft+28, legend-4, s)
		dot(svgLeft+14, legend-4, s.Colour)
		c.text(svgLeft+38, legend, "", s.Name)
		legend += 20
	}
	if l.Note != "" {
		for line := range strings.Lines(Wrap("", l.Note)) {
			c.text(svgLeft, legend+6, faint, strings.TrimSpace(line))
			legend += 18
		}
	}
	return c.finish(legend+4, l.Title, l.Subtitle)
}
