package line_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sss/sss/internal/core/line"
	"github.com/sss/sss/internal/math/rs"
)

// literal is F written straight from its definition. It shares no code with
// the package, down to the multiplication in GF(256).
type literal struct{ m []byte } // monic, lowest coefficient first

var literalFields = map[int]literal{
	2: {[]byte{0x20, 1, 1}},
	3: {[]byte{1, 1, 0, 1}},
	4: {[]byte{7, 1, 0, 1, 1}},
	5: {[]byte{3, 1, 0, 0, 0, 1}},
	6: {[]byte{0x31, 1, 1, 0, 0, 0, 1}},
	7: {[]byte{1, 1, 0, 0, 0, 0, 0, 1}},
	8: {[]byte{0x0E, 1, 0, 1, 0, 0, 0, 0, 1}},
}

type symbol [8]byte

var literalProducts = func() (p [256][256]byte) {
	for a := range 256 {
		for b := range 256 {
			for x, y := a, b; y > 0; y >>= 1 {
				p[a][b] ^= byte(x * (y & 1))
				if x <<= 1; x > 255 {
					x ^= 0x11B
				}
			}
		}
	}
	return p
}()

func byteMul(a, b byte) byte { return literalProducts[a][b] }
func byteInv(a byte) byte    { return byte(bytes.IndexByte(literalProducts[a][:], 1)) }

func (F literal) t() int { return len(F.m) - 1 }

func (F literal) add(a, b symbol) symbol {
	for i := range a {
		a[i] ^= b[i]
	}
	return a
}

func (F literal) mul(a, b symbol) (y symbol) {
	var p [16]byte
	for i := range F.t() {
		for j := range F.t() {
			p[i+j] ^= byteMul(a[i], b[j])
		}
	}
	for e := 2*F.t() - 2; e >= F.t(); e-- {
		top := p[e]
		for i, c := range F.m {
			p[e-F.t()+i] ^= byteMul(top, c)
		}
	}
	return symbol(p[:8])
}

func (F literal) inv(a symbol) symbol {
	y := symbol{1}
	for range 8*F.t() - 1 {
		a = F.mul(a, a)
		y = F.mul(y, a)
	}
	return y
}

func (F literal) frobenius(a symbol) symbol {
	for range 8 {
		a = F.mul(a, a)
	}
	return a
}

// tr is Σ a^(256ⁱ).
func (F literal) tr(t *testing.T, a symbol) byte {
	var sum symbol
	for range F.t() {
		sum, a = F.add(sum, a), F.frobenius(a)
	}
	if sum != (symbol{sum[0]}) {
		t.Fatalf("a trace lies outside GF(256): %x", sum)
	}
	return sum[0]
}

func (F literal) eval(f []symbol, x symbol) (y symbol) {
	for _, c := range slices.Backward(f) {
		y = F.add(F.mul(y, x), c)
	}
	return y
}

// parts returns Tr(βʲ·f(αᵢ)/αᵢ) for each j.
func (F literal) parts(t *testing.T, f []symbol, i byte) []byte {
	alpha := symbol{i, 1}
	z := F.mul(F.eval(f, alpha), F.inv(alpha))
	parts := make([]byte, F.t())
	for j := range parts {
		parts[j] = F.tr(t, z)
		z = F.mul(z, symbol{0, 1})
	}
	return parts
}

func (F literal) random(rng *rand.Rand, k int) []symbol {
	f := make([]symbol, k)
	for e := range f {
		lineFill(rng, f[e][:F.t()])
	}
	return f
}

func constants(coefficients []byte) []symbol {
	f := make([]symbol, len(coefficients))
	for e, c := range coefficients {
		f[e][0] = c
	}
	return f
}

// newtonForm returns the divided differences of ys over xs.
func newtonForm(xs, ys []byte) []byte {
	c := slices.Clone(ys)
	for step := 1; step < len(c); step++ {
		for i := len(c) - 1; i >= step; i-- {
			c[i] = byteMul(c[i]^c[i-1], byteInv(xs[i]^xs[i-step]))
		}
	}
	return c
}

func byteRank(m [][]byte) (rank int) {
	for col := range m[0] {
		p := slices.IndexFunc(m[rank:], func(row []byte) bool { return row[col] != 0 })
		if p < 0 {
			continue
		}
		m[rank], m[rank+p] = m[rank+p], m[rank]
		for _, row := range m[rank+1:] {
			c := byteMul(row[col], byteInv(m[rank][col]))
			for i := range row {
				row[i] ^= byteMul(c, m[rank][i])
			}
		}
		rank++
	}
	return rank
}

func lineFill(rng *rand.Rand, rows ...[]byte) {
	for _, row := range rows {
		for i := range row {
			row[i] = byte(rng.Uint32())
		}
	}
}

