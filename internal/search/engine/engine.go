// Package engine runs one recovery. It takes what package find has read, has package solve
// propose candidates, and keeps what package verify proves.
package engine

import (
	"context"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/search/solve"
)

// A Run is items, sorted into sets, and what has come of them.
type Run struct {
	*find.Joined
	Pile         *verify.Pile
	Groups       []*solve.Group
	Solver       solve.Solver
	solve.Result // zero until something matches
	// Rivalry is whether damaged items seem to be of several sets, among which no majority
	// can choose, so that none was mended.
	Rivalry bool

	// Tried is whether Solve has run to its end.
	Tried bool

	expect Expect
}

// Expect is what the user trusts: nothing, a fingerprint, a set, or a manifest and its set.
type Expect struct {
	format.Set
	Manifest *manifest.Manifest
}

// Sort starts a run, as [verify.Sort] does.
func Sort(ctx context.Context, joined *find.Joined, expect Expect, thorough bool) (*Run, error) {
	r := &Run{Joined: joined, expect: expect}
	entries, sources := entriesOf(joined.Items)
	return r, r.sort(ctx, entries, sources, thorough)
}

func entriesOf(items []find.Item) ([]verify.Entry, []solve.Source) {
	entries, sources := make([]verify.Entry, len(items)), make([]solve.Source, len(items))
	for i := range items {
		e := &items[i]
		entries[i] = verify.Entry{Share: e.Share, Damaged: e.Err != nil, Mended: len(e.Mends) > 0 || e.Guessed, BorrowedTrace: e.BorrowedTrace}
		sources[i].File = e.File
	}
	return entries, sources
}

func (r *Run) sort(ctx context.Context, entries []verify.Entry, sources []solve.Source, thorough bool) error {
	pile, err := verify.Sort(ctx, entries, r.expect.Set, thorough)
	if err != nil {
		return err
	}
	pile.Trust(r.expect.Manifest)
	r.Pile, r.Groups = pile, solve.Groups(pile, sources)
	return nil
}

// Solve seeks the secret. If the items as they stand do not give it, it guesses at those
// that are damaged, and puts the guesses that are proved in their places.
func (r *Run) Solve(ctx context.Context) (err error) {
	defer func() { r.Tried = err == nil }()
	if r.Result, err = r.Solver.Solve(ctx, r.Groups, r.hints(nil)); err != nil || r.Pass != nil || r.Pile.Several {
		return err
	}
	good, err := r.mend(ctx)
	if len(good) == 0 {
		return err
	}
	entries, sources := entriesOf(r.Items)
	if err = r.sort(ctx, entries, sources, true); err == nil {
		r.Result, err = r.Solver.Solve(ctx, r.Groups, r.hints(good))
	}
	return err
}

// Judge returns the verdicts, and any conflict with a trusted manifest.
func (r *Run) Judge() ([]verify.Judgement, verify.Conflict) {
	var proof *verify.Proof
	if r.Pass != nil {
		proof = r.Proof
	}
	conflict := r.Pile.Conflict(proof, r.Tried)
	return r.Pile.Judge(proof, conflict), conflict
}

// hints returns the manifests, trusted or not, and the parts that are known to be good in each
// entry, which may be nil.
func (r *Run) hints(good map[int]int) solve.Hints {
	hints := solve.Hints{Good: good, Trusted: r.expect.Manifest, Carried: map[format.Set][]*manifest.Manifest{}}
	for i := range r.Manifests {
		m := r.Manifests[i].Manifest
		hints.Carried[m.Set] = append(hints.Carried[m.Set], m)
	}
	return hints
}
