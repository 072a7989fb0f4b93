package cheaters

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"
)

// A Scenario is what a [Simulator] plays: a [Sharing] or a [Repair].
type Scenario interface {
	// holders returns how many are asked, or why the scenario cannot be played.
	holders() (int, error)
	// download returns the bits that move for each symbol of the secret, and those
	// that decoding whole symbols would take against that many cheaters.
	download(cheaters int) (bits, classical int)
	play(ctx context.Context, rng *rand.Rand, cheaters int) (*Trial, error)
}

// A Simulator plays a [Scenario] many times, on all cores. A trial depends only on
// the scenario, the seed, the number of cheaters and its own index, so results are
// the same on every machine.
type Simulator struct {
	// Trials is how many to play for each number of cheaters: at least 1.
	Trials int
	Seed   uint64
	// Progress, if not nil, is called after each trial, one call at a time.
	Progress func(done, total int64)
}

// Trial plays just one of the trials that [Simulator.Run] would, counting from 0,
// and returns its whole story.
func (s Simulator) Trial(ctx context.Context, scenario Scenario, cheaters, index int) (*Trial, error) {
	if err := check(scenario, cheaters); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	trial, err := scenario.play(ctx, seeded(s.Seed, uint64(cheaters), uint64(index)), cheaters)
	if err != nil {
		return nil, err
	}
	trial.Bits, trial.ClassicalBits = scenario.download(cheaters)
	return trial, nil
}

// seeded returns the randomness of a trial, from up to four words.
func seeded(words ...uint64) *rand.Rand {
	var key [32]byte
	for i, word := range words {
		binary.LittleEndian.PutUint64(key[8*i:], word)
	}
	return rand.New(rand.NewChaCha8(key))
}

func check(scenario Scenario, cheaters int) error {
	if scenario == nil {
		return errors.New("there is no scenario to play")
	}
	n, err := scenario.holders()
	if err == nil && (cheaters < 0 || cheaters > n) {
		err = fmt.Errorf("there cannot be %d liars among %d holders: use 0 to %d", cheaters, n, n)
	}
	return err
}

// Run counts how the trials end when that many holders cheat.
func (s Simulator) Run(ctx context.Context, scenario Scenario, cheaters int) (Tally, error) {
	tallies, err := s.Sweep(ctx, scenario, []int{cheaters})
	if err != nil {
		return Tally{}, err
	}
	return tallies[0], nil
}

// Sweep is [Simulator.Run] for each of the numbers of cheaters.
func (s Simulator) Sweep(ctx context.Context, scenario Scenario, cheaters []int) ([]Tally, error) {
	if s.Trials < 1 {
		return nil, fmt.Errorf("there cannot be %d trials: use 1 or more", s.Trials)
	}
	tallies := make([]Tally, len(cheaters))
	for i, e := range cheaters {
		if err := check(scenario, e); err != nil {
			return nil, err
		}
		tallies[i].Cheaters = e
		tallies[i].Bits, tallies[i].ClassicalBits = scenario.download(e)
	}

	// Jobs go round the tallies, so that slow ones are spread over the run. A failure
	// stops only later jobs, so that the error too is the same on every machine.
	var (
		mu         sync.Mutex
		wg         sync.WaitGroup
		next, done int64
		failure    error
	)
	points := int64(len(tallies))
	total := points * int64(s.Trials)
	end := total
	for range min(int64(runtime.GOMAXPROCS(0)), total) {
		wg.Go(func() {
			mu.Lock()
			defer mu.Unlock()
			for next < end {
				job := next
				next++
				mu.Unlock()
				trial, err := s.Trial(ctx, scenario, cheaters[job%points], int(job/points))
				mu.Lock()
				if err == nil {
					tallies[job%points].add(trial)
					if done++; s.Progress != nil {
						s.Progress(done, total)
					}
				} else if job < end {
					end, failure = job, err
				}
			}
		})
	}
	if wg.Wait(); failure != nil {
		return nil, failure
	}
	return tallies, nil
}
