package session

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/bech32"
	"github.com/sss/sss/internal/enc/ruletext"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/shamir"
)

// A Draft is a text that is being typed or was pasted, and what adding it would change.
type Draft struct {
	*Preview
	// TriedWithStart means that it held no share, even after the start that all shares of the set
	// have in common was put before it.
	TriedWithStart bool

	text []byte
	// starts has the first row of each holder's share, if the set is known. Under a rule they differ
	// with the shares' lengths. start is that row if they all have the same.
	starts [][]byte
	start  []byte
}

// Draft reads a text as it stands and, if it has no share, as shares that lack their common start.
// It adds nothing. The text must stay as it is while the draft is in use.
func (s *Session) Draft(ctx context.Context, name string, text []byte) (*Draft, error) {
	preview := func(text []byte) (*Preview, error) {
		r, err := s.ReadOne(ctx, Input{Name: name, Text: text})
		if err != nil {
			return nil, err
		}
		return s.Preview(r)
	}
	asItStands, err := preview(text)
	if err != nil {
		return nil, err
	}
	set := s.Status().Set
	d := &Draft{Preview: asItStands, text: text, starts: firstRows(set), start: []byte(CommonRow(set))}
	if len(d.Changes) > 0 || d.HasManifest() || len(d.start) == 0 {
		return d, nil
	}
	for _, completed := range withStart(text, d.start) {
		p, err := preview(completed)
		clear(completed)
		if err == nil && p.Readable() > d.Readable() {
			d.Preview = p
		}
	}
	d.TriedWithStart = d.Readable() == 0
	return d, nil
}

// CommonRow returns the first row of all shares of a set, or "" if they do not have one in common.
func CommonRow(set shamir.Set) string {
	if prefix := set.TextPrefix(); len(prefix) == format.TextPrefixLen {
		return prefix
	}
	return ""
}

// firstRows returns that of each holder in turn, or just one if they are all alike.
func firstRows(set shamir.Set) (rows [][]byte) {
	if common := CommonRow(set); common != "" {
		return [][]byte{[]byte(common)}
	}
	parsed, err := ruletext.Parse(set.Rule)
	if err != nil {
		return nil
	}
	inner := format.Set{
		Scheme: format.SchemeOfRule(parsed.Rule, set.Parts), Version: format.Ruled,
		PartSize: set.PartSize, Fingerprint: format.Fingerprint(set.Fingerprint),
	}
	for _, holder := range format.Numbers(inner.Holders) {
		rows = append(rows, []byte(format.Share{Set: inner, Holder: holder}.TextPrefix()))
	}
	return rows
}

// withStart returns the text as one share with its start, and as one on each line.
func withStart(text, start []byte) [][]byte {
	one := slices.Concat(start, []byte(" "), bytes.TrimSpace(text))
	lines := bytes.FieldsFunc(text, func(r rune) bool { return r == '\n' })
	if len(lines) < 2 || len(lines) > shamir.MaxHolders {
		return [][]byte{one}
	}
	each := make([]byte, 0, len(text)+len(lines)*(len(start)+1))
	for _, line := range lines {
		each = append(each, start...)
		each = append(each, line...)
		each = append(each, '\n')
	}
	return [][]byte{one, each}
}

const (
	// slack is how many characters may be missing from what is taken for complete, and mistyped.
	slack = 2
	// groupSize is how many characters stand together on a card.
	groupSize = 4
)

// Typing says how far the draft has come, if it is the start of a share and more should follow.
// inRows says whether the user is typing it row by row. Otherwise a first block by itself is taken
// for a trace, which is complete.
func (d *Draft) Typing(inRows bool) (progress advice.Typing, unfinished bool) {
	length, ok := d.measure()
	isLongEnough := length.Whole > 0 && length.Have >= length.Whole-slack
	if !ok || isLongEnough || d.IsOfAnotherTool() || len(d.Changes) > 1 {
		return advice.Typing{}, false
	}
	var read Change
	if len(d.Changes) == 1 {
		read = d.Changes[0]
	}
	isReadable := !read.Share.IsZero()
	endsFirstBlock := length.Trace > 0 && length.Have >= length.Trace-slack && length.Have <= length.Trace+slack
	isTrace := endsFirstBlock || isReadable && read.Err == nil
	if read.Whole || isTrace && !inRows {
		return advice.Typing{}, false
	}

	progress = advice.Typing{Have: length.Have, Length: length.Whole}
	switch {
	case endsFirstBlock && isReadable && len(read.Mends) == 0:
		progress.Check = advice.FirstBlockRight
	case endsFirstBlock && isReadable:
		progress.Check = advice.FirstBlockMendable
	case endsFirstBlock:
		progress.Check = advice.FirstBlockWrong
	case d.startsOtherwise():
		progress.Check = advice.FirstRowDiffers
	}
	return progress, true
}

// measure is [find.Measure] for a text that may also lack the common start, or be a second block.
// It reports false if the text is no part of a share.
func (d *Draft) measure() (find.Length, bool) {
	length, set := find.Measure(d.text), find.Measure(d.start)
	switch {
	case !MayBeGroups(d.text):
		return length, false
	case length.Begun:
		return length, true
	case len(d.starts) == 0 || length.Have < 3*groupSize:
		return length, false
	case bytes.HasPrefix(bytes.TrimSpace(d.text), []byte(":")):
		return find.Length{Have: length.Have, Whole: d.restLength()}, true
	case len(d.start) == 0:
		return length, false
	}
	set.Have += length.Have
	return set, true
}

// restLength returns how long the second block is that the text begins, with its colon, or zero if
// there is no telling. Where lengths differ, it goes by the holder's number, with which the block starts.
func (d *Draft) restLength() int {
	start := d.start
	if len(start) == 0 {
		values, _ := Symbols(d.text)
		defer clear(values)
		if len(values) < 2 {
			return 0
		}
		holder := int(values[0])<<3 | int(values[1])>>2
		if holder < 1 || holder > len(d.starts) {
			return 0
		}
		start = d.starts[holder-1]
	}
	length := find.Measure(start)
	return length.Whole - length.Trace
}

// startsOtherwise reports whether the text has a whole first row, and one that no share of the set has.
func (d *Draft) startsOtherwise() bool {
	got, _ := Symbols(d.text)
	defer clear(got)
	if len(d.starts) == 0 || !find.Measure(d.text).Begun || len(got) < format.TextPrefixLen {
		return false
	}
	return !slices.ContainsFunc(d.starts, func(start []byte) bool {
		want, _ := Symbols(start)
		return bytes.HasPrefix(got, want)
	})
}

// MayBeGroups reports whether text has only the characters of a share and gaps, but for typos.
func MayBeGroups(text []byte) bool {
	var count, strangers int
	for _, c := range text {
		if find.IsDigit(c)|find.IsLetter(c) == 0 {
			if !strings.ContainsRune(" \t\r\n-:?", rune(c)) {
				return false
			}
			continue
		}
		lower := c | 0x20
		count++
		strangers += int(bech32.Within(lower, 'b', 'b') | bech32.Within(lower, 'i', 'i') | bech32.Within(lower, 'o', 'o'))
	}
	return count >= groupSize && strangers <= 1+count/10
}

// Typos returns where in the text each typo was mended, if the draft is one share or trace that
// the text spells out.
func (d *Draft) Typos() (offsets []int) {
	if len(d.Changes) != 1 {
		return nil
	}
	return locateTypos(d.text, d.Changes[0].Share, d.Changes[0].Mends)
}
