package format

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/sss/sss/internal/enc/bech32"
)

// A text share is
//
//	sss1 <header ‖ holder ‖ trace> <checksum> : <holder ‖ rest> <checksum>
//
// in the Bech32m alphabet. See docs/format.md.
const (
	Marker         = "sss1"
	Separator      = ':'
	TextHeaderSize = 5 + DigestSize
	MaxTextPart    = math.MaxUint16
	TextPrefixLen  = len(Marker) + 32 // characters that all shares of a set have in common
)

// TextStart is the checksum's state after the marker.
var TextStart = bech32.Start("sss")

// TraceValues returns how many characters a trace has after the marker, with its checksum. A value
// is the 5 bits that one character stands for.
func TraceValues(partSize int) int {
	return bech32.Len(TextHeaderSize+1+partSize) + bech32.ChecksumLen
}

// RestValues returns how many characters a rest has after the separator, with its checksum.
func (s Set) RestValues() int {
	return bech32.Len(1+(s.Parts-1)*int(s.PartSize)) + bech32.ChecksumLen
}

// textHeader returns the version in 5 bits, t−1 in 3 bits, k, n, the part size and the fingerprint.
func (s Set) textHeader() []byte {
	b := make([]byte, 0, TextHeaderSize)
	b = append(b, s.Version<<3|byte(s.Parts-1), byte(s.Threshold), byte(s.Holders))
	b = binary.BigEndian.AppendUint16(b, uint16(s.PartSize))
	return append(b, s.Fingerprint[:]...)
}

// TextPrefix returns the first 36 characters of every text share and trace of the
// set, which are public. It is empty if the set has no text form.
func (s Set) TextPrefix() string {
	if s.Validate() != nil || s.PartSize > MaxTextPart {
		return ""
	}
	values := bech32.Pack(s.textHeader())
	text := appendChars([]byte(Marker), values[:TextPrefixLen-len(Marker)])
	return string(text)
}

func appendChars(text, values []byte) []byte {
	for _, v := range values {
		text = append(text, bech32.Char(v))
	}
	return text
}

// Text returns s as one line, without a newline. The line of its trace is
// a prefix of it, up to the colon. It fails with [ErrTooLarge] if a part has more
// than MaxTextPart bytes, which takes a secret of about t·64 KiB.
func (s Share) Text() ([]byte, error) {
	if s.IsZero() {
		return nil, ErrZeroShare
	}
	if s.Set.PartSize > MaxTextPart {
		return nil, Errorf(ErrTooLarge, "the share is too large for the text form: use the binary form")
	}
	loaded, err := s.Load()
	if err != nil {
		return nil, err
	}
	defer loaded.Clear()
	parts := loaded.store.(*memory).parts

	// There is room for the separator, and for the caller to append a newline without a copy.
	text := make([]byte, 0, len(Marker)+TraceValues(len(parts[0]))+1+s.Set.RestValues()+1)
	text = append(text, Marker...)
	trace := bech32.Pack(s.Set.textHeader(), []byte{s.Holder}, parts[0])
	defer clear(trace[:cap(trace)])
	state := TextStart.After(trace)
	text = appendChars(text, state.AppendChecksum(trace))
	if len(parts) == 1 {
		return text, nil
	}
	// The rest's checksum covers the trace too. It continues from the state before the trace's own
	// checksum, because the state after that is the same constant for every trace.
	rest := bech32.Pack(append([][]byte{{s.Holder}}, parts[1:]...)...)
	defer clear(rest[:cap(rest)])
	text = append(text, Separator)
	return appendChars(text, state.After(rest).AppendChecksum(rest)), nil
}

// ClaimedSize returns the part size that the first 8 values of a trace declare.
func ClaimedSize(values []byte) int {
	header, _ := bech32.Unpack(values[:8])
	return int(binary.BigEndian.Uint16(header[3:]))
}

// WellFormed reports whether the values are as long as their header says.
func WellFormed(values []byte) bool {
	return len(values) >= 8 && Known(values[0]) && len(values) == TraceValues(ClaimedSize(values))
}

// DecodeTrace turns well-formed values, with a good checksum, into a trace.
func DecodeTrace(values []byte) (Share, error) {
	data, padded := bech32.Unpack(values[:len(values)-bech32.ChecksumLen])
	set := Set{
		Scheme:      Scheme{Threshold: int(data[1]), Holders: int(data[2]), Parts: int(data[0]&7) + 1},
		Version:     data[0] >> 3,
		PartSize:    int64(ClaimedSize(values)),
		Fingerprint: Fingerprint(data[5:]),
	}
	holder := data[TextHeaderSize]
	trace := data[TextHeaderSize+1:]
	s := InMemory(set, holder, [][]byte{trace})
	err := s.validate()
	if err == nil && !padded {
		err = Errorf(ErrDamaged, "its padding bits are not zero")
	}
	if err != nil {
		clear(data)
		return Share{}, err
	}
	return s, nil
}

// DecodeRest returns a new whole share from a trace in memory and the values of a rest whose checksum
// is good. It reports false if the rest has another length or holder, or nonzero padding bits.
func DecodeRest(trace Share, values []byte) (Share, bool) {
	if len(values) != trace.Set.RestValues() {
		return Share{}, false
	}
	data, padded := bech32.Unpack(values[:len(values)-bech32.ChecksumLen])
	if !padded || data[0] != trace.Holder {
		clear(data)
		return Share{}, false
	}
	size := int(trace.Set.PartSize)
	parts := [][]byte{bytes.Clone(trace.store.(*memory).parts[0])}
	for at := 1; at < len(data); at += size {
		parts = append(parts, data[at:at+size])
	}
	return InMemory(trace.Set, trace.Holder, parts), true
}

// RestStart returns the checksum state from which the rest of a trace goes on.
// The trace must be in memory.
func RestStart(trace Share) bech32.State {
	values := bech32.Pack(trace.Set.textHeader(), []byte{trace.Holder}, trace.store.(*memory).parts[0])
	defer clear(values)
	return TextStart.After(values)
}
