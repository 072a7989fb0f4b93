// Package tracerepair repairs a Reed–Solomon symbol from traces, some of which
// are wrong. It implements Kruglik, Luo, Kim, Singhvi, Kiah, Ling and Wang,
// "Repair of Reed-Solomon Codes in the Presence of Erroneous Nodes" (ISIT 2023).
//
// Let F be an extension of a field B, and f a polynomial over F of degree below
// k. In the repair scheme of Guruswami and Wootters, the node at α helps to
// rebuild f(0) by sending Tr(f(α)/α), one element of B, in place of f(α). These
// traces form a B-linear code, the repair-trace code, and its minimum distance
// says how many helpers may lie. The package has two forms of it.
//
// # For secrets: the line
//
// [Line] is the repair-trace code over B = GF(256), punctured to a line of F
// that misses 0, where it is MDS for any number of helpers. It is constant-time
// in the data, and it is what package shamir uses.
//
// # For study: the paper's codes
//
// [Field], [Code] and [Decoder] are the paper's full-length codes, and their
// shorter relatives, over any field of up to 2¹⁶ elements. They look their data
// up in tables and branch on it, so they are variable-time: do not give them
// secrets.
//
//   - [NewField] makes GF(P^(M·T)) over GF(P^M).
//   - [NewCode] and [NewShortCode] fix k, the failed node and the helpers.
//     [Code.Encode], [Code.Traces] and [Code.Repair] are the plain scheme.
//   - [Code.Bounds] and [Field.Table] give the bounds on the distance, and
//     [Code.Distance] its exact value.
//   - [Code.Decoder] returns a decoder by name, and [Best] names the strongest
//     that is deterministic and practical. [ISD] goes further, by a seeded random
//     search: see [Code.ISDDecoder].
//
// All results can be repeated: work is limited by counting operations, never
// by a clock. What would take too long is refused with [ErrInfeasible].
//
// # Corrections to the paper
//
// The character-sum bound as printed is false for some codes with M ≥ 3, and the
// printed Guruswami–Sudan radius is one too high. A [Row] holds both as printed
// and as corrected. The decoders promise only what is true. The counterexamples
// are in docs/paper.md in the repository.
package tracerepair
