package find

import (
	"bytes"

	"github.com/sss/sss/internal/bech32"
	"github.com/sss/sss/internal/format"
	"github.com/sss/sss/internal/termtext"
)

// maxNotes is how many stretches of other text are remarked on, in one text.
const maxNotes = 1000

// other records the symbols from p.done to to−1, in which no share was found. Whole
// lines of them are worth a note; a label beside a share, a comment, or more of a
// damaged share is not. Any of it may hold a rest whose trace is elsewhere.
func (p *parser) other(to, damagedTo int) {
	for from := p.done; from < to; {
		// Take the lines up to the next comment.
		first := p.lineAt(from)
		if p.lines[first].comment && p.badRest == nil {
			from = p.lineEnd(first)
			continue
		}
		last := first
		for p.lineEnd(last) < to && !p.lines[last+1].comment {
			last++
		}
		end := min(p.lineEnd(last), to)
		c, at := Item{Err: format.ErrNotShare, quiet: true}, first
		if c.badRest, p.badRest = p.badRest, nil; p.random(from, end) {
			c.loose = &loose{p.join(span{from, end}), max(0, damagedTo-from)}
		}
		for first <= last && p.lines[first].first < max(from, damagedTo) {
			first++
		}
		if p.lineEnd(last) > end {
			last--
		}
		if first <= last && p.notes < maxNotes {
			c.quiet, p.notes = false, p.notes+1
			at, c.Err = p.identify(first, last)
		}
		if !c.quiet || c.loose != nil || c.badRest != nil {
			c.Source = p.source.atLine(p.lines[at].number)
			p.found = append(p.found, c)
		}
		from = end
	}
}

// identify says what the lines are, and on which of them it saw that.
func (p *parser) identify(first, last int) (at int, err error) {
	words := 0 // in a row that could be a mnemonic's
	for i := first; i <= last; i++ {
		end := len(p.text)
		if i+1 < len(p.lines) {
			end = p.lines[i+1].from
		}
		for w := range (&Text{ascii: p.text[p.lines[i].from:end]}).Words {
			word := w.Text
			if tool := otherTool(word); tool != "" {
				return i, format.Errorf(format.ErrNotShare, "not a share of sss: this looks like %s", tool)
			}
			// SLIP-39 has at least 20 words, each of 4 to 8 letters.
			letters := all(word, IsLetter)
			if letters && len(word) >= 4 && len(word) <= 8 {
				words++
			} else if letters || len(word) > 3 { // not just a word's number
				words = 0
			}
			if words == 20 {
				return i, format.Errorf(format.ErrNotShare, "not a share of sss: this looks like a SLIP-39 mnemonic; use a SLIP-39 tool or wallet")
			}
		}
	}
	for i := first; i <= last; i++ {
		if from, to := p.lines[i].first, p.lineEnd(i); p.random(from, to) && 8*p.count(from, to, digit) > to-from {
			return i, format.Errorf(format.ErrNotShare, "not a share: it does not begin with %s; if it is the rest of one, give that share's trace too", format.Marker)
		}
	}
	more := ""
	if n := p.lines[last].number - p.lines[first].number; n > 0 {
		more = ", nor in the next " + termtext.Count(n, "line")
	}
	return first, format.Errorf(format.ErrNotShare, "not a share: nothing here begins with %s%s", format.Marker, more)
}

// otherTool names the tool whose share the word looks like, if any.
func otherTool(word []byte) string {
	isHex := func(c byte) byte { _, ok := HexValue(c); return ok }
	isBase64 := func(c byte) byte {
		return IsDigit(c) | bech32.Within(c|0x20, 'a', 'z') | bech32.Within(c, '+', '+') | bech32.Within(c, '/', '/')
	}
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
	case n == 44 && all(word, isBase64), n == 66 && all(word, isHex):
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
