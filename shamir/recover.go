package shamir

import (
	"context"
	"fmt"
	"io"
	"slices"
)

// Recover returns the secret of any mix of shares and traces, and the verdict on
// each; the first has the source "shares[0]". The report is there even on an
// error. For shares of several sets, or a large secret, use a [Collector].
func Recover(ctx context.Context, shares ...Share) ([]byte, *Report, error) {
	c := Collector{added: make([]Contribution, 0, len(shares))}
	for i, s := range shares {
		if err := c.Add(Contribution{Source: fmt.Sprintf("shares[%d]", i), Share: s}); err != nil {
			return nil, c.Status(), err
		}
	}
	secret, report, err := c.Recover(ctx)
	if err != nil {
		return nil, report, err
	}
	defer secret.Clear()
	b, err := secret.Bytes(ctx)
	return b, report, err
}

// A recovery is one run of the engine over a survey.
type recovery struct {
	*survey
	searcher
	draft io.WriterAt // nil, or where candidates are written until one matches
}

// find returns the group whose candidate matches the fingerprint, with the pass
// that showed it. It returns no pass if there is none.
func (r *recovery) find(ctx context.Context) (*group, *pass, error) {
	enough := func() []*group {
		return slices.DeleteFunc(slices.Clone(r.groups), func(g *group) bool { return !g.scarcest.suffices(g.Scheme) })
	}
	// Every group is decoded before any is searched, so that false parameters
	// cannot hold up the true ones.
	for _, g := range enough() {
		if p, err := r.decode(ctx, g); err != nil || p.size > 0 {
			return g, p, err
		}
	}
	groups := enough()
	for i, b := range r.bids(groups) {
		if p, err := r.searchPayload(ctx, groups[i], b.granted); err != nil || p != nil && p.size > 0 {
			return groups[i], p, err
		}
	}
	return nil, nil, ctx.Err()
}

func (g *group) wholes() []int { return g.where(func(c int) bool { return g.claims[c].parts > 1 }) }

// decode makes the passes that need no search, until one matches.
func (r *recovery) decode(ctx context.Context, g *group) (*pass, error) {
	all := g.where(func(int) bool { return true })
	first, err := g.run(ctx, attempt{all, []Route{FromTraces, FromShares}, g.wholes()}, r.draft, r.progress)
	if err != nil || first.size > 0 || !g.scarcest.suffices(g.Scheme) {
		return first, err
	}
	// The traces may have decoded to the wrong codeword.
	p := first
	if first.took[FromTraces] && g.handedIn.shares >= g.Threshold {
		p, err = g.run(ctx, attempt{all, []Route{FromShares, FromTraces}, g.wholes()}, r.draft, r.progress)
	}
	// Where damage left too little to locate a liar, other stripes may have.
	unblamed := g.where(func(c int) bool { return first.differs[c] == halves{} })
	if err == nil && p.size == 0 && g.rotten() && len(unblamed) < len(all) {
		return g.run(ctx, attempt{unblamed, first.routes, g.wholes()}, r.draft, r.progress)
	}
	return p, err
}

func (r *recovery) searchPayload(ctx context.Context, g *group, fraction float64) (*pass, error) {
	a, ok := r.forPayload(ctx, g, fraction)
	if !ok {
		return nil, ctx.Err()
	}
	if a.rests = g.wholes(); slices.Equal(a.routes, []Route{FromShares}) {
		a.rests = a.claims // likelier to be honest than the others
	}
	return g.run(ctx, a, r.draft, r.progress)
}

// proveRests improves on a pass whose rests do not match restDigest, if it can.
// Colluders can move f and keep the fingerprint, so until then no rest is judged.
func (r *recovery) proveRests(ctx context.Context, g *group, p *pass) (*pass, error) {
	r.CutShort = false // the groups that failed are foreign
	if p.restsMatch || g.handedIn.shares < g.Threshold-1 {
		return p, nil
	}
	rerun := func(a attempt) (bool, error) {
		better, err := g.run(ctx, a, nil, r.progress)
		if better.restsMatch {
			p, better = better, p
		}
		better.ledger.clear()
		return p.restsMatch, err
	}
	if len(p.rests) < len(g.wholes()) {
		if done, err := rerun(attempt{p.claims, p.routes, g.wholes()}); done || err != nil {
			return p, err
		}
	}
	if a, ok := r.forRests(ctx, g, p); ok {
		_, err := rerun(a)
		return p, err
	}
	return p, ctx.Err()
}
