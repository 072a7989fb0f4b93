package gfshare

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sss/sss/internal/math/gf256"
)

func TestConvertIsAnIsomorphism(t *testing.T) {
	image := make([]byte, 256+3) // whole words, and a tail
	for i := range image {
		image[i] = byte(i)
	}
	convert(image)
	for a := range 256 {
		for b := range 256 {
			product := 0
			for bit := 7; bit >= 0; bit-- {
				product = product<<1 ^ product>>7*0x11D ^ b>>bit&1*a
			}
			if image[product] != gf256.Mul(image[a], image[b]) || image[a^b] != image[a]^image[b] {
				t.Fatalf("not at %#x and %#x", a, b)
			}
		}
		if image[image[a]] != byte(a) || a < 3 && image[256+a] != image[a] {
			t.Fatalf("%#x does not come back", a)
		}
	}
}

func FuzzParseName(f *testing.F) {
	for _, seed := range []string{"a.001", "dir/a.tar.255", "a.000", "a.256", "a.1", "a.+01", "a.0x1", ".007", "a.001/"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, path string) {
		stem, x, ok := parseName(path)
		want := false
		for n := range 256 {
			want = want || strings.HasSuffix(path, fmt.Sprintf(".%03d", n))
		}
		if ok != want || ok && !strings.HasSuffix(path, fmt.Sprintf("%s.%03d", stem, x)) {
			t.Errorf("%q, %d, %v", stem, x, ok)
		}
	})
}
