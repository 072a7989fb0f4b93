package study

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sss/sss/cmd/sss/internal/chart"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tracerepair"
)

// A Figure is the paper's: the bits downloaded to repair one symbol, against the
// number of liars to withstand.
type Figure struct {
	field  *tracerepair.Field
	row    tracerepair.Row
	isd    bool // whether that decoder can finish
	curves []curve
}

// A curve is one way to repair. Its Y ends at the most liars that it withstands, and
// is empty if it does not apply.
type curve struct {
	chart.Series
	key      string               // in CSV and JSON
	distance tracerepair.Distance // for a bound
}

// NewFigure computes the figure of the full-length code of dimension k.
func NewFigure(ctx context.Context, field *tracerepair.Field, k int) (*Figure, error) {
	bounds, err := NewBounds(ctx, field, k, k)
	if err != nil {
		return nil, err
	}
	f := &Figure{field: field, row: bounds.rows[0], isd: bounds.isd}
	add := func(c curve, bits int, download func(liars int) (int, bool)) {
		for n, ok := download(0); ok; n, ok = download(len(c.Y)) {
			c.Y = append(c.Y, n*bits)
		}
		f.curves = append(f.curves, c)
	}
	bound := func(key, name string, mark rune, colour string, d tracerepair.Distance) {
		add(curve{chart.Series{Name: name, Mark: mark, Colour: colour, Dashed: d == f.row.CharacterSum}, key, d}, field.TraceBits(),
			func(liars int) (int, bool) { return f.row.Download(d, liars) })
	}
	add(curve{chart.Series{Name: "classical: k + 2e whole symbols", Mark: 'C', Colour: chart.Ink}, "classical", 0}, field.SymbolBits(), f.row.ClassicalDownload)
	bound("degree", "degree", 'D', chart.Blue, f.row.Degree)
	bound("lifted", "lifted", 'L', chart.Purple, f.row.Lifted)
	bound("character_sum", "character sum", 'S', chart.Orange, f.row.CharacterSum)
	bound("bch", "BCH", 'B', chart.Sky, f.row.BCH)
	bound("exact", "exact", 'E', chart.Vermilion, f.row.Exact)
	name := fmt.Sprintf("the line code of sss: %d + 2e traces", f.lineDimension())
	add(curve{chart.Series{Name: name, Mark: 'o', Colour: chart.Green}, "line", 0}, field.TraceBits(), f.lineDownload)
	line := &f.curves[len(f.curves)-1]
	for liars := range line.Y {
		if traces, _ := f.lineDownload(liars); traces > len(field.Base()) {
			line.Projected++
		}
	}
	bound("symbol", "symbol", 'I', chart.Brown, f.row.Symbol)
	return f, nil
}

func (f *Figure) lineDimension() int {
	_, _, t := f.field.Params()
	return f.row.K + t - 1
}

// lineDownload is for an MDS code of dimension k + T − 1. It gets no more helpers
// than the other codes have, nor than a line of this field or of sss's. Past a line
// of this field, it is a projection.
func (f *Figure) lineDownload(liars int) (traces int, ok bool) {
	traces = f.lineDimension() + 2*liars
	return traces, traces <= min(f.row.Helpers, max(len(f.field.Base()), shamir.MaxHolders))
}

// chart draws bounds that agree as one line, since they would hide each other.
func (f *Figure) chart() chart.Lines {
	l := chart.Lines{
		Title:    fmt.Sprintf("Download to repair one symbol in %v, k = %d", f.field, f.row.K),
		Subtitle: fmt.Sprintf("%d helpers. A symbol is %d bits, and a trace %d. Each line ends at the most liars it withstands.", f.row.Helpers, f.field.SymbolBits(), f.field.TraceBits()),
		XLabel:   "liars, e",
		YLabel:   "bits",
	}
	if f.isd && f.row.Symbol.Errors() > f.row.Decodable {
		l.Note = fmt.Sprintf("The %s decoder reaches the symbol's line, with %s; the deterministic decoders stop at %d. ",
			tracerepair.ISD, termtext.Count(f.row.Symbol.Errors(), "liar"), f.row.Decodable)
	}
	if slices.ContainsFunc(f.curves, func(c curve) bool { return c.Projected > 0 }) {
		l.Note += fmt.Sprintf("A line of this field has only %d points, so the dotted part of the line code does not exist here. "+
			"It needs a larger subfield: sss uses GF(256), for up to %d helpers.", len(f.field.Base()), shamir.MaxHolders)
	}
	drawn := map[tracerepair.Distance]bool{}
	for _, c := range f.curves {
		if len(c.Y) == 0 || drawn[c.distance] {
			continue
		}
		if c.distance > 0 {
			var names []string
			for _, other := range f.curves {
				if other.distance == c.distance {
					names = append(names, other.Name)
				}
			}
			c.Name, drawn[c.distance] = fmt.Sprintf("%s: distance %d", termtext.List(names, len(names)), c.distance), true
		}
		l.Series = append(l.Series, c.Series)
	}
	return l
}

// SVG returns the figure as a picture.
func (f *Figure) SVG() string { return f.chart().SVG() }

// Text returns the figure for a terminal, with a table of its values.
func (f *Figure) Text() string {
	columns, ends := []chart.Column{{Title: "liars"}}, []int{}
	for _, c := range f.curves {
		title, _, _ := strings.Cut(c.Name, ":")
		columns, ends = append(columns, chart.Column{Title: strings.TrimPrefix(title, "the ")}), append(ends, len(c.Y)-1)
	}
	var rows [][]string
	for _, liars := range chart.Sample(0, f.mostLiars(), chart.Step(f.mostLiars(), 12), ends...) {
		row := f.cells(liars, absent.String())
		for i, c := range f.curves {
			if liars < len(c.Y) && liars >= len(c.Y)-c.Projected {
				row[1+i] = "(" + row[1+i] + ")"
			}
		}
		rows = append(rows, row)
	}
	return f.chart().Text() + "\n" + chart.Table(columns, rows)
}

func (f *Figure) mostLiars() int {
	return len(slices.MaxFunc(f.curves, func(a, b curve) int { return len(a.Y) - len(b.Y) }).Y) - 1
}

func (f *Figure) cells(liars int, missing string) []string {
	row := []string{strconv.Itoa(liars)}
	for _, c := range f.curves {
		if liars < len(c.Y) {
			row = append(row, strconv.Itoa(c.Y[liars]))
		} else {
			row = append(row, missing)
		}
	}
	return row
}

// CSV returns every value, in bits.
func (f *Figure) CSV() string {
	rows := [][]string{{"liars"}}
	for _, c := range f.curves {
		rows[0] = append(rows[0], c.key)
	}
	for liars := range f.mostLiars() + 1 {
		rows = append(rows, f.cells(liars, ""))
	}
	return asCSV(rows)
}

// Data returns, for JSON, each curve's bits against 0, 1, … liars.
func (f *Figure) Data() any {
	data := map[string][]int{}
	for _, c := range f.curves {
		data[c.key] = c.Y
	}
	return data
}

// asCSV takes only numbers and names of this package's own, which need no quoting.
func asCSV(rows [][]string) string {
	var b strings.Builder
	for _, row := range rows {
		b.WriteString(strings.Join(row, ",") + "\n")
	}
	return b.String()
}
