package cheaters

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/sss/sss/shamir"
)

// A Dealer is a way for whoever splits the secret to cheat. Its manifest lists just what it
// hands out.
type Dealer string

// The cheating dealers.
const (
	// Inconsistent gives one holder a share that is off the others' polynomial. Under a rule one
	// leaf is off, which is [ErrInapplicable] if every gate needs all its children.
	Inconsistent Dealer = "inconsistent"
	// FalseFingerprint deals shares that pass the proof of dealing, under a fingerprint
	// that they do not match.
	FalseFingerprint Dealer = "fingerprint"
	// Framing deals shares that pass the proof of dealing and match the fingerprint, but
	// keeps back the rests that the secret has the digest of. Once k−1 accomplices hand
	// those in, every other holder's rest looks false. Under a rule it deals the true payload
	// with coins that are not derived from it, so that honest shares look false with no accomplice.
	Framing Dealer = "frame"
)

// Dealers lists the cheating dealers.
func Dealers() []Dealer { return []Dealer{Inconsistent, FalseFingerprint, Framing} }

// Description says in a line what the dealer does. It is empty if d is none of [Dealers].
func (d Dealer) Description() string {
	description, _ := d.lookUp()
	return description
}

func (d Dealer) lookUp() (description string, _ forger) {
	switch d {
	case Inconsistent:
		return "give one holder a share that does not fit", dealInconsistent
	case FalseFingerprint:
		return "put a false fingerprint on all shares", dealFalseFingerprint
	case Framing:
		return "deal false rests, and slip accomplices the true ones", dealFraming
	}
	return "", nil
}

// Deal turns all n whole shares of an honest text set, in order, into those that d hands out,
// and their manifest. The accomplices of [Framing] hand in their honest shares instead.
func (d Dealer) Deal(rng *rand.Rand, honest []shamir.Share) ([]shamir.Share, *shamir.Manifest, error) {
	_, deal := d.lookUp()
	switch {
	case deal == nil:
		return nil, nil, fmt.Errorf("there is no dealer %q: use one of %q", string(d), Dealers())
	case rng == nil:
		return nil, nil, errors.New("dealing needs a source of randomness")
	case !isWholeSet(honest):
		return nil, nil, errors.New("a dealer needs all the whole shares of one set, in order")
	}
	dealt, err := deal(rng, honest[0].Set(), honest)
	if err != nil {
		return nil, nil, err
	}
	m, err := FalseManifest(dealt[0].Set(), dealt...)
	if err != nil {
		return nil, nil, err
	}
	return dealt, m, nil
}

func isWholeSet(shares []shamir.Share) bool {
	for i, s := range shares {
		if s.IsZero() || s.Set() != shares[0].Set() || s.Holder() != i+1 || s.Kind() != shamir.KindShare {
			return false
		}
	}
	return len(shares) > 0 && len(shares) == shares[0].Set().Holders
}

func dealInconsistent(rng *rand.Rand, set shamir.Set, honest []shamir.Share) ([]shamir.Share, error) {
	if set.Rule != "" {
		return dealInconsistentUnderRule(rng, set, honest)
	}
	victim := rng.IntN(len(honest))
	misfit, err := forgeRandom(rng, set, honest[victim:victim+1])
	return slices.Concat(honest[:victim], misfit, honest[victim+1:]), err
}

func dealFalseFingerprint(rng *rand.Rand, set shamir.Set, honest []shamir.Share) ([]shamir.Share, error) {
	noise(rng.Uint64()).ReadAt(set.Fingerprint[:], 0)
	return relabel(honest, set)
}

// dealFraming deals f + h, where h(0) and the traces of h are zero, as in forgeRest.
func dealFraming(rng *rand.Rand, set shamir.Set, honest []shamir.Share) ([]shamir.Share, error) {
	if set.Rule != "" {
		return dealUnderivedCoins(rng, set, honest)
	}
	m, err := newMove(rng, set, honest)
	if err != nil {
		return nil, err
	}
	return m.apply(1, 0)
}
