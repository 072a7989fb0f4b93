package find

import (
	"math/rand/v2"
	"strings"
	"testing"
)

const bech32Alphabet = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"

var typos = []string{WrongChar, MissingChar, ExtraChar, SwappedChars, UnreadableChar}

// mistype makes a typo at index i. It may change nothing, if it swaps equals.
func mistype(rng *rand.Rand, s string, typo string, i int) string {
	others := strings.ReplaceAll(bech32Alphabet, s[i:i+1], "")
	if s[i] == '1' {
		others = strings.ReplaceAll(others, "l", "") // which reads as the same
	}
	other := string(others[rng.IntN(len(others))])
	switch {
	case typo == WrongChar:
		return s[:i] + other + s[i+1:]
	case typo == MissingChar:
		return s[:i] + s[i+1:]
	case typo == ExtraChar:
		return s[:i] + other + s[i:]
	case typo == UnreadableChar:
		return s[:i] + "?" + s[i+1:]
	case i+1 < len(s):
		return s[:i] + s[i+1:i+2] + s[i:i+1] + s[i+2:]
	}
	return s
}

func TestEverySingleTypoIsMended(t *testing.T) {
	t.Parallel()
	rng := seeded(1)
	for seed := range uint64(6) {
		shares := sample(scheme(3, 5, 2), seed, 32)
		for _, want := range []string{textOf(shares[seed%5]), textOf(shares[seed%5].Trace())} {
			for i := range want {
				for _, typo := range typos {
					typed := mistype(rng, want, typo, i)
					mends := mendsTo(t, typed, want)
					// In a run of equal characters, and next to the colon, the place is moot.
					near := want[max(0, i-2):min(len(want), i+3)]
					if t.Failed() || strings.Contains(near, ":") || i < 6 || typed == want {
						continue
					}
					if len(mends) != 1 || mends[0].Typo != typo || mends[0].Position < i-2 || mends[0].Position > i+2 ||
						typo != MissingChar && typo != ExtraChar && mends[0].Position != i+1 {
						t.Errorf("%s at %d was reported as %v", typo, i+1, mends)
					}
				}
			}
		}
	}
}

func TestATypoInEachHalfIsMended(t *testing.T) {
	t.Parallel()
	rng := seeded(2)
	forms := []string{"upper case", "spaces", "label", "wrapped", "card", "two lines", "message", "b for 6"}
	for n := range 6 * 192 { // 192 rounds have every combination of parts, size and form
		shares := sample(scheme(2, 3, 2+n%3), uint64(n), 1+n%64)
		trace, rest := halvesOf(shares[n%3])
		typed := mistype(rng, trace, typos[rng.IntN(4)], rng.IntN(len(trace))) + ":" +
			mistype(rng, rest, typos[rng.IntN(4)], rng.IntN(len(rest)))
		mendsTo(t, shareForms[forms[n%len(forms)]](typed), textOf(shares[n%3]))
	}
}

func TestThreeUnreadableCharactersAreFilledIn(t *testing.T) {
	t.Parallel()
	rng := seeded(3)
	for n := range 2000 {
		shares := sample(scheme(2, 3, 2), uint64(n), 32)
		want := textOf(shares[0])
		typed := []byte(want)
		holes := rng.Perm(len(want))[:3]
		if start := rng.IntN(len(want) - 2); n%2 == 0 { // a blot
			holes = []int{start, start + 1, start + 2}
		}
		for _, i := range holes {
			typed[i] = '?'
		}
		if mends := mendsTo(t, string(typed), want); len(mends) != 3 && strings.Contains(string(typed), ":") {
			t.Errorf("%s: mends %v", typed, mends)
		}
	}
}

func TestBMayBeSixOrEight(t *testing.T) {
	t.Parallel()
	for n := range 200 {
		shares := sample(scheme(2, 3, 2), uint64(n), 32)
		mendsTo(t, replaced("6", "b", "8", "b")(textOf(shares[0])), textOf(shares[0]))
	}
}

func TestARestOnItsOwnIsMended(t *testing.T) {
	t.Parallel()
	rng := seeded(5)
	share := sample(scheme(2, 2, 2), 1, 32)[0]
	trace, rest := halvesOf(share)
	for i := range rest {
		for _, typo := range typos {
			typed := "The rest: " + shareForms["spaces"](mistype(rng, rest, typo, i))
			found := joinFiles(trace, typed).Items
			if len(found) != 1 || found[0].Err != nil || textOf(found[0].Share) != textOf(share) {
				t.Fatalf("%s: %+v", typed, found)
			}
		}
	}
}
