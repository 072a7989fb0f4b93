package cheaters

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/bridge"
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
	// Manifest, unless empty, adds a manifest to [Trial.Result]. It changes nothing else
	// in a trial, so two runs from one seed show just the difference that it makes.
	Manifest ManifestUse
	// Dealer, unless empty, cheats too. The cheaters of [Framing] are its accomplices,
	// and need no Strategy.
	Dealer Dealer
}

// A ManifestUse is how a manifest reaches whoever recovers.
type ManifestUse string

const (
	// Carried has the honest hand in the dealer's manifest with their shares, and the
	// liars a [FalseManifest] of all their lies.
	Carried ManifestUse = "carried"
	// Trusted also makes the dealer's the [shamir.Collector.ExpectManifest], whatever
	// NoExpect says.
	Trusted ManifestUse = "trusted"
)

const secretSize = 32

func (s Sharing) holders() (int, error) {
	switch builtin, isBuiltin := s.Strategy.(Builtin); {
	case s.Manifest != "" && s.Manifest != Carried && s.Manifest != Trusted:
		return 0, fmt.Errorf("a manifest cannot be %q: use %s or %s, or leave it empty", s.Manifest, Carried, Trusted)
	case s.Dealer == Framing:
	case s.Strategy == nil:
		return 0, errors.New("a Sharing needs a Strategy")
	case isBuiltin && builtin.Validate() != nil:
		return 0, builtin.Validate()
	case builtin == Rest && !s.Whole:
		return 0, fmt.Errorf("%w: a trace has no rest to falsify; send whole shares", ErrInapplicable)
	}
	return s.scheme().Holders, s.Scheme.Validate()
}

// scheme returns a valid Scheme as it is dealt. One with a rule may leave out its holders, or be a
// plain threshold.
func (s Sharing) scheme() format.Scheme {
	return bridge.SetOf(shamir.Set{Scheme: s.Scheme}).Scheme.WithDefaults()
}

// bitsFrom returns how many bits a holder sends for each symbol of the secret.
func (s Sharing) bitsFrom(scheme format.Scheme, holder int) int {
	bits := 8 * scheme.Leaves(byte(holder))
	if s.Whole {
		bits *= scheme.Parts
	}
	return bits
}

func (s Sharing) download(cheaters int) (bits, classical int) {
	scheme := s.scheme()
	for holder := 1; holder <= scheme.Holders; holder++ {
		bits += s.bitsFrom(scheme, holder)
	}
	if scheme.HasRule() {
		return bits, 0
	}
	return bits, (scheme.Threshold + 2*cheaters) * 8 * scheme.Parts
}

// A message is what one holder hands in.
type message struct {
	from int
	shamir.Share
}

// Play is one trial in which the given holders cheat, the absent ones send nothing, and the
// others are honest. The secret and what is dealt do not depend on who does which.
func (s Sharing) Play(ctx context.Context, seed uint64, cheaters, absent []int) (*Trial, error) {
	n, err := s.holders()
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	cast := slices.Concat(cheaters, absent)
	if err := checkCast(cast, n); err != nil {
		return nil, err
	}
	arrival := slices.Clone(cheaters)
	for holder := 1; holder <= n; holder++ {
		if !slices.Contains(cast, holder) {
			arrival = append(arrival, holder)
		}
	}
	rng := seeded(seed)
	t, err := s.stage(ctx, rng, rng.Uint64(), arrival, len(cheaters))
	if err != nil {
		return nil, err
	}
	t.Bits, t.ClassicalBits = s.download(len(cheaters))
	for _, holder := range absent {
		t.Bits -= s.bitsFrom(s.scheme(), holder)
	}
	return t, nil
}

// checkCast fails unless the numbers are those of different holders among n.
func checkCast(cast []int, n int) error {
	for i, holder := range cast {
		if holder < 1 || holder > n {
			return fmt.Errorf("there is no holder %d: use 1 to %d", holder, n)
		}
		if slices.Contains(cast[:i], holder) {
			return fmt.Errorf("holder %d is given twice: each may cheat or be absent, once", holder)
		}
	}
	return nil
}

// Among returns the scenario in which the cheaters are picked from the given holders only. Under a
// rule, who lies matters more than how many do.
func (s Sharing) Among(holders ...int) Scenario { return among{s, slices.Clone(holders)} }

type among struct {
	Sharing
	suspects []int
}

func (a among) holders() (int, error) {
	n, err := a.Sharing.holders()
	if err != nil {
		return 0, err
	}
	return len(a.suspects), checkCast(a.suspects, n)
}

func (a among) play(ctx context.Context, rng *rand.Rand, cheaters int) (*Trial, error) {
	var arrival []int
	for _, i := range rng.Perm(len(a.suspects))[:cheaters] {
		arrival = append(arrival, a.suspects[i])
	}
	for _, i := range rng.Perm(a.scheme().Holders) {
		if !slices.Contains(arrival, i+1) {
			arrival = append(arrival, i+1)
		}
	}
	return a.stage(ctx, rng, rng.Uint64(), arrival, cheaters)
}

func (s Sharing) play(ctx context.Context, rng *rand.Rand, cheaters int) (*Trial, error) {
	seed, arrival := rng.Uint64(), rng.Perm(s.scheme().Holders)
	for i := range arrival {
		arrival[i]++
	}
	return s.stage(ctx, rng, seed, arrival, cheaters)
}

