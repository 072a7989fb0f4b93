package format

import "encoding/binary"

// thresholdParamsSize is the length of the parameters in formats 1 and 2.
const thresholdParamsSize = 12

// AppendParams appends the parameters as the digests and the manifest take them. No set's
// parameters are the start of another's.
func (s Set) AppendParams(b []byte) []byte {
	if s.HasRule() {
		return s.appendRuleParams(b)
	}
	b = append(b, s.Version, byte(s.Threshold), byte(s.Holders), byte(s.Parts))
	return binary.BigEndian.AppendUint64(b, uint64(s.PayloadSize()))
}

// ParseParams reads the parameters that b begins with, and returns what follows them. It reports
// false unless they are those of a valid set.
func ParseParams(b []byte) (set Set, rest []byte, ok bool) {
	if len(b) == 0 || !Known(b[0]) {
		return Set{}, nil, false
	}
	if b[0] == Ruled {
		set, rest, ok = parseRuleParams(b)
	} else {
		set, rest, ok = parseThresholdParams(b)
	}
	if !ok || set.Validate() != nil {
		return Set{}, nil, false
	}
	return set, rest, true
}

func parseThresholdParams(b []byte) (set Set, rest []byte, ok bool) {
	if len(b) < thresholdParamsSize {
		return Set{}, nil, false
	}
	parts := uint64(b[3])
	payloadSize := binary.BigEndian.Uint64(b[4:])
	if parts == 0 || payloadSize%parts != 0 {
		return Set{}, nil, false
	}
	set = Set{
		Scheme:   Scheme{Threshold: int(b[1]), Holders: int(b[2]), Parts: int(parts)},
		Version:  b[0],
		PartSize: int64(payloadSize / parts),
	}
	return set, b[thresholdParamsSize:], true
}
