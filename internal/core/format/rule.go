package format

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/sss/sss/internal/math/rule"
)

// In format 3 a rule says who may open the secret. The payload is
//
//	salt ‖ kind ‖ body ‖ 0x80 ‖ zeros
//
// and all shares are a function of it, so it needs no restDigest. A holder has a value of t rows for
// each of their leaves, and part j of their share is row j of each value in turn. The PartSize of the
// set is the length of one row. There are no stripes, and there is no binary form.

// PlainBytes is the kind of a secret of format 3 that is no more than its bytes.
const PlainBytes SecretKind = 0

// ErrTextOnly is the error for asking a set with a rule for binary shares.
var ErrTextOnly = Errorf(ErrInvalid,
	"shares under a rule are text only: to share a large file under a rule, lock it")

// HasRule reports whether a rule says who may open the secret, in place of a threshold.
func (s Scheme) HasRule() bool { return s.Rule != "" }

// SchemeOfRule returns the scheme for a valid rule. If that is just k of n different holders, the
// scheme has a threshold and no rule, so that it is dealt in format 1 or 2.
func SchemeOfRule(r rule.Rule, parts int) Scheme {
	if k, plain := r.Plain(); plain {
		return Scheme{Threshold: k, Holders: r.Holders(), Parts: parts}
	}
	return Scheme{Holders: r.Holders(), Parts: parts, Rule: r}
}

// validateRule checks the fields of a scheme that has a rule, except the number of parts.
func (s Scheme) validateRule() error {
	if !s.Rule.IsValid() {
		return Errorf(ErrInvalid, "%v", rule.ErrMalformed)
	}
	if _, plain := s.Rule.Plain(); plain {
		return Errorf(ErrInvalid, "the rule is a plain threshold, which format 3 does not hold")
	}
	if s.Threshold != 0 {
		return Errorf(ErrInvalid, "a scheme has a rule or a threshold, and this one has both")
	}
	if s.Holders != s.Rule.Holders() {
		return Errorf(ErrInvalid, "the rule has %d holders, not %d", s.Rule.Holders(), s.Holders)
	}
	return nil
}

// Leaves returns how many values a holder's share has. That is 1 unless there is a rule.
func (s Scheme) Leaves(holder byte) int {
	if !s.HasRule() {
		return 1
	}
	return s.Rule.Leaves(int(holder))
}

// HoldersOfEachLength returns the first holder with each number of leaves. So their shares have
// all the lengths that occur in a set.
func (s Scheme) HoldersOfEachLength() []byte {
	holders := []byte{1}
	if !s.HasRule() {
		return holders
	}
	for _, holder := range Numbers(s.Holders) {
		sameLength := func(earlier byte) bool { return s.Leaves(earlier) == s.Leaves(holder) }
		if !slices.ContainsFunc(holders, sameLength) {
			holders = append(holders, holder)
		}
	}
	return holders
}

// Leaf returns one row of the value of one of the holder's leaves, without copying it. It returns
// nil if s has no such row, or has been cleared.
func (s Share) Leaf(slot, part int) []byte {
	if s.IsZero() {
		return nil
	}
	m, inMemory := s.store.(*memory)
	size := int(s.Set.PartSize)
	if !inMemory || part >= len(m.parts) || (slot+1)*size > len(m.parts[part]) {
		return nil
	}
	return m.parts[part][slot*size : (slot+1)*size]
}

// RuleSaltSize returns the length of the salt in format 3. Each row of the payload gets 16 bytes of
// it, because a holder who suffices alone has those rows as their parts.
func RuleSaltSize(parts int) int { return 16 * parts }

// ruleOverhead returns how many bytes of a payload are the salt, the kind and the 0x80.
func ruleOverhead(parts int) int64 { return int64(RuleSaltSize(parts)) + 2 }

// RuleRowSize returns the PartSize of a set of format 3 whose secret has a body of the given length.
func RuleRowSize(parts int, body int64) int64 {
	t := int64(parts)
	least := ruleOverhead(parts) + max(body, shortSecret)
	return (least + t - 1) / t
}

// MaxRuleBody returns the longest body that the text form can hold under the scheme's rule.
func (s Scheme) MaxRuleBody() int64 {
	rowSize := int64(MaxTextPart / s.Rule.MostLeaves())
	return rowSize*int64(s.Parts) - ruleOverhead(s.Parts)
}

// validateRowSize checks the PartSize of a set that has a valid rule.
func (s Set) validateRowSize() error {
	if s.PartSize < RuleRowSize(s.Parts, 1) || s.PartSize > RuleRowSize(s.Parts, s.MaxRuleBody()) {
		return Errorf(ErrInvalid, "no secret gives rows of %d bytes under this rule", s.PartSize)
	}
	return nil
}

// PadForRule returns the payload of a secret in format 3. The salt is left as zeros.
func PadForRule(parts int, kind SecretKind, body []byte) []byte {
	payload := make([]byte, RuleRowSize(parts, int64(len(body)))*int64(parts))
	afterSalt := payload[RuleSaltSize(parts):]
	afterSalt[0] = byte(kind)
	copy(afterSalt[1:], body)
	afterSalt[1+len(body)] = 0x80
	return payload
}

// UnpadForRule returns the part of a payload of format 3 that is the kind and the body. It reports
// false unless the padding is exactly what [PadForRule] makes. It scans the padding in constant time.
func (s Set) UnpadForRule(payload []byte) (secret []byte, ok bool) {
	afterSalt := payload[RuleSaltSize(s.Parts):]
	marker, padding := findPadding(afterSalt[max(0, len(afterSalt)-longestPadding):])
	bodySize := len(afterSalt) - 1 - padding
	if marker != 0x80 || bodySize < 1 || RuleRowSize(s.Parts, int64(bodySize)) != s.PartSize {
		return nil, false
	}
	return afterSalt[:1+bodySize], true
}

// appendRuleParams appends the parameters of format 3: the version, t, the row size and the rule.
func (s Set) appendRuleParams(b []byte) []byte {
	b = append(b, s.Version, byte(s.Parts))
	b = binary.BigEndian.AppendUint16(b, uint16(s.PartSize))
	return append(b, s.Rule...)
}

// parseRuleParams is the inverse of appendRuleParams. It does not validate the set.
func parseRuleParams(b []byte) (set Set, rest []byte, ok bool) {
	const beforeRule = 4
	if len(b) < beforeRule {
		return Set{}, nil, false
	}
	size, err := rule.Measure(b[beforeRule:])
	if err != nil {
		return Set{}, nil, false
	}
	r := rule.Rule(b[beforeRule : beforeRule+size])
	set = Set{
		Scheme:   Scheme{Holders: r.Holders(), Parts: int(b[1]), Rule: r},
		Version:  b[0],
		PartSize: int64(binary.BigEndian.Uint16(b[2:])),
	}
	return set, b[beforeRule+size:], true
}

// RuleFingerprint returns H("rule set", params, payload), the fingerprint in format 3.
func (s Set) RuleFingerprint(payload []byte) Fingerprint {
	h := sha256.New()
	h.Write(s.AppendParams([]byte("sss rule set\x00")))
	h.Write(payload)
	var sum [sha256.Size]byte
	return Fingerprint(h.Sum(sum[:0]))
}
