package manifest

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/armour"
)

// answerOf returns the payload of the share's answer.
func answerOf(t *testing.T, s format.Share, c Challenge) []byte {
	t.Helper()
	body := bytes.Fields(Load(s).Answer(c))[4]
	payload, intact := armour.Payload(armour.Answer, slices.Values([][]byte{body}))
	if !intact {
		t.Fatal("the answer cannot be read")
	}
	return payload
}

func TestAnAnswerIsSignedForOneHolderManifestAndNonce(t *testing.T) {
	shares, m := dealt(t, 1)
	c := m.Challenge()
	for _, s := range shares {
		if !m.Signed(ParseAnswer(answerOf(t, s, c))) {
			t.Errorf("holder %d is not believed", s.Holder)
		}
	}
	if m.Signed(ParseAnswer(answerOf(t, altered(shares[1], 1), c))) {
		t.Error("the trace is enough to answer")
	}
	payload := answerOf(t, shares[1], c)
	for i := range payload {
		changed := bytes.Clone(payload)
		changed[i] ^= 1
		// Bytes 1 to 4 only name the manifest. The signature covers its whole code.
		if (i < 1 || i > 4) && m.Signed(ParseAnswer(changed)) {
			t.Errorf("byte %d of the answer does not count", i)
		}
	}
	for i := range c.Code {
		other := c
		other.Code[i] ^= 1
		if m.Signed(ParseAnswer(answerOf(t, shares[1], other))) {
			t.Errorf("byte %d of the code does not count", i)
		}
	}

	// Even if a dealer gives two holders one key, an answer counts for only one of them.
	m.entries[2].key = m.entries[1].key
	for _, holder := range []byte{3, 6} {
		payload[0] = holder
		if m.Signed(ParseAnswer(payload)) {
			t.Errorf("holder 2 has answered for holder %d", holder)
		}
	}
}

func TestAMalformedAnswerIsRefused(t *testing.T) {
	shares, m := dealt(t, 1)
	payload := answerOf(t, shares[0], m.Challenge())
	for name, malformed := range map[string][]byte{
		"holder 0":  slices.Concat([]byte{0}, payload[1:]),
		"too short": payload[:len(payload)-1],
		"too long":  slices.Concat(payload, []byte{0}),
		"empty":     nil,
	} {
		if ParseAnswer(malformed) != nil {
			t.Errorf("%s is taken", name)
		}
	}
}

func TestChallenges(t *testing.T) {
	_, m := dealt(t, 1)
	c := m.Challenge()
	other := m.Challenge()
	if [8]byte(c.Nonce[:]) == [8]byte(other.Nonce[:]) || [8]byte(c.Nonce[8:]) == [8]byte(other.Nonce[8:]) {
		t.Error("a part of the nonce is not fresh")
	}
	text := c.String()
	if read, err := ParseChallenge(strings.ToUpper(text)); err != nil || read != c {
		t.Errorf("got %v, %v", read, err)
	}
	ofSize := func(n int) string { return challengeStart + string(armour.Body(challengeKind, make([]byte, n))) }
	for bad, want := range map[string]error{
		text[:len(text)-1]:                       format.ErrDamaged,
		ofSize(39):                               format.ErrDamaged,
		ofSize(41):                               format.ErrDamaged,
		strings.Replace(text, "v1", "v2", 1):     format.ErrNewer,
		strings.TrimPrefix(text, challengeStart): format.ErrInvalid,
	} {
		if _, err := ParseChallenge(bad); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", bad, err, want)
		}
	}
}
