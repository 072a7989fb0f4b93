package vaulttext

import (
	"bytes"
	"slices"

	"github.com/sss/sss/internal/search/find"
)

// maxLengthDiff is by how many characters a mistyped key may be too long or short.
const maxLengthDiff = 4

// readBare consumes a word, or the pieces of one, and keeps it if it is a key.
func (p *parser) readBare(key Key) {
	w, before := p.peek(0), p.peek(-1)
	if key.Label == "" && p.atShortLines() {
		p.at++
		return
	}
	key.Line = w.Line
	if p.readEncoded(key) {
		return
	}
	text, n := p.join()
	defer clear(text)
	beginsValue := w.First || before.Named || before.Number() > 0
	endsValue := p.peek(n-1).Last || p.object.seen && before.Named
	alone := beginsValue && endsValue && !w.Named
	key.incidental = !looksRandom(text) || w.First && isRowOfBase64(before)
	p.at += n
	if !alone && !looksRandom(text) || lengthDiff(text) > maxLengthDiff && isToken(w) {
		return
	}
	key = key.decoded(text)
	labelled := key.Label != "" && !w.First
	if key.judge(text, alone, labelled) && p.object.admits(key, text, before) {
		p.keep(key)
	} else {
		clear(key.Data)
	}
}

// isRowOfBase64 reports whether w is a full line of an attachment or a signature, which the next
// line may continue.
func isRowOfBase64(w *find.Word) bool {
	const shortestRow = 60
	return w.Last && len(w.Text) >= shortestRow && !isHex(w.Text) && looksRandom(w.Text)
}

// atShortLines reports whether the next word is too short to decode, and so is all that join
// could add to it. It only saves time.
func (p *parser) atShortLines() bool {
	w := p.peek(0)
	return len(w.Text) < 4 && w.Last && len(p.peek(1).Text) < 4 && p.peek(1).Last
}

// judge reports whether the text that key was decoded from may be meant as a key, and sets
// MaybeWord. The text may stand alone on its line, or follow a label there.
func (key *Key) judge(text []byte, alone, labelled bool) bool {
	diff, random := lengthDiff(text), looksRandom(text)
	switch {
	case diff == 0 && (key.Err == nil || random):
	case labelled, alone && random:
	case diff <= maxLengthDiff && key.Err != nil && random:
	case alone && key.Err == nil:
		key.MaybeWord = len(text) < 24
	default:
		return false
	}
	return true
}

var tokenPrefixes = []string{"hvs.", "hvb.", "hvr.", "s.", "b.", "r."}

// isToken reports whether w is a token of Vault, or a UUID.
func isToken(w *find.Word) bool {
	return slices.ContainsFunc(tokenPrefixes, w.StartsWith) ||
		len(w.Text) == 36 && bytes.Count(w.Text, []byte("-")) == 4
}

// join returns a copy of the next word, or of the next n if they are one key that
// was written in groups or wrapped over two lines.
func (p *parser) join() (text []byte, n int) {
	head := p.peek(0)
	text = make([]byte, 0, hexLen)
	for lines := 1; lines <= 2 && p.has(n); {
		w := p.peek(n)
		length := len(text) + len(w.Text) - bytes.Count(w.Text, []byte("-"))
		if w.Named || n > 0 && w.Apart || length > hexLen || lengthDiff(w.Text) == 0 {
			break
		}
		for _, c := range w.Text {
			if c != '-' {
				text = append(text, c)
			}
		}
		n++
		if w.Last {
			// A bullet or a short name must not make up for a missing character.
			inGroups := len(head.Text) >= 8 || len(head.Text) == len(p.peek(1).Text)
			if inGroups && lengthDiff(text) == 0 && looksRandom(text) {
				return text, n
			}
			lines++
		}
	}
	clear(text)
	// A key that a stray space or comma cut in two is reported as damaged, not ignored.
	tail := p.peek(1)
	neitherIsKey := lengthDiff(head.Text) > 1 && lengthDiff(tail.Text) > 1
	if !head.Last && tail.Last && len(head.Text) != len(tail.Text) && neitherIsKey {
		text = slices.Concat(head.Text, []byte(" "), tail.Text)
		if lengthDiff(text) <= 1 && looksRandom(text) && !encodesText(tail.Text) {
			return text, 2
		}
		clear(text)
	}
	return bytes.Clone(head.Text), 1
}

// decoded returns the key with its Data or Err set from text.
func (key Key) decoded(text []byte) Key {
	key.Data, key.Err = decode(text)
	if isEncrypted(key.Data) {
		key.Data, key.Err = nil, ErrEncrypted
	} else if isText(key.Data) {
		clear(key.Data)
		key.Data, key.Err = nil, errEncodedText
	}
	return key
}
