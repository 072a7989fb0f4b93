package chart

import (
	"fmt"
	"strings"
)

// A Class is one of the things that a bar is divided among.
type Class struct {
	Name   string
	Mark   rune // in a terminal
	Colour string
}

// Bar returns a bar of that many cells, divided among the classes by their counts.
// A class that occurred at all has a cell, so that one bad trial in a million shows.
func Bar(classes []Class, counts []int, cells int) string {
	var b strings.Builder
	for i, n := range divide(counts, cells) {
		b.WriteString(strings.Repeat(string(classes[i].Mark), n))
	}
	return b.String()
}

// divide shares out size in proportion to the counts. The largest takes up the slack.
func divide(counts []int, size int) []int {
	total, largest := 0, 0
	for i, n := range counts {
		if total += n; n > counts[largest] {
			largest = i
		}
	}
	lengths := make([]int, len(counts))
	if total == 0 {
		return lengths
	}
	lengths[largest] = size
	for i, n := range counts {
		if n > 0 && i != largest {
			lengths[i] = max(1, scale(n, total, size))
			lengths[largest] -= lengths[i]
		}
	}
	return lengths
}

// Legend explains the marks of the classes.
func Legend(classes []Class) string {
	words := make([]string, len(classes))
	for i, c := range classes {
		words[i] = fmt.Sprintf("%c %s", c.Mark, c.Name)
	}
	return strings.Join(words, "   ") + "\n"
}

// A Panel is a row of bars: Counts[i] divides the one at X[i].
type Panel struct {
	Name   string
	Counts [][]int
}

// Bars is a chart of upright bars, in panels that share the x axis.
type Bars struct {
	Title, Subtitle, XLabel, YLabel string
	Note                            string // one line, under the legend
	X                               []int
	Classes                         []Class
	Panels                          []Panel
}

// SVG draws the chart as a picture.
func (b Bars) SVG() string {
	const span, digit = svgRight - svgLeft, 8 // pixels
	height := max(100, 260/len(b.Panels))
	left := func(i int) int { return svgLeft + scale(i, len(b.X), span) }
	gap := min(span/len(b.X)/6, 6)

	var c canvas
	bottom := svgTop - 28
	for _, p := range b.Panels {
		bottom += height + 52
		c.text(svgLeft, bottom-height-9, bold, p.Name)
		for percent := 0; percent <= 100; percent += 50 {
			c.rule(bottom-scale(percent, 100, height), fmt.Sprint(percent, "%"))
		}
		free := 0 // where the next label may begin
		for i, counts := range p.Counts {
			y := bottom
			for class, h := range divide(counts, height) {
				if y -= h; h > 0 {
					c.rect(left(i)+gap/2, y, max(1, left(i+1)-left(i)-gap), h, b.Classes[class].Colour)
				}
			}
			label, middle := fmt.Sprint(b.X[i]), (left(i)+left(i+1))/2
			if half := digit * len(label) / 2; middle-half >= free {
				c.text(middle, bottom+17, centred, label)
				free = middle + half + 4
			}
		}
	}
	c.axes(bottom, b.XLabel, b.YLabel)
	x := svgLeft
	for _, class := range b.Classes {
		c.rect(x, bottom+58, 14, 14, class.Colour)
		c.text(x+20, bottom+70, "", class.Name)
		x += 7*width(class.Name) + 48
	}
	if b.Note != "" {
		bottom += 26
		c.text(svgLeft, bottom+70, faint, b.Note)
	}
	return c.finish(bottom+90, b.Title, b.Subtitle)
}
