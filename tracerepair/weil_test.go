package tracerepair

import (
	"flag"
	"slices"
	"testing"
)

var listWork = flag.Float64("list-work", 3e7, "field operations that listing one code may take")

// lightestByClasses is lightestByListing for larger codes. It lists one word of each
// class under shifts, scalars and added constants, and counts its commonest value.
func lightestByClasses(c *Code, limit float64) (zeroSymbol, otherSymbol Distance, ok bool) {
	f, n := c.f, c.Len()
	var rows [][]Elem // of the words with f(0) = 0, but for the constants
	for e := 2; e < c.k; e++ {
		for _, u := range f.Basis() {
			poly := make([]Elem, e+1)
			poly[e] = u
			word, _ := send(c, poly)
			rows = append(rows, word)
		}
	}
	rows = rows[:len(f.gf.Reduce(rows, firstInts(n)))]
	work := float64(n)
	for range rows {
		work *= float64(f.b)
	}
	if work > limit {
		return 0, 0, false
	}
	counts := make([]int, f.q)
	lightest := func(start []Elem) Distance {
		least := n
		for w := range len(rows) + 1 {
			f.combine(start, rows, w, func(word []Elem) bool {
				for _, a := range word {
					counts[a]++
				}
				for _, a := range f.base {
					if counts[a] < n {
						least = min(least, n-counts[a])
					}
					counts[a] = 0
				}
				return true
			})
		}
		return Distance(least)
	}
	return lightest(make([]Elem, n)), lightest(wordOf(c, 0)), true // a shift makes f(0) = 1
}

func TestWeilBoundsByBruteForce(t *testing.T) {
	t.Parallel()
	codes, tight := 0, 0
	for _, p := range slices.Concat(smallFields, [][3]int{
		{2, 1, 7}, {2, 1, 8}, {2, 1, 9}, {2, 1, 10}, {2, 2, 4}, {2, 4, 2}, {2, 3, 3}, {2, 2, 5}, {2, 4, 3},
		{3, 1, 5}, {3, 1, 6}, {3, 2, 3}, {3, 3, 2}, {5, 1, 3}, {5, 1, 4}, {5, 2, 2}, {7, 1, 3},
	}) {
		f := must(NewField(p[0], p[1], p[2]))
		for k := 2; k <= f.MaxK() && max(f.symbolSum(k), f.zeroSymbolSum(k)) > 0; k++ {
			c := must(NewCode(f, k, 0))
			zeroSymbol, otherSymbol, ok := lightestByClasses(c, *listWork)
			if !ok {
				break
			}
			if f.zeroSymbolSum(k) > zeroSymbol || f.symbolSum(k) > otherSymbol {
				t.Errorf("%v, k=%d: the bounds are %d and %d, but words weigh %d and %d", f, k, f.zeroSymbolSum(k), f.symbolSum(k), zeroSymbol, otherSymbol)
			}
			if f.q <= 16 {
				if a, b := lightestByListing(c); a != zeroSymbol || b != otherSymbol {
					t.Errorf("%v, k=%d: all words give %d and %d, the classes %d and %d", f, k, a, b, zeroSymbol, otherSymbol)
				}
			}
			if codes++; k > 2 && f.zeroSymbolSum(k) == zeroSymbol {
				tight++
			}
		}
	}
	if t.Logf("%d codes listed; the bound for f(0) = 0 is met in %d with k > 2", codes, tight); codes < 100 || tight < 30 {
		t.Error("too few codes were checked")
	}
}

func TestGF4096HasItsSymbolDistanceAndExactDistance(t *testing.T) {
	f := must(NewField(2, 4, 3))
	for i, symbol := range []int{1799, 1739, 1739, 1679, 1679, 1619, 1619, 1559, 1559, 1499, 1499} {
		c, exact := must(NewCode(f, 6+i, 0)), Distance(3071)
		if c.k >= 10 {
			exact = 2047
		}
		row := must(c.Bounds(t.Context()))
		if row.Symbol.Errors() != symbol || row.Exact != exact || row.CharacterSum != exact || weightOf(must(c.LightWord(t.Context()))) != int(exact) {
			t.Errorf("got %+v, want %d errors for the symbol and distance %d", row, symbol, exact)
		}
	}
}
