package rs

import (
	"crypto/rand"
	"crypto/subtle"
	"slices"

	"github.com/sss/sss/internal/math/gf256"
)

// Window is how many columns a Locator works on at a time.
const Window = 4096

// A Locator finds the false rows of a word that arrives a few columns at a
// time. It is a bounded-distance decoder in the row metric and no more: it
// succeeds exactly when some codeword differs from the word in at most
// ⌊(d−dim)/2⌋ of the d rows.
//
// Interleaved decoding could often go further, but whether it does depends on
// the rank of the errors. A liar can make that rank depend on a guess at the
// secret, and read the answer from the outcome.
type Locator struct {
	xs, scale []byte
	dim       int
	trusted   []int  // rows not yet found false
	wrong     []int  // the others
	parity    []byte // parity checks of the code punctured to trusted; nil when stale
}

// NewLocator returns a Locator for words in which scale[i]·row[i] should be the
// value at xs[i] of a polynomial of degree below dim. A nil scale is all ones.
// The points must be nonzero, and at least dim.
func NewLocator(xs, scale []byte, dim int) *Locator {
	l := &Locator{xs: xs, scale: scale, dim: dim, trusted: make([]int, len(xs))}
	for i := range l.trusted {
		l.trusted[i] = i
	}
	return l
}

// Wrong returns the rows found false so far, in increasing order.
func (l *Locator) Wrong() []int { return slices.Sorted(slices.Values(l.wrong)) }

// Feed takes further columns of the word, one row per point. It reports whether
// all columns so far are within the radius of one codeword. Once it has
// returned false the Locator is spent.
func (l *Locator) Feed(rows [][]byte) bool {
	if len(l.trusted) == l.dim {
		return true // no redundancy: every word is a codeword
	}
	width := len(rows[0])
	buf := Rows(len(l.trusted)-l.dim, min(width, Window))
	defer Clear(buf)
	src := make([][]byte, len(l.trusted))

	for lo := 0; lo < width; {
		hi := min(lo+Window, width)
		src, syndromes := src[:len(l.trusted)], buf[:len(l.trusted)-l.dim]
		for n, i := range l.trusted {
			src[n] = rows[i][lo:hi]
		}
		for j := range syndromes {
			syndromes[j] = syndromes[j][:hi-lo]
		}
		gf256.MatMul(syndromes, l.checks(), src)
		if allZero(syndromes) {
			lo = hi
		} else if !l.erase(project(syndromes)) {
			return false
		}
	}
	return true
}

// checks returns the matrix H[j][i] = wᵢ·scaleᵢ·xᵢʲ over the trusted rows. It
// kills codewords because Σ wᵢ·p(xᵢ) = 0 whenever deg p < d−1.
func (l *Locator) checks() []byte {
	if l.parity != nil {
		return l.parity
	}
	d := len(l.trusted)
	xs := make([]byte, d)
	for n, i := range l.trusted {
		xs[n] = l.xs[i]
	}
	l.parity = make([]byte, (d-l.dim)*d)
	for n, h := range AppendWeights(nil, xs) {
		if l.scale != nil {
			h = gf256.MulVarTime(h, l.scale[l.trusted[n]])
		}
		for j := range d - l.dim {
			l.parity[j*d+n] = h
			h = gf256.MulVarTime(h, xs[n])
		}
	}
	return l.parity
}

func allZero(rows [][]byte) bool {
	zero := true
	for _, row := range rows {
		zero = gf256.IsZero(row) && zero
	}
	return zero
}

// project folds all columns into one with fresh random coefficients. A false
// row stays false in the fold with probability 255/256, wherever its errors
// lie; one that slips through leaves a syndrome and is caught the next time.
func project(syndromes [][]byte) []byte {
	r := make([]byte, len(syndromes[0]))
	rand.Read(r)
	s := make([]byte, len(syndromes))
	for j, row := range syndromes {
		s[j] = gf256.Dot(row, r)
	}
	return s
}

// erase moves the rows that the syndrome sequence s blames from trusted to
// wrong. It reports false if s has no explanation within the radius.
func (l *Locator) erase(s []byte) bool {
	defer clear(s)
	c, degree := berlekampMassey(s)
	defer clear(c)
	var kept, found []int
	for _, i := range l.trusted {
		// C(z) = ∏(1 − xᵢz) over the false rows. Who they are is public.
		z, v := gf256.InvVarTime(l.xs[i]), byte(0)
		for _, coefficient := range slices.Backward(c) {
			v = gf256.Mul(v, z) ^ coefficient
		}
		if v == 0 {
			found = append(found, i)
		} else {
			kept = append(kept, i)
		}
	}
	if len(found) != degree || len(l.wrong)+degree > (len(l.xs)-l.dim)/2 {
		return false
	}
	l.trusted, l.wrong, l.parity = kept, append(l.wrong, found...), nil
	return true
}

// berlekampMassey returns a multiple of the connection polynomial of the
// shortest recurrence that generates s, and that recurrence's length.
//
// It runs in constant time. A syndrome is a function of lie − truth, so to a
// liar who claims another holder's number it is as good as that holder's share.
func berlekampMassey(s []byte) (c []byte, length int) {
	c = make([]byte, len(s)+2)
	b := make([]byte, len(s)+2) // c before the last change of length, times z per step since
	defer clear(b)
	c[0], b[1] = 1, 1
	last := byte(1) // the discrepancy at that change
	for n := range s {
		var d byte
		for i := 0; i <= n; i++ {
			d ^= gf256.Mul(c[i], s[n-i])
		}
		grow := (1 ^ subtle.ConstantTimeByteEq(d, 0)) & subtle.ConstantTimeLessOrEq(2*length, n)
		mask := byte(-grow)
		for i := n + 1; i >= 0; i-- {
			old := c[i]
			c[i] = gf256.Mul(last, old) ^ gf256.Mul(d, b[i])
			if i+1 < len(b) {
				b[i+1] = old&mask | b[i]&^mask
			}
		}
		length = subtle.ConstantTimeSelect(grow, n+1-length, length)
		last = d&mask | last&^mask
	}
	return c, length
}