// stage deals from the seed, and has the holders arrive in order, the cheaters first.
func (s Sharing) stage(ctx context.Context, rng *rand.Rand, seed uint64, arrival []int, cheaters int) (*Trial, error) {
	secret, honest, err := s.Scheme.Sample(seed, secretSize)
	if err != nil {
		return nil, err
	}
	dealt, manifest, err := s.deal(ctx, rng, honest)
	if err != nil {
		return nil, err
	}
	slices.Sort(arrival[:cheaters])
	told := slices.Clone(dealt)
	if s.Dealer == Framing {
		for _, holder := range arrival[:cheaters] {
			told[holder-1] = honest[holder-1]
		}
	} else if err := s.conspire(rng, told, arrival[:cheaters]); err != nil {
		return nil, fmt.Errorf("strategy %s: %w", s.Strategy.Name(), err)
	}

	t := &Trial{Secret: string(secret)}
	var sent, wholes []message
	var lies []shamir.Share
	for _, holder := range arrival {
		m, truth := message{holder, told[holder-1]}, dealt[holder-1]
		if wholes = append(wholes, m); !s.Whole {
			m.Share, truth = m.Trace(), truth.Trace()
		}
		if sent = append(sent, m); !sameShare(m.Share, truth) {
			t.Liars, lies = append(t.Liars, holder), append(lies, told[holder-1])
		}
	}
	slices.SortFunc(sent, func(a, b message) int { return a.from - b.from })

	bare, err := newBareScheme(secret, honest)
	if err != nil {
		return nil, err
	}
	if t.Plain, t.Trusted, err = bare.interpolate(t, wholes); err != nil {
		return nil, err
	}
	if t.Bare, err = bare.decode(t, sent, s.Whole); err != nil {
		return nil, err
	}
	collector, err := s.collect(t, sent, dealt[0].Set(), manifest, lies)
	if err != nil {
		return nil, err
	}
	return t, t.recover(ctx, collector, sent)
}

// deal returns what the dealer hands out. The manifest may be nil if nobody uses it.
func (s Sharing) deal(ctx context.Context, rng *rand.Rand, honest []shamir.Share) ([]shamir.Share, *shamir.Manifest, error) {
	switch {
	case s.Dealer != "":
		return s.Dealer.Deal(rng, honest)
	case s.Manifest == "":
		return honest, nil, nil
	}
	m, err := shamir.NewManifest(ctx, honest...)
	return honest, m, err
}

// conspire puts lies in the places of the cheaters' shares.
func (s Sharing) conspire(rng *rand.Rand, shares []shamir.Share, cheaters []int) error {
	if len(cheaters) == 0 {
		return nil
	}
	own := make([]shamir.Share, len(cheaters))
	for i, holder := range cheaters {
		own[i] = shares[holder-1]
	}
	forge := s.Strategy.Forge
	if builtin, isBuiltin := s.Strategy.(Builtin); isBuiltin {
		forge = builtin.forge // A cheater who has no lie to tell does not end the run.
	}
	lies, err := forge(rng, own)
	switch {
	case err != nil:
		return err
	case len(lies) != len(cheaters):
		return fmt.Errorf("it must return one lie for each share, but returned %d for %d", len(lies), len(cheaters))
	case slices.ContainsFunc(lies, shamir.Share.IsZero):
		return errors.New("it returned an empty share: build lies with shamir.NewShare")
	case slices.ContainsFunc(shares, shamir.Share.IsZero):
		return errors.New("it must leave the true shares as they are, but cleared one")
	}
	for i, holder := range cheaters {
		shares[holder-1] = lies[i]
	}
	return nil
}

func sameShare(a, b shamir.Share) bool {
	if a.Set() != b.Set() || a.Holder() != b.Holder() || a.Kind() != b.Kind() {
		return false
	}
	return slices.EqualFunc(partsOf(a), partsOf(b), bytes.Equal)
}

// collect returns a collector that has what was sent, and knows what it may of the set.
func (s Sharing) collect(t *Trial, sent []message, set shamir.Set, manifest *shamir.Manifest, lies []shamir.Share) (*shamir.Collector, error) {
	collector := &shamir.Collector{Budget: s.Budget}
	if s.Manifest == Trusted {
		collector.ExpectManifest = manifest
	} else if !s.NoExpect {
		collector.Expect = set.Fingerprint
	}
	var forged *shamir.Manifest
	var err error
	if s.Manifest == "" {
		manifest = nil
	} else if forged, err = cover(set, lies); err != nil {
		return nil, err
	}
	for _, m := range sent {
		c := shamir.Contribution{Source: fmt.Sprint("holder ", m.from), Share: m.Share, Manifest: manifest}
		if slices.Contains(t.Liars, m.from) {
			c.Manifest = forged
		}
		if err := collector.Add(c); err != nil {
			return nil, err
		}
	}
	return collector, nil
}

// cover returns the liars' manifest, if there are any: it is of the set that the first of them
// claims, and lists all the lies that it can.
func cover(set shamir.Set, lies []shamir.Share) (*shamir.Manifest, error) {
	if len(lies) == 0 {
		return nil, nil
	} else if claimed := lies[0].Set(); claimed.TextPrefix() != "" {
		set = claimed
	}
	return FalseManifest(set, slices.DeleteFunc(lies, func(s shamir.Share) bool { return s.Set() != set || s.Holder() > set.Holders })...)
}

// recover runs the real recovery, and completes t.
func (t *Trial) recover(ctx context.Context, collector *shamir.Collector, sent []message) error {
	secret, report, err := collector.Recover(ctx)
	var named []int
	for _, f := range report.With(shamir.Wrong, shamir.Foreign) {
		named = append(named, sent[f.Index].from)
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
