package shamir_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

const alphabet = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"

var typos = []shamir.Typo{shamir.WrongChar, shamir.MissingChar, shamir.ExtraChar, shamir.SwappedChars, shamir.UnreadableChar}

// mistype makes a typo at index i. It may change nothing, if it swaps equals.
func mistype(rng *rand.Rand, s string, typo shamir.Typo, i int) string {
	others := strings.NewReplacer(s[i:i+1], "", map[bool]string{true: "l", false: "!"}[s[i] == '1'], "").Replace(alphabet)
	other := string(others[rng.IntN(len(others))])
	switch {
	case typo == shamir.WrongChar:
		return s[:i] + other + s[i+1:]
	case typo == shamir.MissingChar:
		return s[:i] + s[i+1:]
	case typo == shamir.ExtraChar:
		return s[:i] + other + s[i:]
	case typo == shamir.UnreadableChar:
		return s[:i] + "?" + s[i+1:]
	case i+1 < len(s):
		return s[:i] + s[i+1:i+2] + s[i:i+1] + s[i+2:]
	}
	return s
}

func mendsTo(t *testing.T, typed, want string) []shamir.Mend {
	t.Helper()
	found, _ := collectFiles(typed + "\n").Contributions()
	if len(found) != 1 || found[0].Err != nil || line(found[0].Share) != want {
		t.Errorf("typed %s\nmeant %s\nfound %+v", typed, want, found)
		return nil
	}
	return found[0].Mends
}

func TestEverySingleTypoIsMended(t *testing.T) {
	rng := seeded(1)
	for seed := range uint64(6) {
		_, shares := sample(scheme(3, 5, 2), seed, 32)
		for _, want := range []string{line(shares[seed%5]), line(shares[seed%5].Trace())} {
			for i := range want {
				for _, typo := range typos {
					typed := mistype(rng, want, typo, i)
					mends := mendsTo(t, typed, want)
					// In a run of equal characters, and next to the colon, the place is moot.
					if near := want[max(0, i-2):min(len(want), i+3)]; t.Failed() || strings.Contains(near, ":") || i < 6 || typed == want {
						continue
					}
					if len(mends) != 1 || mends[0].Typo != typo || mends[0].Position < i-2 || mends[0].Position > i+2 ||
						typo != shamir.MissingChar && typo != shamir.ExtraChar && mends[0].Position != i+1 {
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
		_, shares := sample(scheme(2, 3, 2+n%3), uint64(n), 1+n%64)
		trace, rest := halves(shares[n%3])
		typed := mistype(rng, trace, typos[rng.IntN(4)], rng.IntN(len(trace))) + ":" + mistype(rng, rest, typos[rng.IntN(4)], rng.IntN(len(rest)))
		mendsTo(t, shareForms[forms[n%len(forms)]](typed), line(shares[n%3]))
	}
}

func TestARestOnItsOwnIsMended(t *testing.T) {
	rng := seeded(5)
	secret, shares := sample(scheme(2, 2, 2), 1, 32)
	trace, rest := halves(shares[0])
	for i := range rest {
		for _, typo := range typos {
			recovers(t, collectFiles(trace, line(shares[1]), "The rest: "+shareForms["spaces"](mistype(rng, rest, typo, i))), secret, "good good")
		}
	}
}

func TestThreeUnreadableCharactersAreFilledIn(t *testing.T) {
	rng := seeded(3)
	for n := range 2000 {
		_, shares := sample(scheme(2, 3, 2), uint64(n), 32)
		want := line(shares[0])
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
	for n := range 200 {
		_, shares := sample(scheme(2, 3, 2), uint64(n), 32)
		mendsTo(t, replaced("6", "b", "8", "b")(line(shares[0])), line(shares[0]))
	}
}

func TestAnHonestTypistIsNeverALiar(t *testing.T) {
	rng := seeded(4)
	secret, shares := sample(scheme(2, 4, 2), 1, 32)
	seen := map[shamir.Verdict]int{}
	for range 2000 {
		typed := line(shares[0])
		for range 1 + rng.IntN(4) {
			typed = mistype(rng, typed, typos[rng.IntN(len(typos))], rng.IntN(len(typed)))
		}
		c := collectFiles(typed, line(shares[1]), line(shares[2]))
		seen[recovers(t, c, secret, "").Contributions[0].Verdict]++
	}
	if len(seen) != 2 || seen[shamir.Good] < 500 || seen[shamir.Damaged] < 500 {
		t.Errorf("verdicts %v", seen)
	}

	// A mend that leads to something false might have been a false mend.
	forged := line(lie(cheaters.Random, shares, 0)[0])
	recovers(t, collectFiles(mistype(rng, forged, shamir.WrongChar, 50), line(shares[1]), line(shares[2])), secret, "damaged good good")
}

func TestTheTraceOfADamagedRestIsUsed(t *testing.T) {
	secret, shares := sample(scheme(2, 3, 2), 1, 32)
	c := collectFiles(line(shares[0])[:130], line(shares[1])[:140]+"qqqqqqq"+line(shares[1])[147:], line(shares[2].Trace()))
	if f := recovers(t, c, secret, "damaged damaged good").Contributions[0]; f.Holder != 1 || f.Kind != shamir.KindShare {
		t.Errorf("finding %+v", f)
	}
}

func TestUnmarshalTextDoesNotMendInSilence(t *testing.T) {
	_, shares := sample(scheme(2, 3, 2), 1, 32)
	var s shamir.Share
	if err := s.UnmarshalText([]byte(mistype(seeded(1), line(shares[0]), shamir.WrongChar, 50))); !errors.Is(err, shamir.ErrDamaged) {
		t.Errorf("error %v", err)
	}
}
