package gf256

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

// eachTier runs f on every tier that this processor has.
func eachTier(t *testing.T, f func(*testing.T, tier, *arena)) {
	for k := portable; k <= fastest; k++ {
		t.Run(k.String(), func(t *testing.T) { f(t, k, newArena()) })
	}
}

// An arena hands out random rows at chosen alignments, between guard bytes.
type arena struct {
	rng    *rand.ChaCha8
	guards [][]byte
}

var guard = bytes.Repeat([]byte{0xA5}, 64)

func newArena() *arena { return &arena{rng: rand.NewChaCha8([32]byte{})} }

func (a *arena) row(n, shift int) []byte {
	b := make([]byte, (n+255)&^63)[shift%64:]
	before, row, after := b[:64], b[64:64+n], b[64+n:128+n]
	copy(before, guard)
	copy(after, guard)
	a.guards = append(a.guards, before, after)
	a.rng.Read(row)
	return row
}

func (a *arena) rows(count, n, shift int) [][]byte {
	rows := make([][]byte, count)
	for i := range rows {
		rows[i] = a.row(n, shift+7*i)
	}
	return rows
}

func (a *arena) checkGuards(t *testing.T) {
	t.Helper()
	for _, g := range a.guards {
		if !bytes.Equal(g, guard) {
			t.Fatal("a write went outside its row")
		}
	}
	a.guards = a.guards[:0]
}

func referenceMatMul(dst [][]byte, m []byte, src [][]byte, _ int) {
	for i, d := range dst {
		clear(d)
		for j, s := range src {
			for c, v := range s {
				d[c] ^= MulVarTime(m[i*len(src)+j], v)
			}
		}
	}
}

// checkMatMul holds the portable tier to the definition, and the others to the
// portable tier.
func checkMatMul(t *testing.T, k tier, a *arena, rows, sources, n, shift int) {
	t.Helper()
	m, src := a.row(rows*sources, shift), a.rows(sources, n, shift)
	got, want := a.rows(rows, n, 3*shift), a.rows(rows, n, 0)
	k.matMul(got, m, src, n)
	if k == portable {
		referenceMatMul(want, m, src, n)
	} else {
		portable.matMul(want, m, src, n)
	}
	for i := range got {
		if !bytes.Equal(got[i], want[i]) {
			t.Fatalf("%d×%d, length %d, shift %d: row %d is wrong", rows, sources, n, shift, i)
		}
	}
	a.checkGuards(t)
}

func TestMatMulLengthsAndAlignments(t *testing.T) {
	eachTier(t, func(t *testing.T, k tier, a *arena) {
		for n := 1; n <= 530; n++ {
			for shift := range 64 {
				// Any 256 lengths in a row have every pair of a shift and a length modulo 64.
				if shift == n%64 || !testing.Short() && shift%4 == n/64%4 {
					checkMatMul(t, k, a, 5, 2, n, shift)
				}
			}
		}
	})
}

func TestMatMulShapes(t *testing.T) {
	eachTier(t, func(t *testing.T, k tier, a *arena) {
		for _, n := range []int{1, 15, 21, 33, 50, 100, 300} {
			for rows := 1; rows <= 13; rows++ {
				for sources := 1; sources <= 9; sources++ {
					checkMatMul(t, k, a, rows, sources, n, rows)
				}
			}
			checkMatMul(t, k, a, 128, 135, n, 1)
			checkMatMul(t, k, a, 5, 300, n, 1)
		}
		for _, sources := range []int{1, 4, 40} {
			for _, extra := range []int{-1, 0, 1, 9, 63, 255, 257} {
				checkMatMul(t, k, a, 6, sources, 2*blockWidth(sources)+extra, 5)
			}
		}
	})
}

func TestMatMulEveryProduct(t *testing.T) {
	eachTier(t, func(t *testing.T, k tier, a *arena) {
		all := make([]byte, 256)
		for i := range all {
			all[i] = byte(i)
		}
		for _, n := range []int{32, 256} {
			dst := a.rows(256, n, 0)
			for from := 0; from < 256; from += n {
				k.matMul(dst, all, [][]byte{all[from : from+n]}, n)
				for c, row := range dst {
					for i, got := range row {
						if want := slowMul(byte(c), all[from+i]); got != want {
							t.Fatalf("%#x·%#x = %#x, want %#x", c, from+i, got, want)
						}
					}
				}
			}
		}
	})
}

func TestMatMulEmpty(t *testing.T) {
	dst := [][]byte{{1, 2}, {3, 4}}
	MatMul(dst, nil, nil)
	if got := bytes.Join(dst, nil); !bytes.Equal(got, make([]byte, 4)) {
		t.Errorf("an empty sum is %v, want zeros", got)
	}
	MatMul(nil, nil, dst)
	MatMul([][]byte{nil}, []byte{1}, [][]byte{nil})
}

