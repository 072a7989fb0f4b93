package tracerepair

import "context"

// A Distance is a minimum distance or a bound on one. Zero means that the bound
// does not apply, or that the distance is not known.
type Distance int

// Errors returns ⌊(d−1)/2⌋, the errors that distance d corrects, or −1 for none.
func (d Distance) Errors() int {
	if d < 1 {
		return -1
	}
	return int(d-1) / 2
}

// A Verdict says whether a bound as the paper prints it is true of a code.
type Verdict string

// The verdicts. The zero Verdict stands where the printed bound does not apply.
const (
	Holds    Verdict = "holds"    // a proven bound is at least as large
	Unproven Verdict = "unproven" // its proof fails here, and no counterexample is known
	Refuted  Verdict = "false"    // a lighter codeword exists
)

// A ListRadius is the number of errors that the modified Guruswami–Sudan decoder
// corrects, and the least multiplicity that does it. Mu is 0 if there is none.
type ListRadius struct{ Errors, Mu int }

// A Row is what is known about one repair-trace code: a row of the paper's
// tables, corrected and extended.
type Row struct {
	K         int
	Helpers   int // n, the length of the code; q−1 at full length
	Dimension int // over B

	// Lower bounds on the minimum distance. All of these are true.
	Degree       Distance // n − Δ, for k ≤ |B|
	Lifted       Distance // ⌊(q−k)/(q/|B|)⌋
	CharacterSum Distance // from Weil's bound, corrected and sharpened: see docs/paper.md
	BCH          Distance // never below Degree or Lifted

	// Exact is the minimum distance, where it is quick to find. [Code.Distance]
	// tries harder.
	Exact Distance
	// Lightest is the weight of a known codeword, so an upper bound.
	Lightest Distance

	// Symbol is a lower bound on the distance between codewords that repair to
	// different symbols, and never below [Row.Proven]. Within half of it the symbol
	// is unique, though the codeword need not be. The [ISD] decoder goes that far.
	Symbol Distance

	// CharacterSumPaper is the character-sum bound as printed, which can be false.
	CharacterSumPaper Distance
	PaperVerdict      Verdict

	// GS is what the [GuruswamiSudan] decoder corrects with a practical μ.
	// GSLimit is what it would with any μ up to 500: a value of the formula,
	// most often too costly to run. GSPaper is that value as printed, with a
	// radius one too high, and is no guarantee.
	GS, GSLimit, GSPaper ListRadius

	// Decodable is the number of errors that the [Best] decoder is sure to
	// correct, and Method the decoder that it needs for them.
	Decodable int
	Method    Method
}

// Proven returns the best lower bound on the minimum distance in the row.
func (r Row) Proven() Distance { return max(r.Degree, r.Lifted, r.CharacterSum, r.BCH, r.Exact) }

// Download returns how many traces a code of distance d needs to withstand that
// many liars: it can leave d−1−2·liars helpers unasked. At full length this is
// q − d + 2·liars. It reports false if d is too small.
func (r Row) Download(d Distance, liars int) (traces int, ok bool) {
	if liars < 0 || liars > d.Errors() {
		return 0, false
	}
	return r.Helpers + 1 - int(d) + 2*liars, true
}

// ClassicalDownload returns k + 2·liars, the whole symbols that repair without
// traces needs. It reports false if there are fewer helpers than that.
func (r Row) ClassicalDownload(liars int) (symbols int, ok bool) {
	if liars < 0 || liars > (r.Helpers-r.K)/2 {
		return 0, false
	}
	return r.K + 2*liars, true
}

// Table returns the rows of the full-length codes for k = 1 … MaxK. It takes a
// second or two in the largest fields, where the BCH bound comes from a limited
// search: true, but perhaps not the best of its kind.
func (f *Field) Table(ctx context.Context) ([]Row, error) {
	rows := make([]Row, f.MaxK())
	for i := range rows {
		var err error
		if rows[i], err = newCode(f, i+1, 0, f.gf.Powers()).Bounds(ctx); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// Bounds returns the code's row. A short code has the lower bounds of the
// full-length code that contains it (see [NewShortCode]), and none as printed;
// a large one can be [ErrInfeasible].
func (c *Code) Bounds(ctx context.Context) (Row, error) {
	row, err := c.formulas(ctx)
	if err != nil {
		return Row{}, err
	}
	if row.Dimension, err = c.Dimension(); err != nil {
		return Row{}, err
	}
	if row.Exact, err = c.distance(ctx, row.Proven(), float64(rowLimit/row.Dimension)); err != nil {
		return Row{}, err
	}
	switch {
	case row.Exact > 0:
		row.Lightest, row.Symbol = row.Exact, max(row.Symbol, row.Exact)
	case c.short():
		row.Lightest = Distance(weightOf(c.constructedWord()))
	default:
		row.Lightest = c.f.lightWeight(c.k)
	}
	switch printed := row.CharacterSumPaper; {
	case printed == 0:
	case printed <= row.Proven():
		row.PaperVerdict = Holds
	case printed > row.Lightest:
		row.PaperVerdict = Refuted
	default:
		row.PaperVerdict = Unproven
	}
	c.listRadii(&row)
	best, err := c.best(ctx, row)
	if err != nil {
		return Row{}, err
	}
	row.Decodable, row.Method = best.Radius(0), best.Method()
	return row, nil
}

// formulas returns a row with only the lower bounds filled in.
func (c *Code) formulas(ctx context.Context) (Row, error) {
	if err := ctx.Err(); err != nil {
		return Row{}, err
	}
	f, k := c.f, c.fullK()
	bch, err := f.bchRun(ctx, k)
	if err != nil {
		return Row{}, err
	}
	row := Row{
		K:            c.k,
		Helpers:      c.Len(),
		Lifted:       f.liftedRun(k).distance(),
		CharacterSum: min(f.symbolSum(k), f.zeroSymbolSum(k)),
		BCH:          bch.distance(),
	}
	if run, ok := f.degreeRun(k); ok {
		row.Degree = run.distance()
	}
	if !c.short() {
		row.CharacterSumPaper = f.printedCharacterSum(k)
	}
	row.Symbol = max(f.symbolSum(k), row.Proven())
	return row, nil
}
