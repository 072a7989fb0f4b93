// Package study turns what tracerepair and cheaters compute into the tables, charts
// and stories of the commands bounds, figure, simulate and plan.
package study

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sss/sss/cmd/sss/internal/chart"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/tracerepair"
)

// Bounds is a table of the errors that a field's full-length codes correct.
type Bounds struct {
	field *tracerepair.Field
	rows  []tracerepair.Row
	isd   bool // whether that decoder can finish, if there is one row
}

// NewBounds computes the rows for k = from … to. For a single k it tries harder to
// find the exact distance.
func NewBounds(ctx context.Context, field *tracerepair.Field, from, to int) (*Bounds, error) {
	b := &Bounds{field: field}
	for k := from; k <= to; k++ {
		code, err := tracerepair.NewCode(field, k, 0)
		if err != nil {
			return nil, err
		}
		row, err := code.Bounds(ctx)
		if err == nil && from == to {
			err = b.tryHarder(ctx, code, &row)
		}
		if err != nil {
			return nil, err
		}
		b.rows = append(b.rows, row)
	}
	return b, nil
}

// tryHarder asks whether the isd decoder can finish. It adds the exact distance to the row
// if that is within reach, and then settles the verdict on the printed bound.
func (b *Bounds) tryHarder(ctx context.Context, code *tracerepair.Code, row *tracerepair.Row) error {
	_, err := code.Decoder(ctx, tracerepair.ISD)
	b.isd = err == nil
	if row.Exact > 0 {
		return ctx.Err()
	}
	d, err := code.Distance(ctx)
	if errors.Is(err, tracerepair.ErrInfeasible) {
		return nil
	} else if err != nil {
		return err
	}
	if row.Exact, row.Lightest, row.Symbol = d, d, max(row.Symbol, d); row.CharacterSumPaper > d {
		row.PaperVerdict = tracerepair.Refuted
	} else if row.CharacterSumPaper > 0 {
		row.PaperVerdict = tracerepair.Holds
	}
	return nil
}

// An optional is a number that is absent, and null in JSON, if it is negative.
type optional int

const absent optional = -1

func (o optional) String() string {
	if o < 0 {
		return "-"
	}
	return strconv.Itoa(int(o))
}

func (o optional) MarshalJSON() ([]byte, error) {
	if o < 0 {
		return []byte("null"), nil
	}
	return []byte(o.String()), nil
}

// A boundsRow is a tracerepair.Row in numbers of errors.
type boundsRow struct {
	K                 int                 `json:"k"`
	Degree            optional            `json:"degree"`
	Lifted            optional            `json:"lifted"`
	CharacterSumPaper optional            `json:"character_sum_paper"`
	Verdict           tracerepair.Verdict `json:"character_sum_paper_verdict,omitempty"`
	CharacterSum      optional            `json:"character_sum"`
	BCH               optional            `json:"bch"`
	Exact             optional            `json:"exact"`
	Symbol            optional            `json:"symbol"`
	Decodable         optional            `json:"decodable"`
	Decoder           tracerepair.Method  `json:"decoder"`
	GS                optional            `json:"guruswami_sudan"`
	Mu                optional            `json:"mu"`
	GSLimit           optional            `json:"guruswami_sudan_limit"`
	MuLimit           optional            `json:"mu_limit"`
	GSPaper           optional            `json:"guruswami_sudan_paper"`
	MuPaper           optional            `json:"mu_paper"`
	Dimension         int                 `json:"dimension"`
	Note              string              `json:"note,omitempty"`
}

func inErrors(r tracerepair.Row) boundsRow {
	errs := func(d tracerepair.Distance) optional { return optional(d.Errors()) }
	list := func(l tracerepair.ListRadius) (errors, mu optional) {
		if l.Mu == 0 || l.Errors < 0 {
			return absent, absent
		}
		return optional(l.Errors), optional(l.Mu)
	}
	row := boundsRow{
		K: r.K, Dimension: r.Dimension,
		Degree: errs(r.Degree), Lifted: errs(r.Lifted), BCH: errs(r.BCH), Exact: errs(r.Exact), Symbol: errs(r.Symbol),
		CharacterSum: errs(r.CharacterSum), CharacterSumPaper: errs(r.CharacterSumPaper), Verdict: r.PaperVerdict,
		Decodable: optional(r.Decodable), Decoder: r.Method,
	}
	row.GS, row.Mu = list(r.GS)
	row.GSLimit, row.MuLimit = list(r.GSLimit)
	row.GSPaper, row.MuPaper = list(r.GSPaper)
	switch r.PaperVerdict {
	case tracerepair.Refuted:
		row.Note = fmt.Sprintf("the printed character-sum bound is false: it claims distance %d, and a codeword weighs %d", r.CharacterSumPaper, r.Lightest)
	case tracerepair.Unproven:
		row.Note = "the printed character-sum bound is unproven: its proof fails, though no counterexample is known"
	}
	return row
}