func lineHolders(rng *rand.Rand, n int) []byte {
	holders := make([]byte, n)
	for i, p := range rng.Perm(255)[:n] {
		holders[i] = byte(p + 1)
	}
	return holders
}

func lineCases(t *testing.T, test func(t *testing.T, rng *rand.Rand, code *line.Code, k, parts int)) {
	for parts := line.MinParts; parts <= line.MaxParts; parts++ {
		for _, k := range []int{2, 3, 6} {
			t.Run(fmt.Sprintf("k=%d,t=%d", k, parts), func(t *testing.T) {
				code, err := line.New(k, parts)
				if err != nil {
					t.Fatal(err)
				}
				test(t, rand.New(rand.NewPCG(uint64(k), uint64(parts))), code, k, parts)
			})
		}
	}
}

// β has t distinct conjugates exactly when m is irreducible.
func TestModuliAreIrreducible(t *testing.T) {
	for parts, F := range literalFields {
		beta := symbol{0, 1}
		z := beta
		for e := 1; e <= parts; e++ {
			z = F.frobenius(z)
			if (z == beta) != (e == parts) {
				t.Errorf("t=%d: β^(256^%d) = %x", parts, e, z)
			}
			if d := F.add(z, beta); e < parts && F.mul(d, F.inv(d)) != (symbol{1}) {
				t.Errorf("t=%d: m shares a factor with x^(256^%d) − x", parts, e)
			}
		}
	}
}

func TestAlgebra(t *testing.T) {
	lineCases(t, func(t *testing.T, rng *rand.Rand, _ *line.Code, k, parts int) {
		F, K := literalFields[parts], k+parts-1
		f, xs := F.random(rng, k), lineHolders(rng, K+6)

		g := make([]byte, len(xs))
		for n, i := range xs {
			g[n] = byteMul(F.eval(constants(F.m), symbol{i})[0], F.parts(t, f, i)[0])
		}
		c := newtonForm(xs, g)
		if !bytes.Equal(c[K:], make([]byte, 6)) {
			t.Errorf("m(i)·trace has degree ≥ K")
		}

		var atBeta symbol
		for n := K - 1; n >= 0; n-- {
			atBeta = F.add(F.mul(atBeta, symbol{xs[n], 1}), symbol{c[n]})
		}
		slope := make([]byte, parts)
		for e := 1; e <= parts; e += 2 {
			slope[e-1] = F.m[e]
		}
		if F.mul(atBeta, F.inv(F.eval(constants(slope), symbol{0, 1}))) != f[0] {
			t.Errorf("g(β)/m′(β) is not the secret")
		}

		for r := range parts {
			for n, i := range xs {
				g[n] = F.eval(f, symbol{i, 1})[r]
			}
			if c := newtonForm(xs, g); !bytes.Equal(c[k:], make([]byte, len(c)-k)) {
				t.Errorf("coordinate %d of f(αᵢ) has degree ≥ k", r)
			}
		}
	})
}

func column(b []byte) [][]byte { return slices.Collect(slices.Chunk(slices.Clone(b), 1)) }

func TestMatchesLiteralTrace(t *testing.T) {
	lineCases(t, func(t *testing.T, rng *rand.Rand, code *line.Code, k, parts int) {
		F, K := literalFields[parts], k+parts-1
		f, xs := F.random(rng, k), lineHolders(rng, K+3)
		byPart, whole := make([][]byte, parts), []byte{}
		for _, i := range xs {
			share := F.parts(t, f, i)
			whole = append(whole, share...)
			for j, y := range share {
				byPart[j] = append(byPart[j], y)
			}
		}
		want := f[0][:parts]
		check := func(name string, err error, got [][]byte, want []byte) {
			t.Helper()
			if err != nil || !bytes.Equal(slices.Concat(got...), want) {
				t.Errorf("%s = %x, %v; want %x", name, got, err, want)
			}
		}
		got := rs.Rows(parts, 1)
		check("RepairTraces", code.RepairTraces(got, xs[:K], column(byPart[0][:K])), got, want)
		got = rs.Rows(parts, 1)
		check("RepairShares", code.RepairShares(got, xs[:k], column(whole[:k*parts])), got, want)
		for n, i := range xs {
			value := F.eval(f, symbol{i, 1})
			check("Value", code.Value(got, i, column(whole[n*parts:][:parts])), got, value[:parts])
		}
		for j, ys := range byPart {
			got = rs.Rows(len(xs), 1)
			check("Extend", code.Extend(got, xs, j, column(want), xs[:k-1], column(ys[:k-1])), got, ys)
		}
	})
}

