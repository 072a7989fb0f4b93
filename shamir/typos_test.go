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
