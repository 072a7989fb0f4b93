package tui

import (
	"bytes"
	"crypto/subtle"
	"unicode/utf8"

	"github.com/sss/sss/internal/bech32"
	"github.com/sss/sss/internal/find"
	"github.com/sss/sss/shamir"
)

// cells returns the values of the letters, digits and question marks in text, which
// are what the reader counts, and their offsets. The caller should clear the values.
func cells(text []byte) (values []byte, offsets []int) {
	values = make([]byte, 0, len(text))
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		if r >= '！' && r <= '～' {
			r += '!' - '！'
		}
		if c := byte(r); r < utf8.RuneSelf && find.IsDigit(c)|find.IsLetter(c) == 1 {
			values, offsets = append(values, bech32.Value(c)), append(offsets, at)
		} else if r == '?' {
			values, offsets = append(values, 0xff), append(offsets, at)
		}
		at += size
	}
	return values, offsets
}

// locate returns where in text the mends of a share were made, or nil if text does
// not spell it. A mend counts along the share's plain form, while text may have a
// label, lack the common start or be only the rest. So the place is sought whose
// neighbours on both sides agree best with the mended share.
func locate(text []byte, share shamir.Share, mends []shamir.Mend) (marks []int) {
	const reach = 12
	if len(mends) == 0 {
		return nil
	}
	plain, err := share.MarshalText()
	if err != nil {
		return nil
	}
	defer clear(plain)
	want, _ := cells(plain)
	defer clear(want)
	got, offsets := cells(text)
	defer clear(got)
	offsets = append(offsets, len(text))
	agree := func(i, j int) int {
		if i < 0 || j < 0 || i >= len(got) || j >= len(want) {
			return 0
		}
		return subtle.ConstantTimeByteEq(got[i], want[j])
	}
	for _, m := range mends {
		j := m.Position - 1
		if colon := bytes.IndexByte(plain, ':'); colon >= 0 && j > colon {
			j--
		}
		shift := map[shamir.Typo]int{shamir.MissingChar: -1, shamir.ExtraChar: 1}[m.Typo]
		best, bestScore := 0, 0
		for i := range offsets {
			score := 0
			for d := 1; d <= reach; d++ {
				score += agree(i-d, j-d) + agree(i+d+shift, j+d)
			}
			if score > bestScore {
				best, bestScore = i, score
			}
		}
		if bestScore < reach-2 {
			return nil
		}
		marks = append(marks, offsets[best])
	}
	return marks
}
