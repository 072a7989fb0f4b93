// Package cheaters has ways for shareholders and dealers to lie, and a simulator that runs
// them against the real recovery.
//
// A [Strategy] sees only the liars' own shares, and [FalseManifest] only what it is given, so
// they can do nothing that a real liar could not. A [Dealer] cheats with all the shares.
//
// A [Simulator] plays a [Scenario]: a [Sharing], which deals real shares and lets any
// Strategy lie about them, or a [Repair] in the paper's full-length code. Beside the
// real result it computes what the decoder alone, and plain Shamir, would have returned.
package cheaters

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/sss/sss/shamir"
)

// A Strategy is a way to lie. To write one, read the true parts with
// [shamir.Share.Part] and build the false share with [shamir.NewShare].
type Strategy interface {
	// Name is a word for reports.
	Name() string
	// Forge returns one lie for each of the colluders' own shares or traces, in
	// order. It takes all its randomness from rng, leaves own as it is, and may be
	// called from several goroutines at once.
	Forge(rng *rand.Rand, own []shamir.Share) ([]shamir.Share, error)
}

// ErrInapplicable means that a strategy has no lie to tell with what it was given.
var ErrInapplicable = errors.New("the strategy does not apply")

// A Builtin is one of this package's strategies. Its lies have valid checksums,
// are of the same kind as the truth, and are as sensitive as it is.
type Builtin string

// The built-in strategies. All but Foreign keep the true fingerprint.
const (
	Random      Builtin = "random"
	BitFlip     Builtin = "bitflip"
	Shift       Builtin = "shift"
	Frame       Builtin = "frame"
	Rest        Builtin = "rest"
	Impersonate Builtin = "impersonate"
	Foreign     Builtin = "foreign"
)

// These built-in strategies are for a set with a rule, and are [ErrInapplicable] to any other. All
// those above apply under a rule too. With Shift, the liars under a gate then hand in a sharing of
// another value, and with Frame their errors cancel.
const (
	Leaves    Builtin = "leaves"
	OtherRule Builtin = "other-rule"
)

// Builtins lists the built-in strategies that apply to every set.
func Builtins() []Builtin {
	return []Builtin{Random, BitFlip, Shift, Frame, Rest, Impersonate, Foreign}
}

// Name implements [Strategy].
func (b Builtin) Name() string { return string(b) }

// Description says in a line what the liars do.
func (b Builtin) Description() string {
	description, _ := b.lookUp()
	return description
}

// Validate returns an error that lists the built-in strategies, if b is none.
func (b Builtin) Validate() error {
	if _, forge := b.lookUp(); forge != nil {
		return nil
	}
	var names []string
	for _, known := range Builtins() {
		names = append(names, known.Name())
	}
	return fmt.Errorf("there is no strategy %q: use one of %s", string(b), strings.Join(names, ", "))
}

// A forger lies for shares that are all of one set.
type forger func(rng *rand.Rand, set shamir.Set, own []shamir.Share) ([]shamir.Share, error)

func (b Builtin) lookUp() (description string, _ forger) {
	switch b {
	case Random:
		return "send random bytes", forgeRandom
	case BitFlip:
		return "flip one bit of the trace", forgeBitFlip
	case Shift:
		return "agree on another codeword, hence another secret", forgeShift
	case Frame:
		return "keep the secret but move the polynomial, so that the honest would look wrong", forgeFrame
	case Rest:
		return "send the true trace with a false rest", forgeRest
	case Impersonate:
		return "claim another holder's number", forgeImpersonation
	case Foreign:
		return "send shares of a set of their own", forgeForeign
	case Leaves:
		return "send a share that is true in only some of its leaves", forgeLeaves
	case OtherRule:
		return "claim another rule under the true fingerprint", forgeOtherRule
	}
	return "", nil
}

// Forge implements [Strategy]. Shares of one set collude. Lies about a large share
// are computed as they are read, so the truth must stay open meanwhile.
func (b Builtin) Forge(rng *rand.Rand, own []shamir.Share) ([]shamir.Share, error) {
	lies, err := b.forge(rng, own)
	if err != nil {
		return nil, err
	}
	if err := checkAllLie(own, lies); err != nil {
		shamir.Shares(lies).Clear()
		return nil, err
	}
	return lies, nil
}

// forge is [Builtin.Forge], except that a liar who has no lie to tell gets a copy of the truth.
func (b Builtin) forge(rng *rand.Rand, own []shamir.Share) ([]shamir.Share, error) {
	if err := b.Validate(); err != nil {
		return nil, err
	}
	if rng == nil {
		return nil, errors.New("forging needs a source of randomness")
	}
	var sets []shamir.Set
	members := map[shamir.Set][]shamir.Share{}
	for i, s := range own {
		if s.IsZero() {
			return nil, fmt.Errorf("share %d is empty", i)
		}
		if members[s.Set()] == nil {
			sets = append(sets, s.Set())
		}
		members[s.Set()] = append(members[s.Set()], s)
	}
	_, forge := b.lookUp()
	for _, set := range sets {
		var err error
		if members[set], err = forge(rng, set, members[set]); err != nil {
			return nil, err
		}
	}
	lies := make([]shamir.Share, len(own))
	for i, s := range own {
		lies[i], members[s.Set()] = members[s.Set()][0], members[s.Set()][1:]
	}
	return lies, nil
}
