package cheaters

import (
	"io"
	"math/rand/v2"

	"github.com/sss/sss/shamir"
)

// The strategies in this file need no algebra.

func forgeRandom(rng *rand.Rand, _ shamir.Set, own []shamir.Share) ([]shamir.Share, error) {
	return rebuild(own, shamir.Share.Holder, func(int, int) io.ReaderAt { return noise(rng.Uint64()) })
}

func forgeBitFlip(rng *rand.Rand, _ shamir.Set, own []shamir.Share) ([]shamir.Share, error) {
	return rebuild(own, shamir.Share.Holder, func(i, j int) io.ReaderAt {
		if j > 0 {
			return own[i].Part(j)
		}
		return flipped{own[i].Part(0), rng.Int64N(own[i].Part(0).Size()), 1 << rng.IntN(8)}
	})
}

// forgeImpersonation hands in the liars' own bytes under honest holders' numbers,
// or under each other's if nobody is honest. Under a rule, they repeat their leaves to fill a longer share.
func forgeImpersonation(rng *rand.Rand, set shamir.Set, own []shamir.Share) ([]shamir.Share, error) {
	victims, next := outsiders(rng, set, own), 0
	for len(victims) > 0 && int(victims[len(victims)-1]) > set.Holders {
		victims = victims[:len(victims)-1]
	}
	claim := func(s shamir.Share) int {
		if next++; len(victims) > 0 {
			return int(victims[next%len(victims)])
		}
		return s.Holder()%set.Holders + 1
	}
	return rebuild(own, claim, func(i, j int) io.ReaderAt { return repeated{own[i].Part(j)} })
}

func forgeForeign(rng *rand.Rand, set shamir.Set, own []shamir.Share) ([]shamir.Share, error) {
	_, size := set.SecretSize()
	_, theirs, err := set.Sample(rng.Uint64(), int(min(size, shamir.MaxTextSecret)))
	if err != nil {
		return nil, err
	}
	lies := make([]shamir.Share, len(own))
	for i, s := range own {
		if lies[i] = theirs[(s.Holder()-1)%set.Holders]; s.Kind() == shamir.KindTrace {
			lies[i] = lies[i].Trace()
		}
	}
	return lies, nil
}

// relabel returns the same bytes as shares or traces of another set.
func relabel(own []shamir.Share, set shamir.Set) ([]shamir.Share, error) {
	lies := make([]shamir.Share, len(own))
	for i, s := range own {
		var parts []io.ReaderAt
		for j := 0; s.Part(j).Size() > 0; j++ {
			parts = append(parts, s.Part(j))
		}
		lie, err := shamir.NewShare(set, s.Holder(), parts...)
		if err != nil {
			return nil, err
		}
		lies[i] = lie
	}
	return lies, nil
}

// rebuild returns shares of the same set and kind as own, in which part j of the
// i-th is part(i, j).
func rebuild(own []shamir.Share, holder func(shamir.Share) int, part func(i, j int) io.ReaderAt) ([]shamir.Share, error) {
	lies := make([]shamir.Share, len(own))
	for i, s := range own {
		parts := make([]io.ReaderAt, s.Set().Parts)
		if s.Kind() == shamir.KindTrace {
			parts = parts[:1]
		}
		for j := range parts {
			parts[j] = part(i, j)
		}
		var err error
		if lies[i], err = shamir.NewShare(s.Set(), holder(s), parts...); err != nil {
			return nil, err
		}
	}
	return lies, nil
}

// outsiders returns the holder numbers that are not the liars': those that were
// dealt in random order, then the others.
func outsiders(rng *rand.Rand, set shamir.Set, own []shamir.Share) []byte {
	var lying [shamir.MaxHolders + 1]bool
	for _, s := range own {
		lying[s.Holder()] = true
	}
	order := rng.Perm(set.Holders)
	for i := set.Holders; i < shamir.MaxHolders; i++ {
		order = append(order, i)
	}
	var numbers []byte
	for _, i := range order {
		if !lying[i+1] {
			numbers = append(numbers, byte(i+1))
		}
	}
	return numbers
}
