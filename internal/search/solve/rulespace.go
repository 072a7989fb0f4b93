package solve

import (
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
	rivals [][]int      // for each offer, the claims that could be it
	// asTraces is true if only the traces of the claims are used. That finds the secret where whole
	// shares have true traces and false rests.
	asTraces bool
	complete bool // every claim is among the rivals
}

// newRuleSpace works out the sets in at most so many steps. It fails if the rule takes more.
func (g *Group) newRuleSpace(claims []int, asTraces bool, steps int) (*ruleSpace, error) {
	sp := &ruleSpace{asTraces: asTraces, complete: true}
	question := rule.Question{Parts: g.set.Parts, Steps: steps}
	for holder, ofHolder := range g.byHolder(claims) {
		var wholes, traces []int
		for _, c := range ofHolder {
			if g.isWhole(c) && !asTraces {
				wholes = append(wholes, c)
			} else if !g.claims[c].SameTrace || !asTraces {
				traces = append(traces, c)
			}
		}
		sp.offer(&question, rule.Offer{Holder: holder, Whole: true}, wholes)
		sp.offer(&question, rule.Offer{Holder: holder}, traces)
	}
	var err error
	sp.groups, err = g.Tree().Groups(question)
	return sp, err
}

// offer adds an offer to the question, if any claims could be it and the question has room.
func (sp *ruleSpace) offer(question *rule.Question, offer rule.Offer, rivals []int) {
	if len(rivals) == 0 {
		return
	}
	if len(question.Offers) == rule.MaxLeaves {
		sp.complete = false
		return
	}
	question.Offers = append(question.Offers, offer)
	sp.rivals = append(sp.rivals, rivals)
}

// count returns how many sets of claims there are, or infinity if they are more than the limit.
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

// every yields each set of claims once. Neighbouring ranks have most of their offers in common, and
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
			for claims := range product(lists) {
				if !yield(claims) {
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

// sample yields so many sets of claims, drawn at random. They are the same on every run.
func (sp *ruleSpace) sample(limit int64) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		count := sp.groups.Count()
		random := rand.New(rand.NewPCG(count, uint64(limit)))
		var claims []int
		for range limit {
			claims = claims[:0]
			for offer := range sp.groups.At(random.Uint64N(count)).Each {
				rivals := sp.rivals[offer-1]
				claims = append(claims, rivals[random.IntN(len(rivals))])
			}
			if !yield(claims) {
				return
			}
		}
	}
}
