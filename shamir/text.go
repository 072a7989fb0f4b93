package shamir

import (
	"encoding/binary"
	"math"

	"github.com/sss/sss/internal/bech32"
)

// A text share is
//
//	sss1 <header ‖ holder ‖ trace> <checksum> : <holder ‖ rest> <checksum>
//
// in the Bech32m alphabet. See docs/format.md.
const (
	textMarker     = "sss1"
	textSeparator  = ':'
	textHeaderSize = 5 + digestSize
	maxTextPart    = math.MaxUint16
)

var textStart = bech32.Start("sss")

// traceValues and restValues count characters, checksum included, after the
// marker and after the separator.
func traceValues(partSize int) int {
	return bech32.Len(textHeaderSize+1+partSize) + bech32.ChecksumLen
}

func (s Set) restValues() int {
	return bech32.Len(1+(s.Parts-1)*int(s.PartSize)) + bech32.ChecksumLen
}

func (s Set) textHeader() []byte {
	b := []byte{formatVersion<<3 | byte(s.Parts-1), byte(s.Threshold), byte(s.Holders)}
	return append(binary.BigEndian.AppendUint16(b, uint16(s.PartSize)), s.Fingerprint[:]...)
}

// TextPrefix returns the first 36 characters of every text share and trace of the
// set, which are public. It is empty if the set has no text form.
func (s Set) TextPrefix() string {
	if s.Validate() != nil || s.PartSize > maxTextPart {
		return ""
	}
	return string(appendChars([]byte(textMarker), bech32.Pack(s.textHeader())[:32]))
}

func appendChars(text, values []byte) []byte {
	for _, v := range values {
		text = append(text, bech32.Char(v))
	}
	return text
}

// MarshalText returns s as one line, without a newline. The line of its trace is
// a prefix of it, up to the colon. It fails with [ErrTooLarge] if the secret was
// much longer than [MaxTextSecret].
func (s Share) MarshalText() ([]byte, error) {
	if s.IsZero() {
		return nil, errZeroShare
	}
	if s.set.PartSize > maxTextPart {
		return nil, errorf(ErrTooLarge, "the share is too large for the text form: use the binary form")
	}
	loaded, err := s.load()
	if err != nil {
		return nil, err
	}
	defer loaded.Clear()
	parts := loaded.store.(*memory).parts

	text := make([]byte, 0, len(textMarker)+traceValues(len(parts[0]))+1+s.set.restValues()+1)
	trace := bech32.Pack(s.set.textHeader(), []byte{s.holder}, parts[0])
	defer clear(trace[:cap(trace)])
	state := textStart.After(trace)
	text = appendChars(append(text, textMarker...), state.AppendChecksum(trace))
	if len(parts) == 1 {
		return text, nil
	}
	// The rest's checksum goes on from before the trace's own. After it, the
	// state would be the same constant for every trace, and cover nothing.
	rest := bech32.Pack(append([][]byte{{s.holder}}, parts[1:]...)...)
	defer clear(rest[:cap(rest)])
	return appendChars(append(text, textSeparator), state.After(rest).AppendChecksum(rest)), nil
}

// UnmarshalText reads the one share or trace in text, in any form that [Parse]
// takes. It refuses one that needs mending, since it has no way to say so.
func (s *Share) UnmarshalText(text []byte) error {
	found, err := Parse("text", text)
	if err != nil {
		return err
	}
	all := join(found)
	if len(all.entries) == 0 {
		return errorf(ErrNotShare, "not a share: a text share begins with %s", textMarker)
	}
	switch c := all.entries[0]; {
	case len(all.entries) > 1:
		return errorf(ErrInvalid, "the text holds %d shares, not one", len(all.entries))
	case c.Err != nil:
		return c.Err
	case len(c.Mends) > 0:
		return errorf(ErrDamaged, "the share has a typo: %s", c.Mends[0])
	case c.Share.file() != nil:
		return errorf(ErrNotShare, "not a text share, but a binary one")
	default:
		*s = c.Share
		return nil
	}
}

// claimedSize returns the part size that the first 8 values of a trace declare.
func claimedSize(values []byte) int {
	header, _ := bech32.Unpack(values[:8])
	return int(binary.BigEndian.Uint16(header[3:]))
}

// wellFormed reports whether the values are as long as their header says.
func wellFormed(values []byte) bool {
	return len(values) >= 8 && values[0] == formatVersion && len(values) == traceValues(claimedSize(values))
}

// decodeTrace turns well-formed values, with a good checksum, into a trace.
func decodeTrace(values []byte) (Share, error) {
	data, padded := bech32.Unpack(values[:len(values)-bech32.ChecksumLen])
	s := inMemory(Set{
		Scheme{Threshold: int(data[1]), Holders: int(data[2]), Parts: int(data[0]&7) + 1},
		int64(claimedSize(values)),
		Fingerprint(data[5:]),
	}, data[textHeaderSize], [][]byte{data[textHeaderSize+1:]})
	err := s.vetHeader()
	if err == nil && !padded {
		err = errorf(ErrDamaged, "its padding bits are not zero")
	}
	if err != nil {
		clear(data)
		return Share{}, err
	}
	return s, nil
}

// decodeRest completes a trace with the values of a rest whose checksum is good.
func decodeRest(trace Share, values []byte) (Share, bool) {
	if len(values) != trace.set.restValues() {
		return Share{}, false
	}
	data, padded := bech32.Unpack(values[:len(values)-bech32.ChecksumLen])
	if !padded || data[0] != trace.holder {
		clear(data)
		return Share{}, false
	}
	size := int(trace.set.PartSize)
	parts := [][]byte{append([]byte(nil), trace.store.(*memory).parts[0]...)}
	for at := 1; at < len(data); at += size {
		parts = append(parts, data[at:at+size])
	}
	return inMemory(trace.set, trace.holder, parts), true
}

// restStart returns the checksum state from which the rest of a trace goes on.
// The trace must be in memory.
func restStart(trace Share) bech32.State {
	values := bech32.Pack(trace.set.textHeader(), []byte{trace.holder}, trace.store.(*memory).parts[0])
	defer clear(values)
	return textStart.After(values)
}
