package format

import "github.com/sss/sss/internal/core/line"

const (
	// Version is the newest format. Every one from 1 up to it is read.
	Version = Typed
	// The secret of format 1 is plain bytes, and that of format 2 begins with its [SecretKind].
	Plain, Typed = 1, 2

	MaxHolders   = 255
	DefaultParts = 2

	// maxPartSize keeps every offset in a binary share within an int64.
	maxPartSize = 1 << 56
)

// A Scheme is the threshold k, the number of holders n, and the number of parts t in a share.
type Scheme struct{ Threshold, Holders, Parts int }

// WithDefaults fills in the number of parts.
func (s Scheme) WithDefaults() Scheme {
	if s.Parts == 0 {
		s.Parts = DefaultParts
	}
	return s
}

// Validate returns an [ErrInvalid] that gives the valid range, if s is outside it.
func (s Scheme) Validate() error {
	s = s.WithDefaults()
	switch {
	case s.Threshold < 2:
		return Errorf(ErrInvalid,
			"a threshold of %d is too low: use at least 2, or one share alone is the secret", s.Threshold)
	case s.Holders > MaxHolders:
		return Errorf(ErrInvalid, "%d holders are too many: use at most %d", s.Holders, MaxHolders)
	case s.Threshold > s.Holders:
		return Errorf(ErrInvalid,
			"a threshold of %d is more than the number of holders, %d: lower it, or add holders",
			s.Threshold, s.Holders)
	case s.Parts < line.MinParts || s.Parts > line.MaxParts:
		return Errorf(ErrInvalid,
			"a share cannot have %d parts: use %d to %d", s.Parts, line.MinParts, line.MaxParts)
	}
	return nil
}

// TracesNeeded returns K = k + t − 1, how many traces recover the secret. If it
// is more than s.Holders, only whole shares can.
func (s Scheme) TracesNeeded() int { return s.Threshold + s.WithDefaults().Parts - 1 }

// Line returns the code of a valid scheme.
func (s Scheme) Line() *line.Code {
	code, _ := line.New(s.Threshold, s.Parts)
	return code
}

// A Set is what all shares of one split have in common. It is public.
type Set struct {
	Scheme
	Version     byte
	PartSize    int64 // the bytes in one part of a share, which is the number of symbols in the payload
	Fingerprint Fingerprint
}

// A Fingerprint commits to a set's parameters, its payload and its traces.
type Fingerprint [DigestSize]byte

// Validate returns an [ErrInvalid] if no split could have made s.
func (s Set) Validate() error {
	if s.Parts == 0 {
		return Errorf(ErrInvalid, "a set must say how many parts its shares have")
	}
	if err := s.Scheme.Validate(); err != nil {
		return err
	}
	if !Known(s.Version) {
		return Errorf(ErrInvalid, "there is no format %d", s.Version)
	}
	if s.PartSize < PayloadSize(s.Parts, 1)/int64(s.Parts) || s.PartSize > maxPartSize {
		return Errorf(ErrInvalid, "no secret gives parts of %d bytes", s.PartSize)
	}
	return nil
}

// SecretSize returns the shortest and the longest that the set's secret can be.
// Its shares reveal that much.
func (s Set) SecretSize() (least, most int64) {
	most = s.PayloadSize() - int64(SaltSize(s.Parts)) - DigestSize - 1
	least = most - int64(s.Parts) + 1
	if least <= shortSecret {
		least = 1
	}
	return least, most
}

// ValidateHolder returns an [ErrInvalid] if no holder can have the number.
func ValidateHolder(holder int) error {
	if holder < 1 || holder > MaxHolders {
		return Errorf(ErrInvalid, "there is no holder %d: holders are numbered 1 to %d", holder, MaxHolders)
	}
	return nil
}

// Numbers returns the holder numbers 1 … n.
func Numbers(n int) []byte {
	holders := make([]byte, n)
	for i := range holders {
		holders[i] = byte(i + 1)
	}
	return holders
}

// Known reports whether this program reads the version.
func Known(version byte) bool { return version >= 1 && version <= Version }
