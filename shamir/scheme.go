package shamir

import (
	"encoding/hex"
	"strings"
	"unicode"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/solve"
)

const (
	// MaxHolders is the highest holder number.
	MaxHolders = 255
	// DefaultParts makes a trace one of two equal parts of a share.
	DefaultParts = 2
	// MaxTextSecret is the longest secret, in bytes, that always has text shares.
	MaxTextSecret = 64 << 10
)

// A Scheme is the shape of a sharing.
type Scheme struct {
	// Threshold, k, is how many whole shares recover the secret: 2 to Holders.
	Threshold int `json:"threshold,omitzero"`
	// Holders, n, is how many shares are dealt: at most [MaxHolders].
	Holders int `json:"holders,omitzero"`
	// Parts, t, is how many equal parts a share has: 2 to 8, or zero for
	// [DefaultParts]. The first is the trace.
	Parts int `json:"parts,omitzero"`
	// Rule, unless empty, says who may open the secret in place of a Threshold, which must then
	// be zero. Holders may be left zero too. See [ParseRule] for how it is written. Shares keep no
	// names, so in their [Set] the holders are called #1, #2 and so on.
	Rule string `json:"rule,omitzero"`
}

// Validate returns an [ErrInvalid] that gives the valid range, if s is outside it.
func (s Scheme) Validate() error {
	_, err := s.toDeal()
	return err
}

// TracesNeeded returns K = k + t − 1, how many traces recover the secret. If it
// is more than s.Holders, only whole shares can. Under a Rule it is zero.
func (s Scheme) TracesNeeded() int { return s.inner().TracesNeeded() }

// Survives returns how many liars recovery is sure to outlast, whatever they do,
// when the given number of distinct holders have handed in one contribution each,
// and shares of those are whole. Up to decoded liars are corrected at once. Up to
// searched may take a search, which for text shares fits the default budget. Both
// are −1 if the holders are too few, and under a Rule, where it matters who they are.
func (s Scheme) Survives(holders, shares int) (decoded, searched int) {
	return Set{Scheme: s}.Survives(holders, shares)
}

// A Set is what all shares of one split have in common. It is public.
type Set struct {
	Scheme
	// PartSize is the length in bytes of each part of a share, so of a trace. Under a
	// Rule, a part has that many for each time that its holder appears.
	PartSize    int64       `json:"part_size,omitzero"`
	Fingerprint Fingerprint `json:"fingerprint,omitzero"`
	// Format is 3 under a Rule. Otherwise it is 2 if the secret has a [SecretKind], and zero
	// for format 1.
	Format int `json:"format,omitzero"`
}

func (s Set) inner() format.Set {
	set := format.Set{Scheme: s.Scheme.inner(), PartSize: s.PartSize, Fingerprint: format.Fingerprint(s.Fingerprint)}
	if set.Threshold != 0 || set.HasRule() {
		set.Version = byte(min(max(s.Format, format.Plain), 255))
	}
	return set
}

func setOf(s format.Set) Set {
	set := Set{Scheme: schemeOf(s.Scheme), PartSize: s.PartSize, Fingerprint: Fingerprint(s.Fingerprint)}
	if s.Version > format.Plain {
		set.Format = int(s.Version)
	}
	return set
}

// Validate returns an [ErrInvalid] if no split could have made s.
func (s Set) Validate() error { return s.inner().Validate() }

// TextPrefix returns the first 36 characters of every text share and trace of the
// set, which are public. It is empty if the set has no text form. It is shorter
// under a Rule in which some holders appear more often than others.
func (s Set) TextPrefix() string { return s.inner().TextPrefix() }

// Survives is [Scheme.Survives] for shares of this set's size. A long secret has a
// smaller default budget.
func (s Set) Survives(holders, shares int) (decoded, searched int) {
	decoded, searched = -1, -1
	if s.Rule != "" {
		return decoded, searched
	}
	for _, route := range [][2]int{{holders, s.TracesNeeded()}, {shares, s.Threshold}} {
		have, needed := route[0], route[1]
		if have < needed || have > MaxHolders || s.Scheme.Validate() != nil {
			continue
		}
		decoded = max(decoded, (have-needed)/2)
		if solve.Covers(s.inner(), have, needed) {
			searched = max(searched, have-needed)
		}
	}
	return decoded, max(decoded, searched)
}

// SecretSize returns the shortest and the longest that the set's secret can be.
// Its shares reveal that much. With a [SecretKind] it is shorter than what recovery gives.
func (s Set) SecretSize() (least, most int64) { return s.inner().SecretSize() }

// A Fingerprint names a set, and commits to its secret and all of its shares. It
// is public. Its text form is 32 hexadecimal digits.
type Fingerprint [16]byte

// ParseFingerprint reads a fingerprint in either case, ignoring spaces, hyphens
// and colons. It refuses all zeros, which [Collector.Expect] would take for none.
func ParseFingerprint(text string) (Fingerprint, error) {
	b, err := hex.DecodeString(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '-' || r == ':' {
			return -1
		}
		return r
	}, text))
	if err != nil || len(b) != len(Fingerprint{}) || Fingerprint(b) == (Fingerprint{}) {
		// The text is not quoted: it may be a share, pasted in the wrong place.
		return Fingerprint{}, format.Errorf(ErrInvalid, "a fingerprint is %d hexadecimal digits (0-9 and a-f), not all zero", 2*len(Fingerprint{}))
	}
	return Fingerprint(b), nil
}

func (f Fingerprint) String() string { return hex.EncodeToString(f[:]) }

// MarshalText implements [encoding.TextMarshaler].
func (f Fingerprint) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (f *Fingerprint) UnmarshalText(text []byte) error {
	parsed, err := ParseFingerprint(string(text))
	if err == nil {
		*f = parsed
	}
	return err
}
