package gf256

//go:generate go run -C _asm . -out ../kernel_amd64.s -stubs ../kernel_amd64.go -pkg gf256

// A tier is a set of kernels for one kind of processor. Each architecture
// numbers its own upwards from portable, and sets fastest; a processor that
// runs one tier runs all below it. Kernels are chosen by switch statements,
// because a call through a function value would move its arguments to the heap.
//
// The matrix kernels all take (dst, m, src, from, to), and compute the columns
// from ≤ c < to. They trust MatMul's checks, and need dst, src and the range
// not to be empty. One with a tile of r×w bytes needs len(dst) to be a multiple
// of r, and to ≥ w: it moves its last tile back to end at to.
type tier int

const portable tier = 0

// blockWidth returns how many columns to finish in every row of dst before
// going on, so that the sources stay in the cache meanwhile. It is a multiple
// of every tile's width.
func blockWidth(sources int) int {
	const cache, least = 32 << 10, 1 << 10
	return max(cache/sources&^(least-1), least)
}
