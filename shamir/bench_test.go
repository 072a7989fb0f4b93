package shamir_test

import (
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

func BenchmarkSplit(b *testing.B) {
	secret := randomBytes(1, 32)
	for b.Loop() {
		must(shamir.Split(secret, 3, 5))
	}
}

func BenchmarkRecover(b *testing.B) {
	_, five := sample(scheme(3, 5, 2), 1, 32)
	_, twenty := sample(scheme(9, 20, 2), 1, 32)
	_, long := sample(scheme(9, 20, 2), 1, 4096)
	_, longest := sample(scheme(9, 20, 2), 1, shamir.MaxTextSecret)
	_, eighths := sample(scheme(9, 20, 8), 1, 32)
	_, ten := sample(scheme(10, 20, 2), 1, 32)
	_, most := sample(scheme(128, 255, 2), 1, 32)
	for _, bc := range []struct {
		name string
		pile shamir.Shares
	}{
		{"3-shares", five[2:]},
		{"5-shares", five},
		{"4-traces", traces(five[1:]...)},
		{"5-traces-1-liar", lie(cheaters.Random, traces(five...), 0)},
		// The liars come first, so that the one true subset is the last to be tried.
		{"20-traces-10-liars", lie(cheaters.Shift, traces(twenty...), upTo(10)...)},
		{"20-traces-10-liars-4KiB", lie(cheaters.Shift, traces(long...), upTo(10)...)},
		{"20-traces-10-liars-64KiB", lie(cheaters.Shift, traces(longest...), upTo(10)...)},
		{"20-shares-10-liars", lie(cheaters.Shift, ten, upTo(10)...)},
		{"20-shares-11-liars-8-parts", lie(cheaters.Shift, eighths, upTo(11)...)},
		{"20-shares-11-false-rests", lie(cheaters.Rest, ten, upTo(11)...)},
		{"255-traces-63-liars", lie(cheaters.Shift, traces(most...), upTo(63)...)},
	} {
		b.Run(bc.name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := shamir.Recover(b.Context(), bc.pile...); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
