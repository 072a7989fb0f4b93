// Package pipeline spreads the stripes of a stream over several goroutines,
// while the steps that must see them in order still do.
package pipeline

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
)

// ErrStop, returned by Steps.Begin, ends a run without error once all earlier
// stripes are done.
var ErrStop = errors.New("end of stream")

// Steps are what happens to stripe s in the hands of worker w. Begin and End
// are called in order of s, one call at a time; Work runs in parallel. Begin
// and End may be nil.
type Steps[W any] struct {
	Begin, Work, End func(w W, s int64) error
}

// memoryCeiling bounds the buffers of all workers together.
const memoryCeiling = 16 << 20

// Workers returns how many workers to use when each holds size bytes: two to a
// core, so that one waiting for its turn leaves no core idle, as memory allows.
func Workers(size int64) int {
	cores := int64(runtime.GOMAXPROCS(0))
	// Large sets get a second core if they can have it within 96 MiB.
	fit := max(memoryCeiling/size, min(2, 6*memoryCeiling/size), 1)
	return int(min(fit, 2*cores))
}

// Run takes stripes from to to−1 through the steps. It returns the error of the
// earliest stripe that fails; End has then been called for all before it and
// for no other.
func Run[W any](ctx context.Context, workers []W, from, to int64, steps Steps[W]) error {
	r := &run[W]{ctx: ctx, steps: steps, next: from, ended: from, to: to, free: slices.Clone(workers), done: make([]result[W], len(workers))}
	r.freed.L = &r.mu
	var wg sync.WaitGroup
	for range min(int64(min(len(workers), runtime.GOMAXPROCS(0))), to-from) - 1 {
		wg.Go(r.work)
	}
	r.work()
	wg.Wait()
	if r.err == ErrStop {
		return nil
	}
	return r.err
}

// A run has one goroutine to a core, and none of them waits for its turn to call
// End: it leaves its worker in done, and takes a free one. Whoever finishes the
// earliest stripe calls End for all that are ready.
type run[W any] struct {
	ctx       context.Context
	steps     Steps[W]
	beginning sync.Mutex // held from taking a stripe until its Begin returns

	mu              sync.Mutex
	freed           sync.Cond
	next, ended, to int64
	free            []W
	done            []result[W] // stripe s is at s mod len
	ending          bool
	err             error
}

type result[W any] struct {
	worker W
	err    error
	ready  bool
}

func (r *run[W]) work() {
	for {
		w, s, ok, err := r.begin()
		if !ok {
			return
		}
		if err == nil {
			err = r.steps.Work(w, s)
		}
		r.end(w, s, err)
	}
}

// begin takes the next stripe, if there is one, and a worker for it.
func (r *run[W]) begin() (w W, s int64, ok bool, err error) {
	r.beginning.Lock()
	defer r.beginning.Unlock()
	r.mu.Lock()
	for r.next < r.to && len(r.free) == 0 {
		r.freed.Wait()
	}
	if ok = r.next < r.to; ok {
		last := len(r.free) - 1
		w, r.free, s, r.next = r.free[last], r.free[:last], r.next, r.next+1
	}
	r.mu.Unlock()
	if err = r.ctx.Err(); ok && err == nil && r.steps.Begin != nil {
		err = r.steps.Begin(w, s)
	}
	if err != nil {
		r.mu.Lock()
		r.to = r.next
		r.mu.Unlock()
	}
	return w, s, ok, err
}

func (r *run[W]) end(w W, s int64, err error) {
	r.mu.Lock() // not deferred: End runs without it, and may panic
	at := func(s int64) *result[W] { return &r.done[s%int64(len(r.done))] }
	if *at(s) = (result[W]{w, err, true}); r.ending {
		r.mu.Unlock()
		return
	}
	for r.ending = true; r.err == nil && at(r.ended).ready; r.ended++ {
		first, s := *at(r.ended), r.ended
		if first.err == nil && r.steps.End != nil {
			r.mu.Unlock()
			first.err = r.steps.End(first.worker, s)
			r.mu.Lock()
		}
		at(s).ready, r.free = false, append(r.free, first.worker)
		if r.err = first.err; r.err != nil {
			r.to = r.next
		}
		r.freed.Signal()
	}
	r.ending = false
	r.mu.Unlock()
}
