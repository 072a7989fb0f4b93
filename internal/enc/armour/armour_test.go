package armour

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

const spelled = "023456789abcdefghjkmnopqrtuvwxyz"

func TestAlphabet(t *testing.T) {
	for c := range 256 {
		v, found := value(byte(c))
		want := strings.IndexByte(spelled, byte(c))
		if (found == 1) != (want >= 0) || want >= 0 && (int(v) != want || character(v) != byte(c)) {
			t.Errorf("%q reads as %d, found %d", byte(c), v, found)
		}
	}
}

// With no s and nothing like a 1 in the alphabet, only the markers could spell
// the mark of a share.
func TestArmourNeverLooksLikeAShare(t *testing.T) {
	if len(spelled) != 32 || strings.ContainsAny(spelled, "s1il") {
		t.Errorf("alphabet %q", spelled)
	}
	mark := regexp.MustCompile(`(?i)(s[^0-9a-z]*){3}[1il]`)
	if !mark.MatchString("S-s\ns L") {
		t.Fatal("the pattern misses a mark")
	}
	for _, kind := range Kinds {
		k := kind.Name
		if text := Text(k, slices.Repeat(Digest(k, nil), 150)); mark.Match(slices.Concat([]byte("sss"), text, []byte("1"))) {
			t.Errorf("a %s holds the mark of a share", k)
		}
	}
}
