package find

import (
	"bytes"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/bech32"
	"github.com/sss/sss/internal/term/termtext"
)

// identify says what the lines are, and on which of them it saw that.
func (p *parser) identify(first, last int) (at int, err error) {
	var list wordList
	defer clear(list.latest[:])
	for i := first; i <= last; i++ {
		end := len(p.text)
		if i+1 < len(p.lines) {
			end = p.lines[i+1].from
		}
		for w := range (&Text{ascii: p.text[p.lines[i].from:end]}).Words {
			tool := otherTool(w)
			if tool == "" {
				tool = list.add(w.Text)
			}
			if tool != "" {
				return i, format.Errorf(ErrOtherTool, "not a share of sss: this looks like %s", tool)
			}
		}
	}
	if pos, ok := p.likelyRest(p.lines[first].first, p.lineEnd(last)); ok {
		return p.lineAt(pos), format.Errorf(format.ErrNotShare, "not a share: it does not begin with %s; if it is the rest of one, give that share's trace too", format.Marker)
	}
	more := ""
	if n := p.lines[last].number - p.lines[first].number; n > 0 {
		more = ", nor in the next " + termtext.Count(n, "line")
	}
	return first, format.Errorf(format.ErrStray, "not a share: nothing here begins with %s%s", format.Marker, more)
}

// likelyRest returns where, from from to to−1, something begins that could be the rest of
// a share. That is one word or several of one length, with perhaps a shorter one at each end.
func (s *symbols) likelyRest(from, to int) (pos int, ok bool) {
	wordAt := func(pos int) (n int) {
		for pos+n < to && (n == 0 || !s.has(pos+n, afterGap)) {
			n++
		}
		return n
	}
	for start, before := from, 0; start < to; {
		width := wordAt(start)
		end := start + width
		for wordAt(end) == width {
			end += width
		}
		lo, hi := start, end
		if before < width && s.strangers(start-before, start) == 0 {
			lo -= before
		}
		if after := wordAt(end); after < width && s.strangers(end, end+after) == 0 {
			hi += after
		}
		if s.couldBeRest(lo, hi) {
			return lo, true
		}
		start, before = end, width
	}
	return 0, false
}

// couldBeRest reports whether the symbols have the length and the alphabet of a rest, a typo
// or two aside. Every length from minRest on is within one character of some rest's.
func (s *symbols) couldBeRest(from, to int) bool {
	const longestPrefix = 16 // other Bech32, such as keys and addresses, has a name and then a 1
	return to-from >= minRest && s.strangers(from, to) <= (to-from)/40 && bytes.IndexByte(s.chars[from:from+longestPrefix], '1') < 0 && s.dealt(from, to)
}

// strangers counts the letters and digits that Bech32 leaves out.
func (s *symbols) strangers(from, to int) (n int) {
	for _, c := range s.chars[from:to] {
		n += int(bech32.Within(c, '1', '1') | bech32.Within(c, 'b', 'b') | bech32.Within(c, 'i', 'i') | bech32.Within(c, 'o', 'o'))
	}
	return n
}

// otherTool names the tool whose share the word looks like, if any.
func otherTool(w Word) string {
	word := w.Text
	isHex := func(c byte) byte { _, ok := HexValue(c); return ok }
	isBase64 := func(c byte) byte {
		return IsDigit(c) | bech32.Within(c|0x20, 'a', 'z') | bech32.Within(c, '+', '+') | bech32.Within(c, '/', '/')
	}
	// A row of a share is in one case, and base64 in both.
	notUpper := func(c byte) byte { return 1 ^ bech32.Within(c, 'A', 'Z') }
	notLower := func(c byte) byte { return 1 ^ bech32.Within(c, 'a', 'z') }
	// ssss writes [token-]index-hex.
	if cut := bytes.LastIndexByte(word, '-'); cut > 0 {
		index, value := word[bytes.LastIndexByte(word[:cut], '-')+1:cut], word[cut+1:]
		if len(index) > 0 && len(index) <= 3 && len(value) >= 6 && len(value)%2 == 0 && all(index, IsDigit) && all(value, isHex) {
			return "a share of ssss; use ssss-combine"
		}
	}
	switch n := len(word); {
	case n >= 48 && word[2] == '1' && (word[0]|0x20^'m')|(word[1]|0x20^'s') == 0:
		return "a codex32 share; use a codex32 tool or its paper worksheets"
	case w.AfterColon && (w.StartsWith("sskr/") || w.StartsWith("crypto-sskr/")):
		return sskrShare
	case n == 44 && all(word, isBase64) && !all(word, notUpper) && !all(word, notLower), n == 66 && all(word, isHex):
		return "a Vault or OpenBao key; use sss with --from vault"
	}
	return ""
}

// all reports whether is gives 1 for every byte, without stopping early.
func all(b []byte, is func(c byte) byte) bool {
	ok := byte(1)
	for _, c := range b {
		ok &= is(c)
	}
	return ok == 1
}
