//go:build linux || darwin

package gf256

import (
	"bytes"
	"os"
	"syscall"
	"testing"
)

// fenced returns a page whose neighbours fault when touched.
func fenced(t *testing.T) []byte {
	size := os.Getpagesize()
	all, err := syscall.Mmap(-1, 0, 3*size, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { syscall.Munmap(all) })
	page := all[size : 2*size]
	if err := syscall.Mprotect(page, syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return page
}

// Guard bytes show stray writes; only a fault shows a stray read.
func TestNoReadOutsideARow(t *testing.T) {
	eachTier(t, func(t *testing.T, k tier, a *arena) {
		page := fenced(t)
		a.rng.Read(page)
		for n := 1; n <= 600; n++ {
			first, last := page[:n], page[len(page)-n:]
			m, src := page[len(page)-10:], [][]byte{first, last}
			got, want := a.rows(5, n, 0), a.rows(5, n, 0)
			k.matMul(got, m, src, n)
			referenceMatMul(want, m, src, n)
			if !bytes.Equal(got[4], want[4]) || k.dot(first, last) != k.dot(last, first) {
				t.Fatalf("length %d: wrong result", n)
			}
			if k.equal(first, last) != bytes.Equal(first, last) || k.equal(last, first) != bytes.Equal(first, last) ||
				k.isZero(first) != (union(first) == 0) || k.isZero(last) != (union(last) == 0) {
				t.Fatalf("length %d: wrong comparison", n)
			}
			k.interleave2(make([]byte, 2*n), first, last)
			k.deinterleave2(got[0], got[1], page[len(page)-2*n:])
		}
	})
}
