package pipeline

import (
	"context"
	"errors"
	"runtime"
	"testing"
)

func TestRun(t *testing.T) {
	fault := errors.New("fault")
	for _, workers := range []int{1, 2, 5} {
		for _, tc := range []struct {
			step       string
			with, want error
			ended      int64
		}{{"", nil, nil, 40}, {"begin", ErrStop, nil, 17}, {"begin", fault, fault, 17}, {"work", fault, fault, 17}, {"end", fault, fault, 18}} {
			fail := func(step string, s int64) error {
				if step == tc.step && s >= 17 {
					return tc.with
				}
				return nil
			}
			var begun, ended int64 = 3, 3
			ws := make([]*int64, workers)
			for i := range ws {
				ws[i] = new(int64)
			}
			err := Run(t.Context(), ws, 3, 40, Steps[*int64]{
				Begin: func(_ *int64, s int64) error {
					if begun++; s != begun-1 {
						t.Errorf("began %d out of order", s)
					}
					return fail("begin", s)
				},
				Work: func(w *int64, s int64) error {
					runtime.Gosched()
					*w = s
					return fail("work", s)
				},
				End: func(w *int64, s int64) error {
					if ended++; s != ended-1 || *w != s {
						t.Errorf("ended %d out of order, or in other hands", s)
					}
					return fail("end", s)
				},
			})
			if err != tc.want || ended != tc.ended {
				t.Errorf("%d workers, %+v: error %v after %d", workers, tc, err, ended)
			}
		}
	}
}

func TestRunStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := Run(ctx, make([]int, 3), 0, 1<<62, Steps[int]{Work: func(int, int64) error { cancel(); return nil }})
	if err != context.Canceled {
		t.Errorf("error %v", err)
	}
}

func TestTheCallerOfALoneWorkerCanRecoverItsPanic(t *testing.T) {
	defer func() {
		if got := recover(); got != "writer" {
			t.Errorf("recovered %v", got)
		}
	}()
	Run(t.Context(), []int{0}, 0, 1, Steps[int]{Work: func(int, int64) error { return nil }, End: func(int, int64) error { panic("writer") }})
}
