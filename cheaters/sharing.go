package cheaters

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/sss/sss/shamir"
)

// A Sharing is the [Scenario] of real shares. Each trial makes up a secret of 32
// letters and digits, deals it, picks the cheaters at random, and gives what all
// holders send to a [shamir.Collector].
type Sharing struct {
	Scheme shamir.Scheme
	// Strategy is given the cheaters' whole shares, since they know them.
	Strategy Strategy
	// Whole makes holders send whole shares. Otherwise they send traces, and the
	// cheaters the traces of their lies.
	Whole bool
	// NoExpect keeps the true fingerprint from whoever recovers.
	NoExpect bool
	// Budget is as in [shamir.Collector].
	Budget int64
}

const secretSize = 32

func (s Sharing) holders() (int, error) {
	switch builtin, isBuiltin := s.Strategy.(Builtin); {
	case s.Strategy == nil:
		return 0, errors.New("a Sharing needs a Strategy")
	case isBuiltin && builtin.Validate() != nil:
		return 0, builtin.Validate()
	case builtin == Rest && !s.Whole:
		return 0, fmt.Errorf("%w: a trace has no rest to falsify; send whole shares", ErrInapplicable)
	}
	return s.Scheme.Holders, s.Scheme.Validate()
}

func (s Sharing) download(cheaters int) (bits, classical int) {
	const traceBits = 8
	shareBits := traceBits * cmp.Or(s.Scheme.Parts, shamir.DefaultParts)
	if bits = s.Scheme.Holders * traceBits; s.Whole {
		bits = s.Scheme.Holders * shareBits
	}
	return bits, (s.Scheme.Threshold + 2*cheaters) * shareBits
}

// A message is what one holder hands in.
type message struct {
	from int
	shamir.Share
}

func (s Sharing) play(ctx context.Context, rng *rand.Rand, cheaters int) (*Trial, error) {
	secret, dealt, err := s.Scheme.Sample(rng.Uint64(), secretSize)
	if err != nil {
		return nil, err
	}
	arrival := rng.Perm(len(dealt)) // the cheaters come first
	slices.Sort(arrival[:cheaters])
	told, err := s.conspire(rng, dealt, arrival[:cheaters])
	if err != nil {
		return nil, fmt.Errorf("strategy %s: %w", s.Strategy.Name(), err)
	}

	t := &Trial{Secret: string(secret)}
	sent, wholes := make([]message, len(dealt)), make([]message, len(dealt))
	for i, truth := range dealt {
		sent[i], wholes[i] = message{i + 1, told[i]}, message{arrival[i] + 1, told[arrival[i]]}
		if !s.Whole {
			sent[i].Share, truth = told[i].Trace(), truth.Trace()
		}
		if !sameShare(sent[i].Share, truth) {
			t.Liars = append(t.Liars, i+1)
		}
	}

	bare, err := newBareCode(secret, dealt)
	if err != nil {
		return nil, err
	}
	if t.Plain, t.Trusted, err = bare.interpolate(t, wholes); err != nil {
		return nil, err
	}
	if t.Bare, err = bare.decode(t, sent, s.Whole); err != nil {
		return nil, err
	}
	return t, s.recover(ctx, t, dealt[0].Set().Fingerprint, sent)
}

// conspire returns all the shares, with lies in the cheaters' places.
func (s Sharing) conspire(rng *rand.Rand, dealt []shamir.Share, cheaters []int) ([]shamir.Share, error) {
	if len(cheaters) == 0 {
		return dealt, nil
	}
	own := make([]shamir.Share, len(cheaters))
	for n, i := range cheaters {
		own[n] = dealt[i]
	}
	lies, err := s.Strategy.Forge(rng, own)
	switch {
	case err != nil:
		return nil, err
	case len(lies) != len(cheaters):
		return nil, fmt.Errorf("it must return one lie for each share, but returned %d for %d", len(lies), len(cheaters))
	case slices.ContainsFunc(lies, shamir.Share.IsZero):
		return nil, errors.New("it returned an empty share: build lies with shamir.NewShare")
	case slices.ContainsFunc(dealt, shamir.Share.IsZero):
		return nil, errors.New("it must leave the true shares as they are, but cleared one")
	}
	told := slices.Clone(dealt)
	for n, i := range cheaters {
		told[i] = lies[n]
	}
	return told, nil
}

func sameShare(a, b shamir.Share) bool {
	if a.Set() != b.Set() || a.Holder() != b.Holder() || a.Kind() != b.Kind() {
		return false
	}
	return slices.EqualFunc(partsOf(a), partsOf(b), bytes.Equal)
}

// recover runs the real recovery, and completes t.
func (s Sharing) recover(ctx context.Context, t *Trial, fingerprint shamir.Fingerprint, sent []message) error {
	collector := shamir.Collector{Budget: s.Budget}
	if !s.NoExpect {
		collector.Expect = fingerprint
	}
	senders := map[string]int{}
	for _, m := range sent {
		source := fmt.Sprint("holder ", m.from)
		senders[source] = m.from
		if err := collector.Add(shamir.Contribution{Source: source, Share: m.Share}); err != nil {
			return err
		}
	}
	secret, report, err := collector.Recover(ctx)
	var named []int
	for _, f := range report.With(shamir.Wrong, shamir.Foreign) {
		named = append(named, senders[f.Source])
	}
	t.Report = report
	switch {
	case errors.Is(err, shamir.ErrTooFew), errors.Is(err, shamir.ErrSeveralSets), errors.Is(err, shamir.ErrNoMatch):
		t.Result = t.refusal(named)
		return nil
	case err != nil:
		return err
	}
	returned, err := secret.Bytes(ctx)
	t.Result = t.answer(string(returned), named)
	return err
}
