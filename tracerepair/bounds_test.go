package tracerepair

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// lightestByListing returns the least weight of a nonzero codeword that repairs to
// zero, and of one that does not.
func lightestByListing(c *Code) (zeroSymbol, otherSymbol Distance) {
	zeroSymbol, otherSymbol = Distance(c.Len()), Distance(c.Len())
	var list func(word []Elem, rows [][]Elem)
	list = func(word []Elem, rows [][]Elem) {
		if len(rows) == 0 {
			if w := Distance(weightOf(word)); c.repair(word) != 0 {
				otherSymbol = min(otherSymbol, w)
			} else if w > 0 {
				zeroSymbol = min(zeroSymbol, w)
			}
			return
		}
		next := make([]Elem, len(word))
		for _, a := range c.f.base {
			copy(next, word)
			c.f.gf.AddMul(next, rows[0], a)
			list(next, rows[1:])
		}
	}
	list(make([]Elem, c.Len()), spanOf(c))
	return zeroSymbol, otherSymbol
}

// The true distances here owe nothing to the bounds: the search is given 1 as
// its lower bound, and is itself checked against a list of all codewords.
func TestBoundsAgainstTrueDistances(t *testing.T) {
	t.Parallel()
	searched, listed := 0, 0
	eachSmallCode(t, func(t *testing.T, _ *rand.Rand, c *Code) {
		word, minimal, err := c.lightest(t.Context(), 1, 1<<22)
		if err != nil || weightOf(word) == 0 || !c.contains(word) {
			t.Fatalf("the search gave %v, %v", word, err)
		}
		d, row := Distance(weightOf(word)), must(c.formulas(t.Context()))
		if row.Proven() > d || row.BCH < max(row.Degree, row.Lifted) || row.Lifted < 1 {
			t.Fatalf("a codeword weighs %d, but the bounds are %+v", d, row)
		}
		if !minimal {
			return
		}
		searched++
		row = must(c.Bounds(t.Context()))
		if row.Exact != 0 && row.Exact != d || row.Lightest < d || row.Decodable > d.Errors() || row.GSLimit.Errors > d.Errors() {
			t.Fatalf("the distance is %d, but the row is %+v", d, row)
		}
		if row.Dimension*c.f.TraceBits() > 16 {
			return
		}
		listed++
		zeroSymbol, otherSymbol := lightestByListing(c)
		if want := min(zeroSymbol, otherSymbol); d != want || must(c.Distance(t.Context())) != want {
			t.Fatalf("the search gave distance %d, the list %d", d, want)
		}
		if row.Symbol > otherSymbol || min(c.f.zeroSymbolSum(c.fullK()), Distance(c.Len())) > zeroSymbol {
			t.Fatalf("words weigh %d with the symbol 0 and %d with another, but the row is %+v", zeroSymbol, otherSymbol, row)
		}
	})
	if t.Logf("%d distances searched, %d listed", searched, listed); searched < 350 || listed < 80 {
		t.Error("too few codes were checked")
	}
}

// Where j ≥ 2 no exact distance is in reach. Sums of monomials, and the
// constructed words, are the most degenerate words known.
func TestCorrectedBoundOnDegenerateWords(t *testing.T) {
	t.Parallel()
	for _, p := range [][3]int{{2, 2, 4}, {2, 3, 3}, {2, 3, 4}, {2, 4, 3}, {2, 5, 3}, {3, 2, 3}, {3, 3, 3}} {
		f := must(NewField(p[0], p[1], p[2]))
		for k := 1; k <= 20; k++ {
			if f.q > 4096 && k > 2 && f.degeneracy(k) == f.degeneracy(k-1) {
				continue // the same word as before
			}
			c, bound := must(NewCode(f, k, 0)), f.zeroSymbolSum(k)
			word := c.constructedWord()
			if w := Distance(weightOf(word)); !c.contains(word) || w != f.lightWeight(k) || w < min(bound, f.symbolSum(k)) {
				t.Fatalf("%v, k=%d: the constructed word weighs %d, want %d ≥ %d", f, k, w, f.lightWeight(k), bound)
			}
			for mask := 1 << (k - 1); f.q <= 4096 && k <= 7 && mask < 1<<k; mask++ {
				word := wordOf(c, slices.DeleteFunc(firstInts(k), func(i int) bool { return mask>>i&1 == 0 })...)
				if w := Distance(weightOf(word)); w > 0 && w < [2]Distance{bound, f.symbolSum(k)}[mask&1] {
					t.Fatalf("%v, k=%d: the word of %b weighs %d", f, k, mask, w)
				}
			}
		}
	}
}

func TestBCHIsTheLongestRun(t *testing.T) {
	for _, p := range smallFields {
		f := must(NewField(p[0], p[1], p[2]))
		n := f.q - 1
		spectrum := make([]bool, n)
		for k := 1; k <= f.MaxK(); k++ {
			for j := range f.t {
				spectrum[(k-2+n)*intPower(f.b, j)%n] = true
			}
			longest := 0
			for step := 1; step < n; step++ {
				period := 1
				for period*step%n != 0 {
					period++
				}
				for i, run := 0, 0; period == n && i < 2*n; i++ {
					if run++; spectrum[i*step%n] {
						run = 0
					}
					longest = max(longest, run)
				}
			}
			if got := must(f.bchRun(t.Context(), k)); got.length != longest {
				t.Errorf("%v, k=%d: run of %d, want %d", f, k, got.length, longest)
			}
		}
	}
}

// This field is the largest, and the search for runs in it is cut short.
func TestTableOfALargeField(t *testing.T) {
	t.Parallel()
	f := must(NewField(2, 8, 2))
	rows := must(f.Table(t.Context()))
	for i, r := range rows {
		if r.K != i+1 || r.BCH < max(r.Degree, r.Lifted) || r.Proven() > r.Lightest || r.Decodable < r.BCH.Errors() {
			t.Fatalf("inconsistent row %+v", r)
		}
	}
	if len(rows) != 65280 || rows[0].Exact != 65280 || rows[9].Exact != 0 {
		t.Errorf("%d rows, beginning %+v", len(rows), rows[:10])
	}
	c := must(NewCode(f, 5000, 77))
	d := must(c.Decoder(t.Context(), Best))
	stage(seeded(), c, rows[4999].Decodable, 0, nil).mustRepair(t, d)
	if _, err := c.Distance(t.Context()); !errors.Is(err, ErrInfeasible) {
		t.Errorf("Distance: got %v, want ErrInfeasible", err)
	}
}

func TestVerdicts(t *testing.T) {
	for _, tt := range []struct {
		p, m, t, k int
		want       Verdict
	}{
		{5, 1, 2, 5, Holds}, {5, 1, 2, 6, ""},
		{2, 4, 2, 10, Holds}, // with T = 2 the degree bound is larger
		{2, 4, 3, 5, Holds}, {2, 4, 3, 6, Refuted}, {2, 4, 3, 28, Refuted}, {2, 4, 3, 29, Unproven},
		{2, 3, 3, 6, Refuted},
	} {
		if row := must(fullCode(tt.p, tt.m, tt.t, tt.k).Bounds(t.Context())); row.PaperVerdict != tt.want {
			t.Errorf("%v: the verdict is %q", tt, row.PaperVerdict)
		}
	}
}
