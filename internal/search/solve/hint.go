package solve

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/core/verify"
)

// Hints are guesses at which entries are good. Each costs at most two candidates for the payload
// and one for the rests, and no budget. None costs a look at all the claims, so a true manifest
// is reached in linear time among any number of false ones.
type Hints struct {
	Good    map[int]int // how many parts of an entry are known to be good; may be nil
	Trusted *manifest.Manifest
	Carried map[format.Set][]*manifest.Manifest // those that came with the shares
}

// A hint returns claims of distinct holders, which it takes to have so many good parts.
type hint func(parts int) []int

// hints returns those that concern the group, the likeliest first.
func (g *Group) hints(all Hints) (hints []hint) {
	if all.Good != nil {
		hints = append(hints, func(parts int) []int {
			return g.firstOfEachHolder(g.where(func(c int) bool {
				return min(g.claims[c].Parts, all.Good[g.claims[c].Entry]) >= parts
			}))
		})
	}
	manifests := all.Carried[g.set]
	trusted := all.Trusted != nil && all.Trusted.Set == g.set
	if trusted {
		manifests = slices.Concat([]*manifest.Manifest{all.Trusted}, manifests)
	}
	if g.index == nil && len(manifests) > 0 {
		g.index = manifest.NewIndex(manifests, len(g.claims), func(c int) format.Share { return g.claims[c].Share })
	}
	if trusted {
		g.trusted = g.listedIn(all.Trusted)
	}
	for _, m := range manifests {
		hints = append(hints, g.listedIn(m))
	}
	return hints
}

func (g *Group) listedIn(m *manifest.Manifest) hint {
	return func(parts int) []int {
		if parts == 1 {
			return g.index.Traces(m)
		}
		return g.index.Shares(m)
	}
}

func (g *Group) firstOfEachHolder(claims []int) (first []int) {
	var taken [format.MaxHolders + 1]bool
	for _, c := range claims {
		if holder := g.claims[c].Holder; !taken[holder] {
			taken[holder] = true
			first = append(first, c)
		}
	}
	return first
}

// A picker makes hints into the claims of one kind of candidate.
type picker struct {
	g             *Group
	needed, parts int
	late          []int           // claims above n, of distinct holders
	picked        map[string]bool // many false manifests may list the same claims
}

// newPicker returns one for candidates that need so many claims, with so many parts. Of the
// claims above n it takes only those that are usable.
func (g *Group) newPicker(needed, parts int, usable func(c int) bool) *picker {
	late := g.where(func(c int) bool { return g.isLate(c) && g.claims[c].Parts >= parts && usable(c) })
	late, _ = g.likeliestFirst(late, g.labels())
	return &picker{g: g, needed: needed, parts: parts, late: g.firstOfEachHolder(late), picked: map[string]bool{}}
}

// pick returns the claims of the hint. If they are too few, it adds some above n, which no
// manifest can list. It returns nil if they are still too few, or were picked before.
func (p *picker) pick(h hint) []int {
	claims := h(p.parts)
	for _, c := range p.late {
		if len(claims) >= p.needed {
			break
		}
		claims = p.g.firstOfEachHolder(append(claims, c))
	}
	if len(claims) < p.needed {
		return nil
	}
	var key []byte
	for _, c := range claims {
		key = binary.AppendUvarint(key, uint64(c))
	}
	if p.picked[string(key)] {
		return nil
	}
	p.picked[string(key)] = true
	return claims
}

// newTester returns a tester of whatever attempt is put in the given place. Clear it after use.
func (g *Group) newTester() (verify.Tester, *attempt) {
	d := &decoder{set: g.set}
	return g.Testers(1, func() verify.Chooser { return d })[0], &d.attempt
}

// followPayload returns the first attempt from a hint that matches the fingerprint.
func (g *Group) followPayload(ctx context.Context, all Hints) (attempt, bool) {
	hints := g.hints(all)
	if len(hints) == 0 {
		return attempt{}, false
	}
	tester, a := g.newTester()
	defer tester.Clear()
	traces := g.newPicker(g.set.TracesNeeded(), 1, func(c int) bool { return !g.claims[c].Lost.Trace })
	wholes := g.newPicker(g.set.Threshold, g.set.Parts, func(c int) bool { return !g.claims[c].Lost.Any() })
	matches := func(claims []int, routes []verify.Route) bool {
		// Decoding them all outlasts a dealer who has listed a few that do not fit.
		*a = attempt{claims: claims, routes: routes}
		return claims != nil && tester.MatchesFingerprint(ctx, 0)
	}
	for _, h := range hints {
		if ctx.Err() != nil {
			break
		}
		if matches(traces.pick(h), onlyTraces) || matches(wholes.pick(h), onlyShares) {
			a.rests = h(g.set.Parts)
			return *a, true
		}
	}
	return attempt{}, false
}

// followRests returns the first attempt from a hint that, with the payload of r, matches restDigest.
func (r Result) followRests(ctx context.Context, all Hints) (attempt, bool) {
	g := r.Group
	hints := g.hints(all)
	if len(hints) == 0 {
		return attempt{}, false
	}
	tester, a := g.newTester()
	defer tester.Clear()
	wholes := g.newPicker(g.set.Threshold-1, g.set.Parts, func(c int) bool {
		return !r.Differs[c].Trace && !g.claims[c].Lost.Any()
	})
	for _, h := range hints {
		if ctx.Err() != nil {
			break
		}
		*a = r.withRests(wholes.pick(h))
		if a.rests != nil && tester.MatchesRests(ctx) {
			return *a, true
		}
	}
	return attempt{}, false
}
