package card

import (
	"bytes"
	"crypto/sha256"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/shamir"
)

// The constants and the example are read off the page, and held against the real engine.
func TestBackIsTrue(t *testing.T) {
	for parts := 2; parts <= 8; parts++ {
		_, cards := deal(t, shamir.Scheme{Threshold: 2, Holders: 2, Parts: parts}, 9)
		_, back, _ := strings.Cut(string(must(Page(cards[0], usual))), "<section>")
		if _, other, _ := strings.Cut(string(must(Page(cards[1], Labels{}))), "<section>"); other != back {
			t.Fatal("the back depends on the share or its labels")
		}
		printed := func(after string) [][]byte { return printedAfter(back, after) }
		check := func(what string, got, want []byte) {
			if !bytes.Equal(got, want) {
				t.Errorf("%d parts, %s: %x, want %x", parts, what, got, want)
			}
		}
		secret, shares, _ := shamir.Scheme{Threshold: 2, Holders: 5, Parts: parts}.Sample(1, 8)
		set, payload, traces := shares[0].Set(), printed("payload =")[0], printed("T =")[0]
		twice := func(b []byte) []byte { h := sha256.Sum256(b); h = sha256.Sum256(h[:]); return h[:] }
		sum := sha256.Sum256(slices.Concat([]byte("sss set\x00"), printed("params =")[0], twice(payload), twice(traces)))
		check("fingerprint", sum[:16], set.Fingerprint[:])
		check("secret", bytes.TrimRight(payload[16*(parts-1):len(payload)-16], "\x00"), append(secret, 0x80))

		f, dual, e := field(printed("is the symbol")[0]), printed(`d\[\d\] =`), printed("bytes e =")[0]
		for j, power := 0, f.symbol(1); j < parts; j, power = j+1, f.mul(power, f.symbol(0, 1)) {
			got, want := f.symbol(), f.symbol()
			for l, d := range dual {
				got[l] = gf256.Dot(f.mul(power, d), e)
			}
			want[j] = 1
			check("traces with the dual basis", got, want)
		}
		y, w := printed(`y\(\d\) =`), printed(`w\(\d, 0\) =`)
		check("f(0)", f.add(f.mul(y[0], w[0]), f.mul(y[1], w[1])), payload[:parts])
		for n, i := range []byte{2, 5} {
			var want []byte
			for j := range parts {
				want = append(want, must(io.ReadAll(shares[i-1].Part(j)))...)
			}
			check("parts", slices.Concat(printed("first block =")[n][22:], printed("second block =")[n][1:]), want)
			check("trace", []byte{gf256.Dot(f.div(y[n], f.symbol(i, 1)), e)}, want[:1])
		}
	}
}
