// This program generates kernel_amd64.s and its Go declarations. It is a
// module of its own so that sss does not depend on avo.
package main

import (
	"github.com/mmcloughlin/avo/build"
)

func main() {
	build.ConstraintExpr("!purego")

	matMulGFNI("matMulGFNI4", 4)
	matMulGFNI("matMulGFNI1", 1)
	matMulGFNINarrow()
	dotGFNI()

	matMulAVX2("matMulAVX2x4", 4)
	matMulAVX2("matMulAVX2x1", 1)
	matMulAVX2Narrow()
	interleave2AVX2()
	deinterleave2AVX2()
	anyBitAVX2("differAVX2", "reports whether two rows of one length, at least 128 bytes, differ.", "a", "b")
	anyBitAVX2("nonzeroAVX2", "reports whether a row of at least 128 bytes has a bit set.", "a")

	build.Generate()
}
