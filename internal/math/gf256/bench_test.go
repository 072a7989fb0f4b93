package gf256

import (
	"fmt"
	"testing"
)

// plainRows lays rows out back to back, as callers do. For lengths that are a
// power of two this is the hardest case for the cache.
func plainRows(count, n int) [][]byte {
	all := make([]byte, count*n)
	newArena().rng.Read(all)
	rows := make([][]byte, count)
	for i := range rows {
		rows[i] = all[i*n:][:n]
	}
	return rows
}

// The rate counts one byte for each multiply-add.
func BenchmarkMatMul(b *testing.B) {
	for k := portable; k <= fastest; k++ {
		for _, s := range []struct{ rows, sources, n int }{
			{2, 4, 32 << 10}, {6, 6, 32 << 10}, {20, 21, 32 << 10}, {128, 135, 32 << 10},
			{10, 11, 21}, {10, 11, 33}, {8, 80, 21}, {8, 80, 33},
		} {
			b.Run(fmt.Sprintf("%v/%dx%d/%d", k, s.rows, s.sources, s.n), func(b *testing.B) {
				dst, src := plainRows(s.rows, s.n), plainRows(s.sources, s.n)
				m := plainRows(1, s.rows*s.sources)[0]
				b.SetBytes(int64(len(m) * s.n))
				for b.Loop() {
					checkRows(dst, s.n)
					checkRows(src, s.n)
					k.matMul(dst, m, src, s.n)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(len(m)), "ns/coefficient")
			})
		}
	}
}

func BenchmarkRows(b *testing.B) {
	const n = 32 << 10
	run := func(name string, size int, f func()) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(size))
			for b.Loop() {
				f()
			}
		})
	}
	rows, symbols := plainRows(8, n), make([]byte, 8*n)
	for k := portable; k <= fastest; k++ {
		run(fmt.Sprint("Equal/", k), n, func() { k.equal(rows[0], rows[1]) })
		run(fmt.Sprint("IsZero/", k), n, func() { k.isZero(rows[0]) })
		run(fmt.Sprint("Dot/", k, "/32"), 32, func() { k.dot(rows[0][:32], rows[1][:32]) })
		run(fmt.Sprint("Dot/", k, "/", n), n, func() { k.dot(rows[0], rows[1]) })
		run(fmt.Sprint("Interleave/2/", k), 2*n, func() { k.interleave2(symbols[:2*n], rows[0], rows[1]) })
		run(fmt.Sprint("Deinterleave/2/", k), 2*n, func() { k.deinterleave2(rows[0], rows[1], symbols[:2*n]) })
	}
	for _, t := range []int{3, 4, 8} {
		run(fmt.Sprint("Interleave/", t), t*n, func() { Interleave(symbols[:t*n], rows[:t]) })
		run(fmt.Sprint("Deinterleave/", t), t*n, func() { Deinterleave(rows[:t], symbols[:t*n]) })
	}
}

func BenchmarkScalar(b *testing.B) {
	row := plainRows(1, 1000)[0]
	run := func(name string, pass func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				pass()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(len(row)), "ns/op")
		})
	}
	run("Mul", func() {
		for i, v := range row {
			row[i] = Mul(v, byte(i))
		}
	})
	run("MulVarTime", func() {
		for i, v := range row {
			row[i] = MulVarTime(v, byte(i))
		}
	})
}
