package solve

import (
	"context"
	"iter"

	"github.com/sss/sss/internal/format"
	"github.com/sss/sss/internal/verify"
)

// Hints yields guesses at which entries of a set are good. A guess gives the number of good
// parts in an entry: none, its trace, or all. Each costs at most two candidates, and no budget.
type Hints func(set format.Set) iter.Seq[func(entry int) (parts int)]

// picks returns claims of distinct holders that have so many good parts.
func (g *Group) picks(hint func(int) int, parts int) []int {
	var taken [format.MaxHolders + 1]bool
	return g.where(func(c int) bool {
		claim := &g.claims[c]
		if taken[claim.Holder] || claim.Parts < parts || hint(claim.Entry) < parts {
			return false
		}
		taken[claim.Holder] = true
		return true
	})
}

// follow returns the first attempt that try makes of a hint, and accepts.
func (g *Group) follow(ctx context.Context, hints Hints, try func(verify.Tester, *attempt, func(int) int) bool) (attempt, bool) {
	d := &decoder{set: g.set}
	t := g.Testers(1, func() verify.Chooser { return d })[0]
	defer t.Clear()
	for hint := range hints(g.set) {
		if ctx.Err() != nil {
			break
		} else if try(t, &d.attempt, hint) {
			return d.attempt, true
		}
	}
	return attempt{}, false
}

func (g *Group) followPayload(ctx context.Context, hints Hints) (attempt, bool) {
	return g.follow(ctx, hints, func(t verify.Tester, a *attempt, hint func(int) int) bool {
		for _, routes := range [][]verify.Route{onlyTraces, onlyShares} {
			needed, parts := routes[0].Takes(g.set.Scheme)
			// Decoding them all outlasts a dealer who has listed a few that do not fit.
			if *a = (attempt{claims: g.picks(hint, parts), routes: routes}); len(a.claims) >= needed && t.MatchesFingerprint(ctx, 0) {
				a.rests = g.picks(hint, g.set.Parts)
				return true
			}
		}
		return false
	})
}

func (g *Group) followRests(ctx context.Context, hints Hints, payload attempt) (attempt, bool) {
	return g.follow(ctx, hints, func(t verify.Tester, a *attempt, hint func(int) int) bool {
		*a = attempt{payload.claims, payload.routes, g.picks(hint, g.set.Parts)}
		return len(a.rests) >= g.set.Threshold-1 && t.MatchesRests(ctx)
	})
}
