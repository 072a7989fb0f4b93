// Package subsets walks the ways to choose claims with distinct labels,
// likeliest first. Everything it sees is public.
package subsets

import (
	"iter"
	"math/rand/v2"
	"slices"
)

// A Space is the subsets of Size claims whose labels differ.
type Space struct {
	Labels []byte // one per claim, the likeliest claim first
	Tiers  []int  // lengths of prefixes of Labels after which likelihood drops
	Size   int
}

// Count returns the number of subsets: exact below 2⁵³, and possibly infinite.
func (s Space) Count() float64 {
	var claims [256]float64
	for _, label := range s.Labels {
		claims[label]++
	}
	// The elementary symmetric polynomials of the claims per label.
	e := make([]float64, s.Size+1)
	e[0] = 1
	for _, c := range claims {
		for j := s.Size; j > 0 && c > 0; j-- {
			e[j] += c * e[j-1]
		}
	}
	return e[s.Size]
}

// Walk yields subsets as indices of claims, in a slice that it reuses. If there
// are at most budget, it yields each once. Otherwise it yields budget of them:
// a quarter in order, and the others at random. Either way two walks are alike.
func (s Space) Walk(budget int64) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		if s.Count() <= float64(budget) {
			s.inOrder(yield)
			return
		}
		left, more := budget, true
		counted := func(subset []int) bool {
			left--
			more = left >= 0 && yield(subset)
			return more
		}
		s.inOrder(func(subset []int) bool { return counted(subset) && budget-left < budget/4 })
		if more {
			s.atRandom(counted)
		}
	}
}

// inOrder yields every subset of the first m claims before any that has claim
// m+1, for every m.
func (s Space) inOrder(yield func([]int) bool) {
	var first [256]int                       // the first claim with each label, plus one
	distinct := make([]int, len(s.Labels)+1) // labels among the first m claims
	for i, label := range s.Labels {
		distinct[i+1] = distinct[i]
		if first[label] == 0 {
			first[label] = i + 1
			distinct[i+1]++
		}
	}
	// What rules out a claim rules out those after it with the same label. Stepping over them
	// at once keeps a flood of claims to one label from making each subset cost a scan.
	runEnd := make([]int, len(s.Labels)) // the last claim of the run that each is in
	for i, label := range slices.Backward(s.Labels) {
		runEnd[i] = i
		if i+1 < len(s.Labels) && s.Labels[i+1] == label {
			runEnd[i] = runEnd[i+1]
		}
	}
	var used [256]bool
	subset := make([]int, s.Size)
	var choose func(n, below int) bool
	choose = func(n, below int) bool {
		if n == 0 {
			return yield(subset)
		}
		for i := n - 1; i < below; i++ {
			label := s.Labels[i]
			if used[label] {
				i = runEnd[i]
				continue
			}
			// Descend only if enough unused labels come before i.
			subset[n-1] = i
			free := distinct[i]
			for _, j := range subset[n-1:] {
				if first[s.Labels[j]] <= i {
					free--
				}
			}
			if free < n-1 {
				i = runEnd[i]
				continue
			}
			used[label] = true
			more := choose(n-1, i)
			used[label] = false
			if !more {
				return false
			}
		}
		return true
	}
	choose(s.Size, len(s.Labels))
}

// atRandom draws a tier, then labels, then a claim for each, so that a flood of
// claims to one label does not crowd out the others.
func (s Space) atRandom(yield func([]int) bool) {
	var tiers [][][]int // for each usable tier, its claims by label
	var claims [256][]int
	from := 0
	for _, end := range append(s.Tiers[:len(s.Tiers):len(s.Tiers)], len(s.Labels)) {
		for ; from < end; from++ {
			claims[s.Labels[from]] = append(claims[s.Labels[from]], from)
		}
		var byLabel [][]int
		for _, c := range claims {
			if len(c) > 0 {
				byLabel = append(byLabel, c)
			}
		}
		if len(byLabel) >= s.Size {
			tiers = append(tiers, byLabel)
		}
	}
	rng := rand.New(rand.NewPCG(uint64(len(s.Labels)), uint64(s.Size)))
	subset := make([]int, s.Size)
	for {
		byLabel := tiers[rng.IntN(len(tiers))]
		for n := range subset {
			j := n + rng.IntN(len(byLabel)-n)
			byLabel[n], byLabel[j] = byLabel[j], byLabel[n]
			subset[n] = byLabel[n][rng.IntN(len(byLabel[n]))]
		}
		if !yield(subset) {
			return
		}
	}
}
