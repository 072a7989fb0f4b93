package rs

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

// codeword returns d random points, and a codeword of dimension dim at them.
func codeword(rng *rand.Rand, d, dim, width int) (xs []byte, rows [][]byte) {
	for _, x := range rng.Perm(255)[:d] {
		xs = append(xs, byte(x+1))
	}
	rows = Rows(d, width)
	for _, row := range rows[:dim] {
		rand.NewChaCha8([32]byte{byte(rng.Uint32()), byte(rng.Uint32())}).Read(row)
	}
	Evaluate(rows[dim:], xs[dim:], xs[:dim], rows[:dim])
	return xs, rows
}

func TestEvaluate(t *testing.T) {
	// 7 + 3x, where 3·2 = 6 and 3·0x80 = 0x9b modulo 0x11B.
	got := Rows(3, 1)
	Evaluate(got, []byte{0, 0x80, 2}, []byte{1, 2}, [][]byte{{7 ^ 3}, {7 ^ 6}})
	if !bytes.Equal(bytes.Join(got, nil), []byte{7, 7 ^ 0x9b, 7 ^ 6}) {
		t.Errorf("got %x", got)
	}
}

// Each liar has a column of its own, which interleaved decoding would find easy.
// The locator must stop at its radius all the same.
func TestLocatorStopsExactlyAtItsRadius(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := range 200 {
		dim, width := 1+rng.IntN(10), []int{40, 2*Window + 5}[n%2]
		d := dim + 1 + rng.IntN(20)
		radius := (d - dim) / 2
		for _, liars := range []int{radius, radius + 1} {
			xs, rows := codeword(rng, d, dim, width)
			want, columns := rng.Perm(d)[:liars], rng.Perm(width)
			for n, i := range want {
				rows[i][columns[n]] ^= byte(1 + rng.IntN(255))
			}
			slices.Sort(want)
			l := NewLocator(xs, nil, dim)
			if ok := l.Feed(rows); ok != (liars == radius) && d-dim > 1 || ok && !slices.Equal(l.Wrong(), want) {
				t.Fatalf("d = %d, dim = %d, liars %v: ok = %v, found %v", d, dim, want, ok, l.Wrong())
			}
		}
	}
}
