package verify

import (
	"context"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/sys/pipeline"
)

// A Pass is what one reading of all claims showed. It follows a candidate through
// every stripe, and compares each claim with it on the way. If the digests then match,
// the candidate was the truth, and that one reading has judged the claims too.
type Pass struct {
	Proof   *Proof               // nil unless the candidate matches the fingerprint
	Took    [FromShares + 1]bool // the routes, in any stripe
	Hardest int64                // the first stripe that could not be repaired
	Differs []Halves             // of each claim, from the candidate
}

// Check makes a pass, with a new chooser for each goroutine. The draft may be nil.
func (g *Group) Check(ctx context.Context, newChooser func() Chooser, draft *Draft, progress Progress) (*Pass, error) {
	p, hashes, c := &Pass{Differs: make([]Halves, len(g.claims))}, newHashList(g.present), newCandidate(g.set)
	defer c.reset()
	stripes := g.newStripes(g.present, newChooser)
	defer clearStripes(stripes...)
	for _, s := range stripes {
		s.differs = make([]Halves, len(g.claims))
	}
	for i := range g.claims {
		g.claims[i].damage = nil
	}
	draft.prove(0)

	// A stripe that cannot be repaired ends the candidate but not the pass: the
	// search and the report both want to know all of the damage.
	err := pipeline.Run(ctx, stripes, 0, g.present, pipeline.Steps[*Stripe]{
		Work: func(s *Stripe, index int64) error {
			if s.findTraces(index, len(g.holders)) {
				s.findRests(len(g.holders))
			}
			s.compare()
			return nil
		},
		End: func(s *Stripe, index int64) error {
			if s.route == NoRoute && !p.Took[NoRoute] {
				p.Hardest = index
			}
			p.Took[s.route] = true
			c.add(s)
			hashes.add(&s.hashes)
			s.noteDamage()
			progress.report(g.set, index)
			if p.Took[NoRoute] || draft == nil || g.set.Version != format.Plain {
				return nil
			}
			_, err := draft.file.WriteAt(g.set.SecretIn(s.payload, index, g.set.PayloadSize()))
			return err
		},
	})
	if g.present < g.set.Stripes() {
		g.Scarcest = Count{}
	}
	for _, s := range stripes {
		for i, d := range s.differs {
			p.Differs[i] = Halves{p.Differs[i].Trace || d.Trace, p.Differs[i].Rest || d.Rest}
		}
	}
	if size := c.secretSize(); err == nil && size > 0 {
		p.Proof = &Proof{group: g, newChooser: newChooser, size: size, restsMatch: c.restsMatch(), differs: slices.Clone(p.Differs), hashes: hashes}
		if err = p.Proof.open(ctx, draft); err != nil {
			hashes.clear()
			p.Proof = nil
		}
	} else {
		hashes.clear()
	}
	return p, err
}

// compare reads every claim, and notes the halves that differ from the candidate.
func (s *Stripe) compare() {
	for c := range s.g.claims {
		for j := range s.g.claims[c].Parts {
			row, d := s.row(c, j), &s.differs[c]
			switch dealt := s.dealt[s.g.claims[c].slot*s.g.set.Parts+j]; {
			case row == nil || s.route == NoRoute:
			case j == 0:
				d.Trace = !gf256.Equal(row, dealt) || d.Trace
			case s.rested:
				d.Rest = !gf256.Equal(row, dealt) || d.Rest
			}
		}
	}
}

// noteDamage tells the group what was unreadable in the stripe.
func (s *Stripe) noteDamage() {
	var intact Count
	var hasTrace, hasWhole [format.MaxHolders + 1]bool
	for c := range s.g.claims {
		claim := &s.g.claims[c]
		for j := range claim.Parts {
			if s.row(c, j) == nil {
				claim.damage.Add(claim.Span(s.index, j))
				claim.Lost = Halves{claim.Lost.Trace || j == 0, claim.Lost.Rest || j > 0}
			}
		}
		if !hasTrace[claim.Holder] && s.Has(c, 1) {
			hasTrace[claim.Holder] = true
			intact.Traces++
		}
		if !hasWhole[claim.Holder] && s.Has(c, s.g.set.Parts) {
			hasWhole[claim.Holder] = true
			intact.Shares++
		}
	}
	if scheme := s.g.set.Scheme; intact.Spare(scheme) < s.g.Scarcest.Spare(scheme) {
		s.g.Scarcest = intact
	}
}

// Progress, unless nil, is told how many bytes of a payload are done.
type Progress func(done, total int64)

func (f Progress) report(set format.Set, stripe int64) {
	if f != nil {
		f(min(set.PayloadOffset(stripe+1), set.PayloadSize()), set.PayloadSize())
	}
}

// A Tester tries one candidate after another for a search, each with the least work.
// It says whether they match, and proves nothing: that takes a pass.
type Tester struct {
	stripe *Stripe
	sum    *candidate
}

// Testers returns at most n of them, as cores and memory allow. Each calls newChooser
// once, in order. Clear them after use.
func (g *Group) Testers(n int64, newChooser func() Chooser) (testers []Tester) {
	for _, s := range g.newStripes(n, newChooser) {
		testers = append(testers, Tester{s, newCandidate(g.set)})
	}
	return testers
}

// Clear overwrites the last candidate.
func (t Tester) Clear() {
	clearStripes(t.stripe)
	t.sum.reset()
}

// MatchesFingerprint tests the chooser's candidate. It first sees whether the hardest
// stripe can be repaired at all.
func (t Tester) MatchesFingerprint(ctx context.Context, hardest int64) bool {
	s, set := t.stripe, &t.stripe.g.set
	if t.sum.reset(); hardest > 0 && !s.findPayload(hardest) {
		return false
	}
	for i := int64(0); i < set.Stripes() && ctx.Err() == nil && s.findTraces(i, set.Threshold-1); i++ {
		t.sum.add(s)
	}
	return t.sum.secretSize() > 0
}

// MatchesRests tests the chooser's rests. Its payload must be the same at every call,
// since a lone stripe is repaired just once.
func (t Tester) MatchesRests(ctx context.Context) bool {
	s, g := t.stripe, t.stripe.g
	t.sum.reset()
	for i := int64(0); i < g.set.Stripes() && ctx.Err() == nil; i++ {
		if s.index != i && !s.findTraces(i, len(g.holders)) || !s.findRests(g.set.Threshold-1) {
			break
		}
		t.sum.add(s)
	}
	return t.sum.restsMatch()
}
