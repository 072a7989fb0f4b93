package shamir

import (
	"context"
	"io"

	"github.com/sss/sss/internal/gf256"
	"github.com/sss/sss/internal/pipeline"
)

// A pass follows an attempt through every stripe, and compares every claim with
// the candidate on the way. If the digests then match, that was the truth, and one
// reading of the shares has both recovered the secret and judged them.
type pass struct {
	attempt
	size       int64 // of the secret; 0 unless it matches the fingerprint
	restsMatch bool
	took       map[Route]bool
	differs    []halves // of each claim, from the candidate
	ledger     *ledger
}

// run makes a pass. If draft is not nil, the candidate's secret goes there as it
// is computed, unverified and with padding at its end.
func (g *group) run(ctx context.Context, a attempt, draft io.WriterAt, progress progressFunc) (*pass, error) {
	p := &pass{attempt: a, took: map[Route]bool{}, differs: make([]halves, len(g.claims)), ledger: newLedger(g.present)}
	t := newTally(g.Set)
	defer t.reset()
	workers := g.newWorkers(g.present)
	defer clearWorkers(workers)
	scanners := make([]*scanner, len(workers))
	for i, w := range workers {
		scanners[i] = &scanner{w, make([]halves, len(g.claims))}
	}
	clear(g.damage)
	failed := false

	// A stripe that cannot be decoded ends the candidate but not the pass: the
	// search and the report both want to know all of the damage.
	err := pipeline.Run(ctx, scanners, 0, g.present, pipeline.Steps[*scanner]{
		Work: func(s *scanner, stripe int64) error {
			s.findAll(&a, stripe, len(g.holders))
			s.compare()
			return nil
		},
		End: func(s *scanner, stripe int64) error {
			if s.route == "" && !failed {
				failed, g.hardest = true, stripe
			}
			t.add(s.worker)
			p.ledger.add(&s.hashes)
			p.took[s.route] = true
			s.noteDamage()
			progress.stripe(Checking, g.Set, stripe)
			if failed || draft == nil {
				return nil
			}
			_, err := draft.WriteAt(g.secretIn(s.payload, stripe, g.payloadSize()))
			return err
		},
	})
	if g.present < g.stripes() {
		g.scarcest = count{}
	}
	for _, s := range scanners {
		for c, d := range s.differs {
			p.differs[c] = halves{p.differs[c].trace || d.trace, p.differs[c].rest || d.rest}
		}
	}
	if err == nil {
		p.size = t.secretSize()
	}
	if p.restsMatch = p.size > 0 && t.restsMatch(); p.size == 0 {
		p.ledger.clear()
	}
	return p, err
}

// A scanner is a worker that reads every claim.
type scanner struct {
	*worker
	differs []halves
}

func (s *scanner) compare() {
	for c, claim := range s.claims {
		for j := range claim.parts {
			row, d := s.row(c, j), &s.differs[c]
			switch dealt := s.dealt[claim.slot*s.Parts+j]; {
			case row == nil || s.route == "":
			case j == 0:
				d.trace = !gf256.Equal(row, dealt) || d.trace
			case s.rested:
				d.rest = !gf256.Equal(row, dealt) || d.rest
			}
		}
	}
}

// noteDamage tells the group what was unreadable in the current stripe.
func (s *scanner) noteDamage() {
	var intact count
	var trace, whole [MaxHolders + 1]bool
	for c, claim := range s.claims {
		for j := range claim.parts {
			if s.row(c, j) == nil {
				s.damage[c].add(claim.span(s.stripe, j))
				s.lost[c] = halves{s.lost[c].trace || j == 0, s.lost[c].rest || j > 0}
			}
		}
		if !trace[claim.holder] && s.has(c, 1) {
			trace[claim.holder] = true
			intact.traces++
		}
		if !whole[claim.holder] && s.has(c, s.Parts) {
			whole[claim.holder] = true
			intact.shares++
		}
	}
	margin := func(c count) int { return max(c.traces-s.TracesNeeded(), c.shares-s.Threshold) }
	if margin(intact) < margin(s.scarcest) {
		s.scarcest = intact
	}
}
