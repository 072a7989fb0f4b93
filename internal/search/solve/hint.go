package solve

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/core/verify"
)

// Hints suggest which entries are good. A false hint does no harm: it costs at most two candidates
// for the payload and one for the rests, and none of the budget. Following a manifest does not scan
// the claims, so a true manifest is reached in linear time among any number of false ones.
type Hints struct {
	Good    map[int]int                         // by entry, how many parts a trial proved; may be nil
	Trusted *manifest.Manifest                  // may be nil
	Carried map[format.Set][]*manifest.Manifest // the manifests that came with the shares
}

// A hint returns the claims whose first parts it takes to be good, at most one for each holder. The
// argument is 1 for traces, and t for whole shares.
type hint func(parts int) []int

// loadHints returns the hints that concern the group, the most reliable first. It also sets g.index
// and g.trustedHint, so it must run before payloadSpaces or restSpaces.
func (g *Group) loadHints(all Hints) []hint {
	var hints []hint
	if all.Good != nil {
		hints = append(hints, g.hintFromTrial(all.Good))
	}

	manifests := all.Carried[g.set]
	if all.Trusted != nil && all.Trusted.Set == g.set {
		manifests = slices.Concat([]*manifest.Manifest{all.Trusted}, manifests)
		g.trustedHint = g.hintFromManifest(all.Trusted)
	}
	if g.index == nil && len(manifests) > 0 {
		shareOf := func(c int) format.Share { return g.claims[c].Share }
		g.index = manifest.NewIndex(manifests, len(g.claims), shareOf)
	}
	for _, m := range manifests {
		hints = append(hints, g.hintFromManifest(m))
	}
	return hints
}

func (g *Group) hintFromTrial(goodParts map[int]int) hint {
	return func(parts int) []int {
		good := g.claimsWhere(func(c int) bool {
			claim := &g.claims[c]
			return claim.Parts >= parts && goodParts[claim.Entry] >= parts
		})
		return g.firstOfEachHolder(good)
	}
}

func (g *Group) hintFromManifest(m *manifest.Manifest) hint {
	return func(parts int) []int {
		if parts == 1 {
			return g.index.Traces(m)
		}
		return g.index.Shares(m)
	}
}

// A picker turns hints into lists of claims that are worth testing.
type picker struct {
	group  *Group
	needed int             // how many claims a candidate takes
	parts  int             // how many parts it takes from each
	late   []int           // usable claims of distinct holders above n, the likeliest first
	picked map[string]bool // the lists returned so far; many false manifests can give the same one
}

func (g *Group) newPicker(needed, parts int, usable func(c int) bool) *picker {
	late := g.claimsWhere(func(c int) bool {
		return g.isLate(c) && g.claims[c].Parts >= parts && usable(c)
	})
	late, _ = g.likeliestFirst(late, g.labels())
	return &picker{
		group:  g,
		needed: needed,
		parts:  parts,
		late:   g.firstOfEachHolder(late),
		picked: map[string]bool{},
	}
}

// pick returns the claims of the hint. If they are too few, it adds claims of holders above n, whom
// no manifest can list. It returns nil if they are still too few, or were returned before.
func (p *picker) pick(h hint) []int {
	claims := h(p.parts)
	for _, c := range p.late {
		if len(claims) >= p.needed {
			break
		}
		claims = p.group.firstOfEachHolder(append(claims, c))
	}
	if len(claims) < p.needed {
		return nil
	}

	key := keyOf(claims)
	if p.picked[key] {
		return nil
	}
	p.picked[key] = true
	return claims
}

// keyOf returns a map key for a list of claims.
func keyOf(claims []int) string {
	var key []byte
	for _, c := range claims {
		key = binary.AppendUvarint(key, uint64(c))
	}
	return string(key)
}

// payloadFromHints returns the first attempt from a hint that matches the fingerprint. An attempt
// has all the claims of its hint, so decoding corrects a few that a dealer has listed falsely.
func (g *Group) payloadFromHints(ctx context.Context, all Hints) (attempt, bool) {
	hints := g.loadHints(all)
	if len(hints) == 0 {
		return attempt{}, false
	}
	if g.set.HasRule() {
		return g.planFromHints(ctx, hints)
	}
	w := g.newWorkers(1)[0]
	defer w.tester.Clear()
	ways := []struct {
		picker *picker
		routes []verify.Route
	}{
		{g.newPicker(g.set.TracesNeeded(), 1, g.hasIntactTrace), onlyTraces},
		{g.newPicker(g.set.Threshold, g.set.Parts, g.isIntact), onlyShares},
	}

	for _, h := range hints {
		if ctx.Err() != nil {
			break
		}
		for _, way := range ways {
			a := attempt{payloadClaims: way.picker.pick(h), routes: way.routes}
			if a.payloadClaims != nil && w.matchesFingerprint(ctx, a, 0) {
				a.restClaims = h(g.set.Parts)
				return a, true
			}
		}
	}
	return attempt{}, false
}

// planFromHints is payloadFromHints for a group that has a rule.
func (g *Group) planFromHints(ctx context.Context, hints []hint) (attempt, bool) {
	planner := g.newPlanner(nil)
	defer planner.clear()
	tried := map[string]bool{} // Many false manifests can list the same claims.
	for n, h := range hints {
		if ctx.Err() != nil {
			break
		}
		shares, traces := h(g.set.Parts), h(1)
		claims := slices.Concat(shares, traces)
		key := keyOf(shares) + "/" + keyOf(traces)
		if tried[key] || !g.Tree().Opens(g.holdingsOf(claims), g.set.Parts) {
			continue
		}
		tried[key] = true
		if a, found := planner.testListed(shares, traces); found {
			return a, true
		}
		// Decoding corrects a few that a dealer has listed falsely. It costs too much to do for all hints.
		if n > 0 {
			continue
		}
		if plan, found := g.decodeRule(claims); found {
			return attempt{plan: plan}, true
		}
	}
	return attempt{}, false
}

// restsFromHints returns the first attempt from a hint that has the payload of r, and whose rests
// match restDigest.
func (r Result) restsFromHints(ctx context.Context, all Hints) (attempt, bool) {
	g := r.Group
	hints := g.loadHints(all)
	if len(hints) == 0 {
		return attempt{}, false
	}
	w := g.newWorkers(1)[0]
	defer w.tester.Clear()
	shares := g.newPicker(g.set.Threshold-1, g.set.Parts, r.mayHaveTrueRest)

	for _, h := range hints {
		if ctx.Err() != nil {
			break
		}
		a := r.attempt.withRests(shares.pick(h))
		if a.restClaims != nil && w.matchesRests(ctx, a) {
			return a, true
		}
	}
	return attempt{}, false
}

// mayHaveTrueRest reports whether claim c is intact and has the trace that r proves.
func (r Result) mayHaveTrueRest(c int) bool { return !r.Differs[c].Trace && r.Group.isIntact(c) }
