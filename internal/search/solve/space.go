package solve

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/subsets"
)

// A space is the subsets of one size that a search can draw from a list of claims.
type space struct {
	subsets.Space       // yields positions in claims
	claims        []int // the likeliest first
	fixed         []int // further claims, which are added to every subset
	count         float64
	routes        []verify.Route // by which a subset gives the payload; nil in a search for rests
}

// subsets yields up to limit subsets of the space, as claims.
func (sp space) subsets(limit int64) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		subset := append(make([]int, sp.Size), sp.fixed...)
		for positions := range sp.Walk(limit) {
			for n, position := range positions {
				subset[n] = sp.claims[position]
			}
			if !yield(subset) {
				return
			}
		}
	}
}

// payloadSpaces returns the subsets that could give the payload.
func (g *Group) payloadSpaces() []space {
	k, K := g.set.Threshold, g.set.TracesNeeded()
	traces := g.claimsWhere(func(c int) bool { return g.hasIntactTrace(c) && !g.claims[c].SameTrace })
	shares := g.claimsWhere(func(c int) bool { return g.isWhole(c) && g.isIntact(c) })
	spaces := slices.Concat(
		g.lateSpaces(traces, 1, K, onlyTraces),
		g.lateSpaces(shares, g.set.Parts, k, onlyShares),
		g.spaces(traces, K, K, onlyTraces),
		g.spaces(shares, k, k, onlyShares),
	)
	if g.hasPartialClaims() {
		// The honest claims may suffice in every stripe although no k of them do. So subsets of
		// every larger size are tried too, with the damaged claims among them.
		return append(spaces, g.spaces(g.allClaims(), k, format.MaxHolders, tracesFirst)...)
	}
	// If a space has only one subset, decoding or the manifest's hint has tried it already.
	return slices.DeleteFunc(spaces, func(sp space) bool { return sp.count == 1 })
}

// restSpaces returns the subsets that could give the rests, together with the payload of r.
func (r Result) restSpaces() []space {
	g := r.Group
	needed := g.set.Threshold - 1
	shares := g.wholeShares()
	largest := needed
	if g.hasPartialClaims() {
		largest = format.MaxHolders // for the same reason as in payloadSpaces
	} else {
		shares = slices.DeleteFunc(shares, func(c int) bool { return !r.mayHaveTrueRest(c) })
	}
	return slices.Concat(
		g.lateSpaces(shares, g.set.Parts, needed, nil),
		g.spaces(shares, needed, largest, nil),
	)
}

// lateSpaces returns the subsets of the given size that consist of all the claims that the trusted
// manifest lists with so many parts, and of claims of holders above n. If the manifest is true and
// lists too few, any true subset can be turned into one of these.
func (g *Group) lateSpaces(claims []int, parts, size int, routes []verify.Route) []space {
	if g.trustedHint == nil {
		return nil
	}
	late := slices.DeleteFunc(slices.Clone(claims), func(c int) bool { return !g.isLate(c) })
	if len(late) == 0 {
		return nil
	}
	listed := g.trustedHint(parts)
	missing := size - len(listed)
	if missing <= 0 {
		return nil
	}
	spaces := g.spaces(late, missing, missing, routes)
	for i := range spaces {
		spaces[i].fixed = listed
	}
	return spaces
}

// spaces returns a space of the claims for each size from smallest to largest that has any subsets.
func (g *Group) spaces(claims []int, smallest, largest int, routes []verify.Route) []space {
	labelOf := g.labels()
	claims, tiers := g.likeliestFirst(claims, labelOf)
	labels := make([]byte, len(claims))
	for i, c := range claims {
		labels[i] = labelOf[c]
	}
	if largest > smallest && len(claims) <= format.MaxHolders {
		// Sizes vary only when claims are partly damaged. Two damaged copies of one share can then
		// complete each other, so every claim gets its own label.
		labels = format.Numbers(len(claims))
	}

	var spaces []space
	largest = min(largest, countDistinct(labels))
	for size := smallest; size <= largest; size++ {
		all := subsets.Space{Labels: labels, Tiers: tiers, Size: size}
		spaces = append(spaces, space{Space: all, claims: claims, count: all.Count(), routes: routes})
	}
	return spaces
}

func countDistinct(labels []byte) int {
	var seen [256]bool
	count := 0
	for _, label := range labels {
		if !seen[label] {
			seen[label] = true
			count++
		}
	}
	return count
}

// labels returns a label for each claim. Claims with the same label are rivals: at most one of them
// is needed, so no subset has two. The label of a claim that was read is its holder number. All the
// guesses at one damaged share get one label that is not otherwise in use.
func (g *Group) labels() []byte {
	labels := make([]byte, len(g.claims))
	var used [format.MaxHolders + 1]bool
	labelOfGuesses := map[int]byte{}
	free := 0
	for c := range g.claims {
		guessAt := g.sourceOf(c).GuessAt
		if guessAt == 0 {
			labels[c] = g.claims[c].Holder
		} else if label, ok := labelOfGuesses[guessAt]; ok {
			labels[c] = label
		} else {
			// Guesses come last, so every holder number has been marked by now.
			for free < format.MaxHolders && used[free] {
				free++
			}
			labels[c] = byte(free)
			labelOfGuesses[guessAt] = labels[c]
		}
		used[labels[c]] = true
	}
	return labels
}

// A rank estimates how likely a claim is to be false. A liar can hand in many claims, under any
// numbers, while an honest holder usually hands in one. The fields are in order of importance.
type rank struct {
	fromSource int  // how many claims came from its source
	late       bool // its holder number is above n
	rivals     int  // how many claims have its label
}

// compareRanks orders the likelier rank first.
func compareRanks(a, b rank) int {
	switch {
	case a.fromSource != b.fromSource:
		return cmp.Compare(a.fromSource, b.fromSource)
	case !a.late && b.late:
		return -1
	case a.late && !b.late:
		return +1
	default:
		return cmp.Compare(a.rivals, b.rivals)
	}
}

// fineTiers is how many changes of rank each begin a tier. Every tier costs a walk some memory, so
// a further tier begins only where the number of claims has doubled.
const fineTiers = 256

// likeliestFirst sorts the claims by rank. It also returns the positions in the result at which a
// new tier of less likely claims begins, for [subsets.Space].
func (g *Group) likeliestFirst(claims []int, labelOf []byte) (sorted, tiers []int) {
	fromSource := map[Source]int{}
	var withLabel [format.MaxHolders + 1]int
	for _, c := range claims {
		fromSource[g.senderOf(c)]++
		withLabel[labelOf[c]]++
	}
	withRank := map[rank][]int{}
	for _, c := range claims {
		r := rank{fromSource: fromSource[g.senderOf(c)], late: g.isLate(c), rivals: withLabel[labelOf[c]]}
		withRank[r] = append(withRank[r], c)
	}

	for _, r := range slices.SortedFunc(maps.Keys(withRank), compareRanks) {
		mayBeginTier := len(tiers) < fineTiers || len(sorted) >= 2*tiers[len(tiers)-1]
		if len(sorted) > 0 && mayBeginTier {
			tiers = append(tiers, len(sorted))
		}
		sorted = append(sorted, withRank[r]...)
	}
	return sorted, tiers
}