// Data returns the rows, for JSON.
func (b *Bounds) Data() any {
	rows := make([]boundsRow, len(b.rows))
	for i, r := range b.rows {
		rows[i] = inErrors(r)
	}
	return rows
}

// The marks on printed values that are no guarantee.
const (
	markFalse    = "!"
	markUnproven = "?"
	markTooHigh  = "^"
)

func (r boundsRow) marks() (characterSum, list string) {
	characterSum, list = " ", " "
	switch r.Verdict {
	case tracerepair.Refuted:
		characterSum = markFalse
	case tracerepair.Unproven:
		characterSum = markUnproven
	}
	if r.GSPaper > r.GSLimit {
		list = markTooHigh
	}
	return characterSum, list
}

// longTable is the most rows that are shown without merging equal neighbours.
const longTable = 64

// Text returns the table, with its notes.
func (b *Bounds) Text() string {
	var cells [][]string
	marked := map[string][]int{}
	long, title := len(b.rows) > longTable, "k"
	if long {
		title = "from k"
	}
	for _, row := range b.rows {
		r := inErrors(row)
		sumMark, listMark := r.marks()
		marked[sumMark], marked[listMark] = append(marked[sumMark], r.K), append(marked[listMark], r.K)
		line := []string{
			strconv.Itoa(r.K), r.Degree.String(), r.Lifted.String(), r.CharacterSumPaper.String() + sumMark, r.CharacterSum.String(),
			r.BCH.String(), r.Exact.String(), r.Symbol.String(), r.GSPaper.String() + listMark, r.MuPaper.String(), r.GS.String(), r.Mu.String(), r.Decodable.String(),
		}
		if !long || cells == nil || !slices.Equal(cells[len(cells)-1][1:], line[1:]) {
			cells = append(cells, line)
		}
	}
	text := fmt.Sprintf("Errors corrected in %v, among %d helpers\n\n", b.field, b.field.Size()-1) +
		chart.Table([]chart.Column{
			{Title: title}, {Title: "degree"}, {Title: "lifted"}, {Title: "paper ", Group: "character sum"}, {Title: "proven"},
			{Title: "BCH"}, {Title: "exact"}, {Title: "symbol"}, {Title: "paper ", Group: "Guruswami-Sudan"}, {Title: "μ"}, {Title: "runs"}, {Title: "μ"}, {Title: "decodable"},
		}, cells)
	if notes := b.notes(marked); notes != "" {
		text += "\n" + notes
	}
	return text
}

func (b *Bounds) notes(marked map[string][]int) (notes string) {
	if ks := marked[markFalse]; ks != nil {
		r := b.rows[ks[0]-b.rows[0].K]
		where := "there"
		if len(ks) > 1 {
			where = fmt.Sprint("at k = ", r.K)
		}
		notes += chart.Wrap(markFalse+" ", fmt.Sprintf("The printed character-sum bound is false for k = %s: it claims distance %d %s, and a codeword weighs %d.",
			ranges(ks), r.CharacterSumPaper, where, r.Lightest))
	}
	if ks := marked[markUnproven]; ks != nil {
		notes += chart.Wrap(markUnproven+" ", fmt.Sprintf("The printed character-sum bound is unproven for k = %s: its proof fails there, though no counterexample is known.", ranges(ks)))
	}
	if ks := marked[markTooHigh]; ks != nil {
		notes += chart.Wrap(markTooHigh+" ", fmt.Sprintf("The printed Guruswami-Sudan radius is one too high for k = %s.", ranges(ks)))
	}
	if r := b.rows[0]; len(b.rows) == 1 {
		distance := fmt.Sprintf("from %d to %d: the exact value is out of reach", r.Proven(), r.Lightest)
		if r.Exact > 0 {
			distance = fmt.Sprint(r.Exact)
		}
		text := fmt.Sprintf("The code has dimension %d over GF(%d), and minimum distance %s. The %s decoder corrects %s.",
			r.Dimension, len(b.field.Base()), distance, r.Method, termtext.Count(r.Decodable, "error"))
		if b.isd && r.Symbol.Errors() > r.Decodable {
			text += fmt.Sprintf(" The %s decoder repairs the symbol despite %d, by a random search.", tracerepair.ISD, r.Symbol.Errors())
		}
		notes += chart.Wrap("", text)
	}
	return notes
}

// ranges returns increasing numbers as "1 to 3, 5 and 7 to 9".
func ranges(numbers []int) string {
	var runs []string
	for i, n := range numbers {
		switch {
		case i == 0 || numbers[i-1] != n-1:
			runs = append(runs, strconv.Itoa(n))
		default:
			start, _, _ := strings.Cut(runs[len(runs)-1], " ")
			runs[len(runs)-1] = fmt.Sprintf("%s to %d", start, n)
		}
	}
	return termtext.List(runs, max(len(runs), 1))
}
