package shamir_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/shamir"
)

// FuzzParse adds any input to two honest shares. Nothing may panic, stop the
// recovery, or cast blame on them.
func FuzzParse(f *testing.F) {
	secret, shares := sample(scheme(2, 5, 2), 1, 32)
	trace, rest := halves(shares[2])
	for _, form := range shareForms {
		f.Add([]byte(form(line(shares[2]))))
	}
	for _, form := range textForms {
		f.Add([]byte(form(line(shares[2]) + "\n" + line(shares[3].Trace()) + "\n")))
	}
	for _, seed := range []string{rest + "\n\n" + trace, trace[1:] + ":?" + rest[1:], "sss1", "sss1p", "?ss1?", "1. 2. sss1 p", "3-7f1c9a"} {
		f.Add([]byte(seed))
	}
	f.Add(must(shares[2].MarshalBinary()))
	f.Add(must(shares[2].Trace().MarshalBinary())[3:])

	_, ruled := sample(shamir.Scheme{Rule: exampleRules["family"]}, 1, 32)
	f.Add([]byte(line(ruled[0]) + "\n" + line(ruled[1]) + "\n" + line(ruled[2].Trace())))

	honest := line(shares[0]) + "\n" + line(shares[1])
	f.Fuzz(func(t *testing.T, data []byte) {
		c := collectFiles([]byte(honest), data)
		c.Expect, c.Budget = shares[0].Set().Fingerprint, 1000
		if got := verdicts(recovers(t, c, secret, "")); !strings.HasPrefix(got, "good good") {
			t.Errorf("verdicts %s", got)
		}
		var s shamir.Share
		if s.UnmarshalText(data) == nil && new(shamir.Share).UnmarshalText([]byte(line(s))) != nil {
			t.Error("a share that was read cannot be written and read again")
		}
		if s.UnmarshalBinary(data) == nil && !bytes.Equal(must(s.MarshalBinary()), data) {
			t.Error("two binary forms of one share")
		}
	})
}

// FuzzEdits splices one share, so that the fuzzer gets past the checksums' front
// door: most of what it makes is nearly right.
func FuzzEdits(f *testing.F) {
	secret, shares := sample(scheme(2, 3, 2), 1, 32)
	f.Add(uint8(3), uint8(1), "", uint8(99), uint8(0), "?")
	f.Add(uint8(98), uint8(1), "\n> ", uint8(0), uint8(0), "sss1")
	f.Add(uint8(9), uint8(2), "ll", uint8(150), uint8(9), "b")
	f.Fuzz(func(t *testing.T, at1, cut1 uint8, with1 string, at2, cut2 uint8, with2 string) {
		splice := func(s string, at, cut uint8, with string) string {
			i := min(int(at), len(s))
			return s[:i] + with + s[min(i+int(cut), len(s)):]
		}
		typed := splice(splice(line(shares[0]), at1, cut1, with1), at2, cut2, with2)
		c := collectFiles(typed, line(shares[1]), line(shares[2]))
		c.Expect = shares[0].Set().Fingerprint
		if wrong := recovers(t, c, secret, "").With(shamir.Wrong); len(wrong) > 0 {
			t.Errorf("an accident was called a lie: %+v", wrong)
		}
	})
}

// FuzzHeader gives a binary share any header, with a good CRC.
func FuzzHeader(f *testing.F) {
	_, shares := sample(scheme(2, 3, 2), 1, 32)
	file := must(shares[0].MarshalBinary())
	f.Add(file[8:38], uint8(0))
	f.Add(append([]byte{3}, file[9:38]...), uint8(0)) // Format 3 has no binary form.
	f.Add([]byte("\x01\x02\xff\x08\x01\x08\x01\x00\x00\x00\x00\x00\x00\x00"), uint8(0))
	f.Add([]byte("\x01\x02\x03\x02\x01\x02\xff\xff\xff\xff\xff\xff\xff\xff"), uint8(50))
	f.Fuzz(func(t *testing.T, fields []byte, cut uint8) {
		var files [][]byte
		for holder := range byte(3) {
			data := withHeader(file, func(header []byte) { copy(header[8:38], fields); header[12] += holder })
			files = append(files, data[:len(data)-min(int(cut), len(data))])
		}
		c := collectFiles(files...)
		found, _ := c.Contributions()
		for _, e := range found {
			e.Share.Check(t.Context())
			e.Share.WriteTo(io.Discard)
		}
		// Holder 1's rows are under every header.
		if _, err := c.Verify(t.Context()); !errors.Is(err, shamir.ErrTooFew) && !errors.Is(err, shamir.ErrNoMatch) {
			t.Errorf("error %v", err)
		}
	})
}

// FuzzDeep leaves one share too few, so that whatever it is given is guessed at.
func FuzzDeep(f *testing.F) {
	secret, shares := sample(scheme(2, 3, 2), 1, 32)
	typed := twoInEachHalf(seeded(1), line(shares[0]))
	for _, prefix := range prefixes {
		f.Add(prefixed(asOnACard(typed), prefix))
	}
	f.Add(typed[30:])
	_, ruled := sample(shamir.Scheme{Rule: exampleRules["family"]}, 1, 32)
	f.Add(twoInEachHalf(seeded(1), line(ruled[1])))
	f.Add("a: BEGIN SSS V1 REPLY\nb: 234 567\nc: END OF SSS V1 REPLY\n" + typed[:120])
	f.Fuzz(func(t *testing.T, text string) {
		c := collectFiles(text, line(shares[1]))
		c.Expect, c.Budget = shares[0].Set().Fingerprint, 20000
		if s, _, err := c.Recover(t.Context()); err == nil && !bytes.Equal(must(s.Bytes(t.Context())), secret) {
			t.Error("a wrong secret")
		}
		for b := range find.Blocks([]byte(text)) {
			for range b.Bodies {
			}
		}
	})
}
