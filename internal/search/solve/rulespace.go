package solve

import (
	"errors"
	"iter"
	"math"
	"math/rand/v2"

	"github.com/sss/sss/internal/math/rule"
)

// A ruleSpace is the minimal sufficient sets among some claims of a group that has a rule. Its sets
// are of whole contributions, and never of single leaves. No set contains another, so by Sperner's
// theorem 20 claims give at most 184,756 of them, however many leaves they have.
type ruleSpace struct {
	groups *rule.Groups // the minimal sufficient sets of offers
	uses   []use        // a set of the space is given as indices into this
	rivals [][]int      // for each offer, the uses that could be it
}

// A use is a claim, and how much of it is taken.
type use struct {
	claim int
	reach rule.Reach
}

// useAsGiven takes all that a claim has.
func (g *Group) useAsGiven(c int) use {
	if g.isWhole(c) {
		return use{c, rule.Value}
	}
	return use{c, rule.Trace}
}

// usesAsGiven takes each contribution as it was handed in. Where a rest came apart from its trace,
// they are two contributions, and the trace may be true although the rest is not.
func (g *Group) usesAsGiven(claims []int) []use {
	var uses []use
	var traces []int
	for _, c := range claims {
		if g.isWhole(c) {
			uses = append(uses, use{c, rule.Value})
		}
		if !g.isWhole(c) || g.sourceOf(c).Joined {
			traces = append(traces, c)
		}
	}
	return append(uses, g.usesAsTraces(traces)...)
}

// usesAsTraces takes each distinct trace among the claims once.
func (g *Group) usesAsTraces(claims []int) (uses []use) {
	seen := map[int]bool{}
	for _, c := range claims {
		if first := g.claims[c].FirstWithTrace; !seen[first] {
			seen[first] = true
			uses = append(uses, use{c, rule.Trace})
		}
	}
	return uses
}

// errTooManyOffers needs both whole shares and traces under the numbers of more than 32 holders.
var errTooManyOffers = errors.New("a question cannot have so many offers")

// newRuleSpace works out the sets in at most so many steps. It fails if the rule takes more.
func (g *Group) newRuleSpace(uses []use, steps int) (*ruleSpace, error) {
	rivalsFor := map[rule.Offer][]int{}
	for i, u := range uses {
		offer := rule.Offer{Holder: int(g.claims[u.claim].Holder), Whole: u.reach == rule.Value}
		rivalsFor[offer] = append(rivalsFor[offer], i)
	}
	if len(rivalsFor) > rule.MaxLeaves {
		return nil, errTooManyOffers
	}

	sp := &ruleSpace{uses: uses}
	question := rule.Question{Parts: g.set.Parts, Steps: steps}
	for holder := 1; holder <= g.set.Holders; holder++ {
		for _, offer := range []rule.Offer{{Holder: holder, Whole: true}, {Holder: holder}} {
			if rivals := rivalsFor[offer]; rivals != nil {
				question.Offers = append(question.Offers, offer)
				sp.rivals = append(sp.rivals, rivals)
			}
		}
	}
	var err error
	sp.groups, err = g.Tree().Groups(question)
	return sp, err
}

// count returns how many sets there are, or infinity if they are more than the limit.
func (sp *ruleSpace) count(limit int64) float64 {
	groups := sp.groups.Count()
	if groups > uint64(limit) {
		return math.Inf(1)
	}
	contested := false
	for _, rivals := range sp.rivals {
		contested = contested || len(rivals) > 1
	}
	if !contested {
		return float64(groups)
	}

	var total float64
	for rank := range groups {
		ways := 1.0
		for offer := range sp.groups.At(rank).Each {
			ways *= float64(len(sp.rivals[offer-1]))
		}
		total += ways
		if total > float64(limit) {
			return math.Inf(1)
		}
	}
	return total
}

// every yields each set once. Neighbouring ranks have most of their offers in common, and
// would all fail for the same liar, so it takes long strides through them.
func (sp *ruleSpace) every() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		count := sp.groups.Count()
		stride := strideThrough(count)
		var lists [][]int
		var rank uint64
		for range count {
			lists = lists[:0]
			for offer := range sp.groups.At(rank).Each {
				lists = append(lists, sp.rivals[offer-1])
			}
			for set := range product(lists) {
				if !yield(set) {
					return
				}
			}
			rank = (rank + stride) % count
		}
	}
}

// strideThrough returns a step that visits all numbers below count, and spreads its visits evenly.
func strideThrough(count uint64) uint64 {
	stride := uint64(float64(count)/math.Phi) + 1
	for gcd(stride, count) != 1 {
		stride++
	}
	return stride
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// sample yields so many sets, drawn at random. They are the same on every run.
func (sp *ruleSpace) sample(limit int64) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		count := sp.groups.Count()
		if count == 0 {
			return
		}
		random := rand.New(rand.NewPCG(count, uint64(limit)))
		var set []int
		for range limit {
			set = set[:0]
			for offer := range sp.groups.At(random.Uint64N(count)).Each {
				rivals := sp.rivals[offer-1]
				set = append(set, rivals[random.IntN(len(rivals))])
			}
			if !yield(set) {
				return
			}
		}
	}
}
