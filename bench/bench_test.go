package bench

import (
	"bytes"
	"fmt"
	"testing"
)

// An entry is a library, and how many of its shares it is given.
type entry struct {
	name string
	library
	n int
}

func honest() []entry {
	return []entry{
		{"sss", &sssLibrary{holders: holders}, threshold},
		{"vault", &vaultLibrary{}, threshold},
		{"circl", &circlLibrary{}, threshold},
		{"infectious", &infectiousLibrary{}, threshold},
		{"sss-traces", &sssLibrary{holders: holders, traces: true}, threshold + 1},
	}
}

// correcting has the fewest shares from which a false one is decoded away.
func correcting() []entry {
	return []entry{
		{"sss", &sssLibrary{holders: holders}, holders},
		{"infectious", &infectiousLibrary{}, holders},
		{"sss-traces", &sssLibrary{holders: holders + 1, traces: true}, holders + 1},
	}
}

// newSecret returns seeded bytes, of which each 32 are also a scalar for circl.
func newSecret(size int) []byte {
	secret := make([]byte, size)
	seeded(0).Read(secret)
	for i := scalarSize - 1; i < size; i += scalarSize {
		secret[i] &= 0x0F
	}
	return secret
}

func must(tb testing.TB, err error) {
	if err != nil {
		tb.Fatal(err)
	}
}

func (e entry) recovers(tb testing.TB, secret []byte) {
	if got, err := e.combine(e.n); err != nil || !bytes.Equal(got, secret) {
		tb.Fatalf("%s did not recover the secret: %v", e.name, err)
	}
}

// each runs a benchmark for every size and entry, named for benchstat's -col /lib.
func each(b *testing.B, entries []entry, run func(b *testing.B, e entry, secret []byte)) {
	for _, size := range []int{32, 1 << 10, 64 << 10, 1 << 20} {
		secret := newSecret(size)
		for _, e := range entries {
			b.Run(fmt.Sprintf("bytes=%d/lib=%s", size, e.name), func(b *testing.B) {
				b.SetBytes(int64(size))
				b.ReportAllocs()
				run(b, e, secret)
			})
		}
	}
}

func BenchmarkSplit(b *testing.B) {
	each(b, honest()[:4], func(b *testing.B, e entry, secret []byte) {
		for b.Loop() {
			must(b, e.split(secret))
		}
		e.recovers(b, secret)
	})
}

func BenchmarkRecover(b *testing.B) {
	each(b, honest(), func(b *testing.B, e entry, secret []byte) {
		must(b, e.split(secret))
		for b.Loop() {
			e.recovers(b, secret)
		}
	})
}

func BenchmarkCorrect(b *testing.B) {
	each(b, correcting(), func(b *testing.B, e entry, secret []byte) {
		must(b, e.split(secret))
		must(b, e.library.(corrector).falsify())
		for b.Loop() {
			e.recovers(b, secret)
		}
	})
}

func TestEveryLibraryRecovers(t *testing.T) {
	secret := newSecret(96)
	for _, e := range honest() {
		must(t, e.split(secret))
		e.recovers(t, secret)
	}
}

// The false share must be there on every turn of a benchmark's loop.
func TestCorrectionIsNeededEveryTime(t *testing.T) {
	secret := newSecret(96)
	for _, e := range correcting() {
		must(t, e.split(secret))
		must(t, e.library.(corrector).falsify())
		e.recovers(t, secret)
		switch l := e.library.(type) {
		case *sssLibrary:
			l.shares = l.shares[:e.n-2]
		case *infectiousLibrary:
			l.shares = l.shares[:e.n-2]
		}
		if got, _ := e.combine(e.n - 2); bytes.Equal(got, secret) {
			t.Errorf("%s: the first share is true", e.name)
		}
	}
}
