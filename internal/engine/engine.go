// Package engine runs one recovery. It takes what package find has read, has package solve
// propose candidates, and keeps what package verify proves.
package engine

import (
	"context"

	"github.com/sss/sss/internal/find"
	"github.com/sss/sss/internal/format"
	"github.com/sss/sss/internal/solve"
	"github.com/sss/sss/internal/verify"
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

	expect format.Set
}

// Sort starts a run, as [verify.Sort] does.
func Sort(ctx context.Context, joined *find.Joined, expect format.Set, thorough bool) (*Run, error) {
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

func (r *Run) sort(ctx context.Context, entries []verify.Entry, sources []solve.Source, thorough bool) (err error) {
	if r.Pile, err = verify.Sort(ctx, entries, r.expect, thorough); err == nil {
		r.Groups = solve.Groups(r.Pile, sources)
	}
	return err
}

// Solve seeks the secret. If the items as they stand do not give it, it guesses at those
// that are damaged, and puts the guesses that are proved in their places.
func (r *Run) Solve(ctx context.Context) (err error) {
	if r.Result, err = r.Solver.Solve(ctx, r.Groups, nil); err != nil || r.Pass != nil || r.Pile.Several {
		return err
	}
	good, err := r.mend(ctx)
	if good == nil {
		return err
	}
	entries, sources := entriesOf(r.Items)
	if err = r.sort(ctx, entries, sources, true); err == nil {
		r.Result, err = r.Solver.Solve(ctx, r.Groups, [][]int{good})
	}
	return err
}
