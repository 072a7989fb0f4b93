package screens

import (
	"bytes"
	"strings"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/bech32"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/shamir"
)

// slack is how many characters may be missing from what is taken for complete, and mistyped.
const slack = 2

// rowProgress says how far the entry has come, if it is the start of a share. inRows says
// whether earlier rows came with an Enter of their own.
func (c *collecting) rowProgress(r reading, inRows bool) []line {
	length, ok := c.measure(c.input.Text)
	if !ok || r.ofAnotherTool() || r.err != nil || len(r.changes) > 1 || length.Whole > 0 && length.Have >= length.Whole-slack {
		return nil
	}
	var read change
	if len(r.changes) == 1 {
		read = r.changes[0]
	}
	firstBlock := length.Trace > 0 && length.Have >= length.Trace-slack && length.Have <= length.Trace+slack
	notes := []line{advice.Typing(length.Have, length.Whole)}
	switch {
	case read.share.Kind() == shamir.KindShare, !inRows && (firstBlock || !read.share.IsZero() && read.Err == nil):
		return nil // it is whole, or a trace that came at once
	case firstBlock && !read.share.IsZero() && len(read.Mends) == 0:
		notes = append(notes, linef(good, "The first block is right."))
	case firstBlock && !read.share.IsZero():
		notes = append(notes, linef(doubtful, "The first block has a typo, which can be mended."))
	case firstBlock:
		notes = append(notes, linef(doubtful, "The first block has typos: compare it with the card."))
	case c.startsOtherwise(c.input.Text):
		notes = append(notes, linef(doubtful, "The first row differs from that of the others: it has a typo, or this is of another secret."))
	}
	return notes
}

// measure is [find.Measure] for an entry that may also lack the common start, or be a second block.
func (c *collecting) measure(text []byte) (find.Length, bool) {
	prefix := []byte(c.status.TextPrefix())
	length, set := find.Measure(text), find.Measure(prefix)
	switch {
	case length.Begun:
		return length, length.Have > len(format.Marker) && mayBeGroups(text)
	case len(prefix) == 0 || length.Have < 3*groupSize || !mayBeGroups(text):
		return length, false
	case bytes.HasPrefix(bytes.TrimSpace(text), []byte(":")):
		return find.Length{Have: length.Have, Whole: set.Whole - set.Trace}, true
	}
	set.Have += length.Have
	return set, true
}

// startsOtherwise reports whether text has a whole first row, and another than the set's.
func (c *collecting) startsOtherwise(text []byte) bool {
	want, _ := symbols([]byte(c.status.TextPrefix()))
	got, _ := symbols(text)
	defer clear(got)
	return find.Measure(text).Begun && len(got) >= len(want) && !bytes.Equal(got[:len(want)], want)
}

// mayBeGroups reports whether text has only the characters of a share and gaps, but for typos.
func mayBeGroups(text []byte) bool {
	var count, odd int
	for _, c := range text {
		if symbol := find.IsDigit(c) | find.IsLetter(c); symbol == 1 {
			count, odd = count+1, odd+int(bech32.Within(c|0x20, 'b', 'b')|bech32.Within(c|0x20, 'i', 'i')|bech32.Within(c|0x20, 'o', 'o'))
		} else if !strings.ContainsRune(" \t\n-:?", rune(c)) {
			return false
		}
	}
	return count >= groupSize && odd <= 1+count/10
}
