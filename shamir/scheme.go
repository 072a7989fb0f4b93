package shamir

import (
	"encoding/hex"
	"strings"
	"unicode"

	"github.com/sss/sss/internal/subsets"
	"github.com/sss/sss/tracerepair"
)

const (
	// MaxHolders is the highest holder number.
	MaxHolders = 255
	// DefaultParts makes a trace half of a share.
	DefaultParts = 2
	// MaxTextSecret is the longest secret, in bytes, that always has text shares.
	MaxTextSecret = 64 << 10

	formatVersion = 1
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
}

func (s Scheme) withDefaults() Scheme {
	if s.Parts == 0 {
		s.Parts = DefaultParts
	}
	return s
}

// Validate returns an [ErrInvalid] that gives the valid range, if s is outside it.
func (s Scheme) Validate() error {
	switch s = s.withDefaults(); {
	case s.Threshold < 2:
		return errorf(ErrInvalid, "a threshold of %d is too low: use at least 2, or one share alone is the secret", s.Threshold)
	case s.Holders > MaxHolders:
		return errorf(ErrInvalid, "%d holders are too many: use at most %d", s.Holders, MaxHolders)
	case s.Threshold > s.Holders:
		return errorf(ErrInvalid, "a threshold of %d is more than the number of holders, %d: lower it, or add holders", s.Threshold, s.Holders)
	case s.Parts < tracerepair.MinParts || s.Parts > tracerepair.MaxParts:
		return errorf(ErrInvalid, "a share cannot have %d parts: use %d to %d", s.Parts, tracerepair.MinParts, tracerepair.MaxParts)
	}
	return nil
}

// TracesNeeded returns K = k + t − 1, how many traces recover the secret. If it
// is more than s.Holders, only whole shares can.
func (s Scheme) TracesNeeded() int { return s.Threshold + s.withDefaults().Parts - 1 }

// Survives returns how many liars recovery is sure to outlast, whatever they do,
// when the given number of distinct holders have handed in one contribution each,
// and shares of those are whole. Up to decoded liars are corrected at once. Up to
// searched may take a search, which for text shares fits the default budget. Both
// are −1 if the holders are too few.
func (s Scheme) Survives(holders, shares int) (decoded, searched int) {
	return Set{Scheme: s}.Survives(holders, shares)
}

// line returns the code of a valid scheme.
func (s Scheme) line() *tracerepair.Line {
	line, _ := tracerepair.NewLine(s.Threshold, s.Parts)
	return line
}

// A Set is what all shares of one split have in common. It is public.
type Set struct {
	Scheme
	// PartSize is the length in bytes of each part of a share, so of a trace.
	PartSize    int64       `json:"part_size,omitzero"`
	Fingerprint Fingerprint `json:"fingerprint,omitzero"`
}

// maxPartSize keeps every offset in a binary share within an int64.
const maxPartSize = 1 << 56

// Validate returns an [ErrInvalid] if no split could have made s.
func (s Set) Validate() error {
	if s.Parts == 0 {
		return errorf(ErrInvalid, "a set must say how many parts its shares have")
	}
	if err := s.Scheme.Validate(); err != nil {
		return err
	}
	if s.PartSize < payloadSize(s.Parts, 1)/int64(s.Parts) || s.PartSize > maxPartSize {
		return errorf(ErrInvalid, "no secret gives parts of %d bytes", s.PartSize)
	}
	return nil
}

// Survives is [Scheme.Survives] for shares of this set's size. A long secret has a
// smaller default budget.
func (s Set) Survives(holders, shares int) (decoded, searched int) {
	decoded, searched = -1, -1
	for _, route := range [][2]int{{holders, s.TracesNeeded()}, {shares, s.Threshold}} {
		have, needed := route[0], route[1]
		if have < needed || have > MaxHolders || s.Scheme.Validate() != nil {
			continue
		}
		decoded = max(decoded, (have-needed)/2)
		// A route can count on half of the budget.
		if all := (subsets.Space{Labels: numbers(have), Size: needed}); all.Count() <= float64(s.defaultBudget()/2) {
			searched = max(searched, have-needed)
		}
	}
	return decoded, max(decoded, searched)
}

// SecretSize returns the shortest and the longest that the set's secret can be.
// Its shares reveal that much.
func (s Set) SecretSize() (least, most int64) {
	most = s.payloadSize() - int64(saltSize(s.Parts)) - digestSize - 1
	if least = most - int64(s.Parts) + 1; least <= shortSecret {
		least = 1
	}
	return least, most
}

// A Fingerprint names a set, and commits to its secret and all of its shares. It
// is public. Its text form is 32 hexadecimal digits.
type Fingerprint [digestSize]byte

// ParseFingerprint reads a fingerprint in either case, ignoring spaces, hyphens
// and colons. It refuses all zeros, which [Collector.Expect] would take for none.
func ParseFingerprint(text string) (Fingerprint, error) {
	b, err := hex.DecodeString(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '-' || r == ':' {
			return -1
		}
		return r
	}, text))
	if err != nil || len(b) != digestSize || Fingerprint(b) == (Fingerprint{}) {
		// The text is not quoted: it may be a share, pasted in the wrong place.
		return Fingerprint{}, errorf(ErrInvalid, "a fingerprint is %d hexadecimal digits (0-9 and a-f), not all zero", 2*digestSize)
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
