// Package manifest is the public record of a set of text shares, by which one share can be
// checked alone, and the roll call. See docs/manifest.md.
//
// The proof of dealing is the known hash-based way to verifiable sharing: a random linear test
// of low degree, masked, with a Fiat–Shamir challenge. The dealer commits to each share Yᵢ together
// with a mask rᵢ, derives a matrix A from the commitments, and publishes the polynomial z whose
// values are zᵢ = rᵢ + A·Yᵢ. A holder computes rᵢ from z and Yᵢ, and checks the commitment.
package manifest

import (
	"crypto/ed25519"
	"crypto/sha256"
	"crypto/sha3"
	"crypto/subtle"
	"io"
	"slices"
	"sync"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/armour"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
)

const (
	// tests is how many linear tests the proof makes. Each has one chance in 256 to miss.
	tests = 48
	// CodeSize is the length of the hash that identifies a manifest.
	CodeSize = 20
)

// A Manifest lists the shares of one set. It has no randomness of its own, so a set has only one true
// manifest. It is safe for concurrent use.
type Manifest struct {
	Set     format.Set
	Code    [CodeSize]byte
	entries []entry         // of holders 1 … n
	z       [][]byte        // the masked results of the tests, for holders 1 … k
	matrix  func() [][]byte // returns A, which is derived on the first call
}

type hash = [sha256.Size]byte

// An entry is what a manifest says of one holder.
type entry struct {
	trace      hash // uᵢ, the hash of the trace
	key        hash // pkᵢ, the Ed25519 public key that is derived from the whole share
	commitment hash // cᵢ, the hash of the whole share and its mask
}

// prefix returns what every hash begins with: its use, the parameters and the fingerprint.
func prefix(use string, set format.Set) []byte {
	b := armour.Domain("manifest " + use)
	b = set.AppendParams(b)
	return append(b, set.Fingerprint[:]...)
}

// A Share is the bytes of a share or a trace, with the hash of its trace.
type Share struct {
	set    format.Set
	holder byte
	parts  [][]byte
	trace  hash
}

// NewShare returns a share that refers to the parts.
func NewShare(set format.Set, holder byte, parts [][]byte) *Share {
	s := &Share{set: set, holder: holder, parts: parts}
	s.trace = s.hash("trace", parts[:1]...)
	return s
}

// Load returns a copy of s, or of its trace if its rest is damaged. It returns nil if the trace is
// damaged, or s is too long to have a manifest. Clear the copy after use.
func Load(s format.Share) *Share {
	if s.IsZero() || s.Set.PartSize > format.MaxTextPart {
		return nil
	}
	parts := rs.Rows(s.Parts, int(s.Set.PartSize))
	for j := range parts {
		_, err := s.Part(j).ReadAt(parts[j], 0)
		if err == nil {
			continue
		}
		if j == 0 {
			rs.Clear(parts)
			return nil
		}
		rs.Clear(parts[1:])
		return NewShare(s.Set, s.Holder, parts[:1])
	}
	return NewShare(s.Set, s.Holder, parts)
}

// Clear overwrites the parts. s may be nil.
func (s *Share) Clear() {
	if s != nil {
		rs.Clear(s.parts)
	}
}

// IsWhole reports whether s has its rest.
func (s *Share) IsWhole() bool { return len(s.parts) > 1 }

// hash returns the SHA-256 of the prefix for a use, the holder's number and the chunks.
func (s *Share) hash(use string, chunks ...[]byte) hash {
	h := sha256.New()
	h.Write(append(prefix(use, s.set), s.holder))
	write(h, chunks...)
	return hash(h.Sum(nil))
}

func write(w io.Writer, chunks ...[]byte) {
	for _, chunk := range chunks {
		w.Write(chunk)
	}
}

// seed returns the private key of a whole share, in its short form.
func (s *Share) seed() hash { return s.hash("key", s.parts...) }

func (s *Share) privateKey() ed25519.PrivateKey {
	seed := s.seed()
	defer clear(seed[:])
	return ed25519.NewKeyFromSeed(seed[:])
}

// key returns the public key of a whole share. It takes a scalar multiplication, which costs
// far more than all else that is done with a short share.
func (s *Share) key() hash {
	private := s.privateKey()
	defer clear(private)
	return hash(private[ed25519.SeedSize:])
}