// What a view tells of the secret is rank(view) + t − rank(view and secret),
// as linear forms in the k·t coordinates of f.
func TestPrivacyByRank(t *testing.T) {
	lineCases(t, func(t *testing.T, rng *rand.Rand, _ *line.Code, k, parts int) {
		F, xs := literalFields[parts], lineHolders(rng, k+parts-1)
		var shares [][][]byte // by coordinate of f, holder, part
		for c := range k * parts {
			f := make([]symbol, k)
			f[c/parts][c%parts] = 1
			shares = append(shares, nil)
			for _, i := range xs {
				shares[c] = append(shares[c], F.parts(t, f, i))
			}
		}
		for traces := range parts + 1 {
			view, joint := make([][]byte, k*parts), make([][]byte, k*parts)
			for c := range view {
				view[c] = slices.Concat(shares[c][:k-1]...)
				for _, share := range shares[c][k-1:][:traces] {
					view[c] = append(view[c], share[0])
				}
				joint[c] = append(make([]byte, parts), view[c]...)
				if c < parts {
					joint[c][c] = 1
				}
			}
			jointRank := byteRank(joint)
			if known := byteRank(view) + parts - jointRank; known != traces {
				t.Errorf("k−1 shares and %d traces tell %d of %d coordinates", traces, known, parts)
			}
			// The secret and k−1 shares are in bijection with f, so drawing
			// those shares uniformly makes every coefficient uniform.
			if jointRank != k*parts {
				t.Errorf("the secret and k−1 shares have rank %d, want %d", jointRank, k*parts)
			}
		}
	})
}

// lineDeal returns a random codeword on xs, holder by holder.
func lineDeal(t testing.TB, rng *rand.Rand, code *line.Code, k, parts int, xs []byte, width int) [][]byte {
	secret, basis, all := rs.Rows(parts, width), rs.Rows(k-1, width), make([][]byte, len(xs)*parts)
	lineFill(rng, secret...)
	for j := range parts {
		lineFill(rng, basis...)
		rows := rs.Rows(len(xs), width)
		if err := code.Extend(rows, xs, j, secret, xs[:k-1], basis); err != nil {
			t.Fatal(err)
		}
		for n, row := range rows {
			all[n*parts+j] = row
		}
	}
	return all
}

func TestCorrectsToItsRadius(t *testing.T) {
	lineCases(t, func(t *testing.T, rng *rand.Rand, code *line.Code, k, parts int) {
		for trial := range 48 {
			whole, style := trial%2 == 1, trial/2%3
			dim, each, locate := k+parts-1, 1, code.LocateTraces
			if whole {
				dim, each, locate = k, parts, code.LocateShares
			}
			d, width := dim+rng.IntN(14), []int{1, 33, 33, rs.Window + 7}[rng.IntN(4)]
			xs := lineHolders(rng, d)
			truth, other := lineDeal(t, rng, code, k, parts, xs, width), lineDeal(t, rng, code, k, parts, xs, width)
			var word [][]byte
			for n := range xs {
				word = append(word, truth[n*parts:][:each]...)
			}
			lie := func(n int) {
				row, at := word[n*each+rng.IntN(each)], rng.IntN(width)
				was := row[at]
				switch style {
				case 1: // noise
					lineFill(rng, row)
				case 2: // all liars agree on another codeword
					for j := range each {
						copy(word[n*each+j], other[n*parts+j])
					}
				}
				if row[at] == was { // at least one bit, in a column of its own
					row[at] ^= 1
				}
			}
			order, radius := rng.Perm(d), (d-dim)/2
			for _, n := range order[:radius] {
				lie(n)
			}
			got, err := locate(xs, word)
			if want := slices.Sorted(slices.Values(order[:radius])); err != nil || !slices.Equal(got, want) {
				t.Fatalf("d=%d whole=%v style=%d: located %v, %v; want %v", d, whole, style, got, err, want)
			}
			// With odd redundancy, one more liar is within reach of no codeword.
			if (d-dim)%2 == 1 {
				lie(order[radius])
				if got, err := locate(xs, word); !errors.Is(err, line.ErrTooManyErrors) {
					t.Fatalf("d=%d whole=%v style=%d: past the radius, located %v, %v", d, whole, style, got, err)
				}
			}
		}
	})
}

// With 15 holders and k=2, 13 halves correct five liars and 15 correct six.
func TestOnThePapersExample(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 2))
	code, _ := line.New(2, 2)
	for _, c := range []struct {
		d, liars int
		ok       bool
	}{{13, 5, true}, {12, 5, false}, {15, 6, true}, {15, 7, false}} {
		xs := lineHolders(rng, c.d)
		var traces [][]byte
		for share := range slices.Chunk(lineDeal(t, rng, code, 2, 2, xs, 33), 2) {
			traces = append(traces, share[0])
		}
		lineFill(rng, traces[:c.liars]...)
		got, err := code.LocateTraces(xs, traces)
		if (err == nil) != c.ok || c.ok && len(got) != c.liars {
			t.Errorf("%d halves, %d liars: located %v, %v", c.d, c.liars, got, err)
		}
	}
}
