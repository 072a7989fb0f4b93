// Package pipeline spreads the stripes of a stream over several goroutines,
// while the steps that must see them in order still do.
package pipeline

import (
	"context"
	"errors"
	"runtime"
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
const memoryCeiling = 24 << 20

// Workers returns how many workers to use when each holds size bytes: two to a
// core, so that one waiting for its turn leaves no core idle, as memory allows.
func Workers(size int64) int {
	cores := int64(runtime.GOMAXPROCS(0))
	// Large sets get a second core if they can have it within 96 MiB.
	fit := max(memoryCeiling/size, min(2, 4*memoryCeiling/size), 1)
	return int(min(fit, 2*cores))
}

// Run takes stripes from to to−1 through the steps. It returns the error of the
// earliest stripe that fails; End has then been called for all before it and
// for no other.
func Run[W any](ctx context.Context, workers []W, from, to int64, steps Steps[W]) error {
	n := int(min(int64(len(workers)), to-from))
	if n <= 1 {
		for s := from; s < to; s++ {
			w := workers[0]
			err := steps.begin(ctx, w, s)
			if err == nil {
				err = steps.Work(w, s)
			}
			if err == nil && steps.End != nil {
				err = steps.End(w, s)
			}
			if err != nil {
				return ignoreStop(err)
			}
		}
		return nil
	}

	// Two batons go round the workers: one for Begin, one for End.
	begin, end := ring(n), ring(n)
	failed := make(chan struct{})
	var first error
	var wg sync.WaitGroup
	for i, w := range workers[:n] {
		await := func(baton []chan struct{}) bool {
			select {
			case <-baton[i]:
				return true
			case <-failed:
				return false
			}
		}
		wg.Go(func() {
			for s := from + int64(i); s < to && await(begin); s += int64(n) {
				err := steps.begin(ctx, w, s)
				if err == nil {
					begin[(i+1)%n] <- struct{}{}
					err = steps.Work(w, s)
				}
				if !await(end) {
					return
				}
				if err == nil && steps.End != nil {
					err = steps.End(w, s)
				}
				if err != nil {
					first = err
					close(failed)
					return
				}
				end[(i+1)%n] <- struct{}{}
			}
		})
	}
	wg.Wait()
	return ignoreStop(first)
}

func (steps Steps[W]) begin(ctx context.Context, w W, s int64) error {
	if err := ctx.Err(); err != nil || steps.Begin == nil {
		return err
	}
	return steps.Begin(w, s)
}

func ring(n int) []chan struct{} {
	batons := make([]chan struct{}, n)
	for i := range batons {
		batons[i] = make(chan struct{}, 1)
	}
	batons[0] <- struct{}{}
	return batons
}

func ignoreStop(err error) error {
	if err == ErrStop {
		return nil
	}
	return err
}