// commit returns the commitment cᵢ to a whole share and its mask.
func (s *Share) commit(mask []byte) hash {
	chunks := append(slices.Clip(s.parts), mask)
	return s.hash("commitment", chunks...)
}

// addTests adds A·Y to sums, where Y is the holder's value f(αᵢ). It runs in constant time.
func (s *Share) addTests(sums []byte, matrix [][]byte) {
	rows := rs.Rows(s.set.Parts, int(s.set.PartSize))
	defer rs.Clear(rows)
	y := make([]byte, s.set.PayloadSize())
	defer clear(y)
	s.set.Line().Value(rows, s.holder, s.parts) // cannot fail: a share has these shapes
	gf256.Interleave(y, rows)
	for j, row := range matrix {
		sums[j] ^= gf256.Dot(row, y)
	}
}

// Build returns the manifest of the shares of holders 1 … n, which must be proved to be those of
// the payload.
func Build(payload []byte, shares []*Share) *Manifest {
	set := shares[0].set
	m := &Manifest{Set: set, entries: make([]entry, set.Holders), z: rs.Rows(set.Threshold, tests)}
	for i, s := range shares {
		m.entries[i].trace = s.trace
		m.entries[i].key = s.key()
	}
	masks := m.deriveMasks(payload, shares)
	defer rs.Clear(masks)
	for i, s := range shares {
		m.entries[i].commitment = s.commit(masks[i])
	}
	m.prove(shares, masks)
	return m
}

// deriveMasks returns the mask rᵢ of each holder, for a manifest that has its traces and keys.
//
// Using one mask with two matrices would leak shares. So the masks are derived from everything that
// the matrix depends on, and two manifests with the same masks are the same manifest.
func (m *Manifest) deriveMasks(payload []byte, shares []*Share) [][]byte {
	k, n := m.Set.Threshold, m.Set.Holders
	stream := sha3.NewSHAKE256()
	defer stream.Reset()
	write(stream, prefix("mask", m.Set), payload)
	for _, s := range shares[:k-1] {
		write(stream, s.parts...)
	}
	for i := range shares {
		write(stream, m.entries[i].trace[:], m.entries[i].key[:])
	}

	// The masks lie on a polynomial of degree below k, so the first k are free and fix the others.
	masks := rs.Rows(n, tests)
	for _, mask := range masks[:k] {
		stream.Read(mask)
	}
	if k < n {
		holders := format.Numbers(n)
		rs.Evaluate(masks[k:], holders[k:], holders[:k], masks[:k])
	}
	return masks
}

// prove computes z and the code of a manifest that has its entries.
func (m *Manifest) prove(shares []*Share, masks [][]byte) {
	m.matrix = sync.OnceValue(m.drawMatrix)
	for i, z := range m.z {
		copy(z, masks[i])
		shares[i].addTests(z, m.matrix())
	}
	m.Code = codeOf(m.body())
}

// drawMatrix returns A, the challenge, which the dealer cannot know before committing.
func (m *Manifest) drawMatrix() [][]byte {
	stream := sha3.NewSHAKE256()
	write(stream, m.appendEntries(prefix("matrix", m.Set)))
	matrix := rs.Rows(tests, int(m.Set.PayloadSize()))
	for _, row := range matrix {
		stream.Read(row)
	}
	return matrix
}

// Covers reports whether m has an entry for s. It says nothing of any other share.
func (m *Manifest) Covers(s *Share) bool {
	return s != nil && s.set == m.Set && int(s.holder) <= len(m.entries)
}

// HasTrace reports whether s, which m covers, has the trace in its entry.
func (m *Manifest) HasTrace(s *Share) bool { return equal(s.trace, m.entries[s.holder-1].trace) }

// Proves reports whether a whole share that m covers passes the proof of dealing. All that do
// lie on one polynomial.
func (m *Manifest) Proves(s *Share) bool {
	mask := make([]byte, tests)
	defer clear(mask)
	// Interpolating gives zᵢ. In characteristic 2, adding A·Yᵢ to that leaves the mask rᵢ.
	rs.Evaluate([][]byte{mask}, []byte{s.holder}, format.Numbers(len(m.z)), m.z)
	s.addTests(mask, m.matrix())
	return equal(s.commit(mask), m.entries[s.holder-1].commitment)
}

func equal(a, b hash) bool { return subtle.ConstantTimeCompare(a[:], b[:]) == 1 }
