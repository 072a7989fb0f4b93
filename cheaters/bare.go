package cheaters

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/sss/sss/internal/search/bridge"
	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tracerepair"
)

// A bareScheme gives the answers that a trial compares with the real one.
type bareScheme interface {
	interpolate(t *Trial, messages []message) (_ Answer, trusted []int, _ error)
	decode(t *Trial, messages []message, whole bool) (Answer, error)
}

func newBareScheme(secret []byte, dealt []shamir.Share) (bareScheme, error) {
	if set := bridge.SetOf(dealt[0].Set()); set.HasRule() {
		return bareRule{set}, nil
	}
	return newBareCode(secret, dealt)
}

// A bareCode recovers with the mathematics alone, as a scheme without a fingerprint
// would. It shows what the lies would have done there.
type bareCode struct {
	set    shamir.Set
	line   *tracerepair.Line
	offset int // of the secret, in the payload that is shared
}

func newBareCode(secret []byte, dealt []shamir.Share) (*bareCode, error) {
	set := dealt[0].Set()
	line, err := tracerepair.NewLine(set.Threshold, set.Parts)
	if err != nil {
		return nil, err
	}
	var honest []message
	for _, s := range dealt[:set.Threshold] {
		honest = append(honest, message{s.Holder(), s})
	}
	c := &bareCode{set: set, line: line}
	payload, err := c.payload(honest, true)
	if c.offset = bytes.Index(payload, secret); err == nil && c.offset < 0 {
		err = errors.New("the true shares do not interpolate to the secret")
	}
	return c, err
}

// partsOf returns the raw parts of a share, or nil if they cannot be read.
func partsOf(s shamir.Share) [][]byte {
	parts := make([][]byte, s.Set().Parts)
	if s.Kind() == shamir.KindTrace {
		parts = parts[:1]
	}
	for j := range parts {
		parts[j] = make([]byte, s.Part(j).Size())
		if _, err := io.ReadFull(s.Part(j), parts[j]); err != nil {
			return nil
		}
	}
	return parts
}

// usable returns the messages that have the right shape, whatever their fingerprint.
func (c *bareCode) usable(messages []message, whole bool) []message {
	return slices.DeleteFunc(slices.Clone(messages), func(m message) bool {
		return m.Set().Scheme != c.set.Scheme || m.Set().PartSize != c.set.PartSize || whole && m.Kind() != shamir.KindShare
	})
}

// layOut returns the arguments that a Line takes.
func layOut(messages []message, whole bool) (holders []byte, rows [][]byte) {
	for _, m := range messages {
		if !whole {
			m.Share = m.Trace()
		}
		holders, rows = append(holders, byte(m.Holder())), append(rows, partsOf(m.Share)...)
	}
	return holders, rows
}

// payload trusts exactly k whole shares, or K traces.
func (c *bareCode) payload(messages []message, whole bool) ([]byte, error) {
	symbols := make([][]byte, c.set.Parts)
	for j := range symbols {
		symbols[j] = make([]byte, c.set.PartSize)
	}
	repair := c.line.RepairTraces
	if whole {
		repair = c.line.RepairShares
	}
	holders, rows := layOut(messages, whole)
	if err := repair(symbols, holders, rows); err != nil {
		return nil, err
	}
	payload := make([]byte, len(symbols)*len(symbols[0]))
	for i := range payload {
		payload[i] = symbols[i%len(symbols)][i/len(symbols)]
	}
	return payload, nil
}

func (c *bareCode) answer(t *Trial, messages []message, whole bool, named []int) (Answer, error) {
	payload, err := c.payload(messages, whole)
	if err != nil {
		return Answer{}, err
	}
	return t.answer(string(payload[c.offset:][:len(t.Secret)]), named), nil
}

// interpolate is plain Shamir: it trusts the first k whole shares that have
// different numbers.
func (c *bareCode) interpolate(t *Trial, messages []message) (_ Answer, trusted []int, _ error) {
	var first []message
	var seen [shamir.MaxHolders + 1]bool
	for _, m := range c.usable(messages, true) {
		if !seen[m.Holder()] && len(first) < c.set.Threshold {
			seen[m.Holder()], first, trusted = true, append(first, m), append(trusted, m.from)
		}
	}
	if len(first) < c.set.Threshold {
		return t.refusal(nil), nil, nil
	}
	slices.Sort(trusted)
	a, err := c.answer(t, first, true, nil)
	return a, trusted, err
}

// decode takes the codeword within half the distance, if there is one, and blames
// whoever differs from it. Rival claims to one number are left out.
func (c *bareCode) decode(t *Trial, messages []message, whole bool) (Answer, error) {
	messages = c.usable(messages, whole)
	var claims [shamir.MaxHolders + 1]int
	for _, m := range messages {
		claims[m.Holder()]++
	}
	messages = slices.DeleteFunc(messages, func(m message) bool { return claims[m.Holder()] > 1 })

	needed, locate := c.set.TracesNeeded(), c.line.LocateTraces
	if whole {
		needed, locate = c.set.Threshold, c.line.LocateShares
	}
	if len(messages) < needed {
		return t.refusal(nil), nil
	}
	blamed, err := locate(layOut(messages, whole))
	if errors.Is(err, tracerepair.ErrTooManyErrors) {
		return t.refusal(nil), nil
	} else if err != nil {
		return Answer{}, err
	}
	var named []int
	var believed []message
	for i, m := range messages {
		if slices.Contains(blamed, i) {
			named = append(named, m.from)
		} else {
			believed = append(believed, m)
		}
	}
	return c.answer(t, believed[:needed], whole, named)
}
