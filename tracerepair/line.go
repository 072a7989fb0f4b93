package tracerepair

import "github.com/sss/sss/internal/core/line"

// The range of t, the degree of F over B = GF(256) in a [Line].
const (
	MinParts = line.MinParts
	MaxParts = line.MaxParts
)

// A Line is the repair-trace code punctured to the line β + B, where B is
// GF(256) and F = B(β) has degree t over it.
//
// A secret symbol s ∈ F is f(0) for a polynomial f over F of degree below k.
// Holder i, from 1 to 255, has the point αᵢ = β + i and the t parts
//
//	Tr(βʲ·f(αᵢ)/αᵢ),  j = 0 … t−1.
//
// Part 0 is the holder's trace. With m the minimal polynomial of β,
// g(i) = m(i)·traceᵢ is a polynomial over B of degree below K = k + t − 1, and
// s = g(β)/m′(β). So the traces form an MDS code: any K of them give s, and d
// of them correct ⌊(d−K)/2⌋ lies.
//
// The methods work on many symbols at once. A row holds one byte of each: a
// part is one row, and the secret is t rows, the coefficients of β⁰ first. All
// rows in a call have one length, and outputs must not overlap inputs. The time
// taken depends on holder numbers and on which rows are false, never on the
// bytes in them. A Line is safe for concurrent use.
type Line struct {
	code line.Code
}

// NewLine returns the code for threshold k and t parts to a share.
func NewLine(k, t int) (*Line, error) {
	code, err := line.New(k, t)
	if err != nil {
		return nil, err
	}
	return &Line{code: *code}, nil
}

// inner returns the code that does the work. For a nil Line it is nil, and all
// its methods return an error.
func (l *Line) inner() *line.Code {
	if l == nil {
		return nil
	}
	return &l.code
}

// RepairTraces sets secret from the traces of exactly K holders. It trusts
// them: see [Line.LocateTraces].
func (l *Line) RepairTraces(secret [][]byte, holders []byte, traces [][]byte) error {
	return l.inner().RepairTraces(secret, holders, traces)
}

// RepairShares sets secret from the whole shares of exactly k holders: parts
// holds the first holder's t rows, then the second's, and so on. It trusts
// them: see [Line.LocateShares].
func (l *Line) RepairShares(secret [][]byte, holders []byte, parts [][]byte) error {
	return l.inner().RepairShares(secret, holders, parts)
}

// Extend computes one part for each of the target holders, into dst, from the
// secret and the same part of the k−1 holders in basis, given in rows.
//
// Drawing the basis's rows at random and extending each part deals a fresh
// sharing; extending from honest holders tells what every other was dealt.
func (l *Line) Extend(dst [][]byte, targets []byte, part int, secret [][]byte, basis []byte, rows [][]byte) error {
	return l.inner().Extend(dst, targets, part, secret, basis, rows)
}

// LocateTraces returns the indices of the false traces among those of d ≥ K
// holders. If no codeword is within ⌊(d−K)/2⌋ traces of them, it returns
// [ErrTooManyErrors]. With more liars than that it can also blame the honest,
// which no decoder can rule out.
func (l *Line) LocateTraces(holders []byte, traces [][]byte) ([]int, error) {
	return l.inner().LocateTraces(holders, traces)
}

// LocateShares is [Line.LocateTraces] for the whole shares of d ≥ k holders,
// laid out as for [Line.RepairShares]. Its radius is ⌊(d−k)/2⌋.
func (l *Line) LocateShares(holders []byte, parts [][]byte) ([]int, error) {
	return l.inner().LocateShares(holders, parts)
}

// Value sets the t rows of dst to the coordinates of f(αᵢ), given holder i's t parts. Each
// is a polynomial in i over B, of degree below k.
func (l *Line) Value(dst [][]byte, holder byte, parts [][]byte) error {
	return l.inner().Value(dst, holder, parts)
}
