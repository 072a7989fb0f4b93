package tracerepair

import (
	"context"
	"math"
)

// On the points g⁰, g¹, …, gⁿ⁻¹ a word of the full-length code is
//
//	Tr(f(α)/α) = Σᵢ Σⱼ fᵢ^(|B|ʲ) · α^((i−1)·|B|ʲ),
//
// so the code is cyclic: it is the words over B whose Fourier coefficients
// vanish outside the spectrum Sₖ = {(i−1)·|B|ʲ mod n : i < k, j < T}, and its
// dimension over B is |Sₖ|.

// findSpectra sets birth[e] to the least k with e in Sₖ (MaxK+1 if there is
// none), and dimensions[k] to |Sₖ|.
func (f *Field) findSpectra() {
	n, never := f.q-1, int32(f.MaxK()+1)
	f.birth, f.dimensions = make([]int32, n), make([]int32, never)
	for e := range f.birth {
		f.birth[e] = never
	}
	for k := int32(1); k < never; k++ {
		f.dimensions[k] = f.dimensions[k-1]
		for e := (int(k) - 2 + n) % n; f.birth[e] == never; e = e * f.b % n {
			f.birth[e] = k
			f.dimensions[k]++
		}
	}
}

// A zeroRun is an arithmetic progression start, start+step, … of frequencies
// outside the spectrum, with step coprime to n. It puts the code inside a
// generalised Reed–Solomon code of distance length+1.
type zeroRun struct{ start, step, length int }

func (r zeroRun) distance() Distance { return Distance(r.length + 1) }

// degree returns the paper's Δ: α^(q/|B|)·Tr(f(α)/α) is a polynomial in α of at
// most this degree. It is below n exactly when k ≤ |B|.
func (f *Field) degree(k int) (delta int, ok bool) {
	switch {
	case k > f.b:
		return 0, false
	case k == 1:
		return f.q/f.b - 1, true
	}
	return (k - 1) * (f.q / f.b), true
}

// degreeRun is the degree bound: the spectrum lies in [−q/|B|, Δ − q/|B|].
func (f *Field) degreeRun(k int) (zeroRun, bool) {
	delta, ok := f.degree(k)
	return zeroRun{delta - f.q/f.b + 1, 1, f.q - 2 - delta}, ok
}

// liftedRun is the lifted bound: Σ α^ℓ·c(α) = 0 for 2 ≤ ℓ ≤ ⌊(q−k)/(q/|B|)⌋, and
// that sum is the Fourier coefficient at −ℓ.
func (f *Field) liftedRun(k int) zeroRun {
	top := (f.q - k) / (f.q / f.b)
	return zeroRun{f.q - 1 - top, 1, top - 1}
}

// bchWork limits the search for runs to this many frequencies visited, about a
// second. It covers every step in every field of at most 2¹⁵ elements.
const bchWork = 160 << 20

// bchRun returns the longest run that the search finds outside Sₖ.
func (f *Field) bchRun(ctx context.Context, k int) (zeroRun, error) {
	if runs := f.bchRuns.Load(); runs != nil {
		return (*runs)[k], nil
	}
	// One pass along each step serves all k. A run whose earliest birth is b
	// lies outside Sₖ for all k < b, and a stack of rising births finds the
	// longest run that each frequency is the earliest of.
	type entry struct{ birth, from int32 }
	n := f.q - 1
	runs := make([]zeroRun, f.MaxK()+1)
	longest := make([]int32, len(runs)) // runs[k].length, packed for the cache
	stack := make([]entry, n+1)
	steps := f.bchSteps()
	for _, step := range steps[:min(len(steps), bchWork/n)] {
		if err := ctx.Err(); err != nil {
			return zeroRun{}, err
		}
		// Start and end at −1, which is in every spectrum: no run wraps around.
		e, top := n-1, 0
		stack[0] = entry{math.MinInt32, 0}
		for i := int32(1); int(i) <= n; i++ {
			if e += step; e >= n {
				e -= n
			}
			next := entry{f.birth[e], i}
			for ; stack[top].birth >= next.birth; top-- {
				next.from = stack[top].from
				if k, length := stack[top].birth-1, i-next.from; length > longest[k] {
					longest[k] = length
					runs[k] = zeroRun{(n - 1 + timesMod(int(next.from), step, n)) % n, step, int(length)}
				}
			}
			top++
			stack[top] = next
		}
	}
	for k := f.MaxK(); k > 0; k-- {
		runs[k].step = max(runs[k].step, 1) // even an empty run needs a step
		if runs[k].length > runs[k-1].length {
			runs[k-1] = runs[k]
		}
	}
	f.bchRuns.Store(&runs)
	return runs[k], nil
}

// bchSteps lists the steps coprime to n in increasing order, one of each class
// under negation and multiplication by |B|, which keep a run's length.
func (f *Field) bchSteps() []int {
	n := f.q - 1
	var steps []int
	seen := make([]bool, n)
	for step := 1; step < n; step++ {
		a, b := step, n
		for b != 0 {
			a, b = b, a%b
		}
		if a != 1 || seen[step] {
			continue
		}
		steps = append(steps, step)
		for s := step; !seen[s]; s = s * f.b % n {
			seen[s], seen[n-s] = true, true
		}
	}
	return steps
}

// timesMod returns a·b mod n without overflowing a 32-bit int.
func timesMod(a, b, n int) int { return int(int64(a) * int64(b) % int64(n)) }