func TestDot(t *testing.T) {
	eachTier(t, func(t *testing.T, k tier, a *arena) {
		for n := range 300 {
			for shift := range 8 {
				u, v := a.row(n, n+shift), a.row(n, shift)
				var want byte
				for i := range u {
					want ^= slowMul(u[i], v[i])
				}
				if got := k.dot(u, v); got != want {
					t.Fatalf("length %d: got %#x, want %#x", n, got, want)
				}
			}
		}
	})
}

func TestEqualAndIsZero(t *testing.T) {
	eachTier(t, func(t *testing.T, k tier, a *arena) {
		for n := range 400 {
			u, v, zero := a.row(n, n), a.row(n, n/64), a.row(n, 3*n)
			copy(v, u)
			clear(zero)
			if !k.equal(u, v) || !k.isZero(zero) || Equal(u, u[:n+1]) {
				t.Fatalf("length %d: wrong before any change", n)
			}
			for bit := range 8 * n {
				v[bit/8] ^= 1 << (bit % 8)
				zero[bit/8] = 1 << (bit % 8)
				if k.equal(u, v) || k.isZero(zero) {
					t.Fatalf("length %d: bit %d went unnoticed", n, bit)
				}
				v[bit/8], zero[bit/8] = u[bit/8], 0
			}
		}
	})
}

func checkInterleave(t *testing.T, a *arena, parts int, join func([]byte, [][]byte), split func([][]byte, []byte)) {
	t.Helper()
	step := 1
	if parts != 2 || testing.Short() {
		step = 9
	}
	for n := range 140 {
		for shift := 0; shift < 64; shift += step {
			src, dst, rows := a.row(n*parts, shift), a.row(n*parts, n), a.rows(parts, n, n+shift)
			split(rows, src)
			for i, v := range src {
				if rows[i%parts][i/parts] != v {
					t.Fatalf("%d rows of %d: byte %d went astray", parts, n, i)
				}
			}
			join(dst, rows)
			if !bytes.Equal(dst, src) {
				t.Fatalf("%d rows of %d: no round trip", parts, n)
			}
			a.checkGuards(t)
		}
	}
}

func TestInterleave(t *testing.T) {
	for parts := 1; parts <= 8; parts++ {
		checkInterleave(t, newArena(), parts, Interleave, Deinterleave)
	}
	eachTier(t, func(t *testing.T, k tier, a *arena) {
		checkInterleave(t, a, 2,
			func(dst []byte, rows [][]byte) { k.interleave2(dst, rows[0], rows[1]) },
			func(rows [][]byte, src []byte) { k.deinterleave2(rows[0], rows[1], src) })
	})
}

func TestBadShapesPanicBeforeWriting(t *testing.T) {
	out, in := make([]byte, 128), bytes.Repeat([]byte{1}, 128)
	for name, f := range map[string]func(){
		"short matrix":  func() { MatMul([][]byte{out}, in[:1], [][]byte{in, in}) },
		"long matrix":   func() { MatMul([][]byte{out}, in[:2], [][]byte{in}) },
		"short source":  func() { MatMul([][]byte{out}, in[:2], [][]byte{in, in[:64]}) },
		"short target":  func() { MatMul([][]byte{out[:64], out[64:65]}, in[:2], [][]byte{in[:64]}) },
		"dot":           func() { Dot(in, in[:5]) },
		"short symbols": func() { Interleave(out[:127], [][]byte{in[:64], in[:64]}) },
		"uneven rows":   func() { Deinterleave([][]byte{out[:64], out[64:65]}, in) },
		"no rows":       func() { Interleave(out, nil) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil || !IsZero(out) {
					t.Error("want a panic, and nothing written")
				}
			}()
			f()
		})
	}
}

func TestArgumentsStayOnTheStack(t *testing.T) {
	allocs := testing.AllocsPerRun(10, func() {
		var a, b, c [300]byte
		var both [600]byte
		MatMul([][]byte{a[:]}, []byte{2, 3}, [][]byte{b[:], c[:]})
		Interleave(both[:], [][]byte{a[:], b[:]})
		Deinterleave([][]byte{a[:], b[:]}, both[:])
		if Dot(a[:], b[:]) != 0 || !Equal(a[:], b[:]) || !IsZero(c[:]) {
			t.Error("zeros gave something else")
		}
	})
	if allocs != 0 {
		t.Errorf("%v allocations, want none", allocs)
	}
}
