// Package vaulttext finds the unseal and recovery keys of Vault and OpenBao in
// text: bare, in a message, or in what "operator init", "operator rekey" and the
// HTTP API print.
//
// One reader of words serves every form, JSON included, since encoding/json would
// index tables by a key's characters and leave copies of it behind. Branches depend
// on the layout, on characters outside the alphabet and on totals over a word,
// never on one character of a key. No word of the input comes back as a string.
package vaulttext

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/sss/sss/internal/gf256"
	"github.com/sss/sss/internal/textenc"
)

// A Key is a key, or something that was meant as one.
type Key struct {
	Line   int
	Label  string // such as "Unseal Key 2", if it has one
	Number int    // the label's, which has nothing to do with x
	Kind   Kind
	Data   []byte // the y bytes and then x, or nil
	Err    error  // why there is no Data
	// Doubtful marks a lone word that decodes, but is too short and too plain to
	// be told from a title.
	Doubtful bool
}

// A Kind is what a label calls its key. It may be empty.
type Kind string

// The kinds of key.
const (
	Unseal   Kind = "Unseal"
	Recovery Kind = "Recovery"
)

// ErrEncrypted is the Err of a key that was made with -pgp-keys.
var ErrEncrypted = errors.New("it is encrypted with PGP: its holder can decrypt it with 'base64 -d | gpg -dq'")

// A Text is what was found in one text.
type Text struct {
	Keys       []Key
	Thresholds []int // that it states
	HasSSS     bool  // whether it holds a share of sss itself
}

// Clear overwrites the keys.
func (t Text) Clear() {
	for _, key := range t.Keys {
		clear(key.Data)
	}
}

// MaxKeys is the most keys that one text may have.
const MaxKeys = 4096

// Parse reads text in any encoding that textenc knows. It leaves text as it is, and
// stops at the first key past MaxKeys.
func Parse(text []byte) Text {
	decoded := textenc.ToUTF8(text)
	defer clear(decoded)
	p := parser{binary: bytes.Count(decoded, []byte{0}) > len(decoded)/512, twins: map[place][]byte{}, stated: map[Kind][]int{}}
	next, stop := iter.Pull(func(yield func(word) bool) { split(flatten(unescape(decoded)), yield) })
	defer stop()
	for p.next = next; p.has(0); {
		p.step()
	}
	// The JSON has a threshold for both kinds, even for one that has no keys.
	for _, kind := range []Kind{Unseal, Recovery} {
		if slices.ContainsFunc(p.Keys, func(key Key) bool { return key.Kind == kind }) {
			p.Thresholds = append(p.Thresholds, p.stated[kind]...)
		}
	}
	p.Thresholds = slices.DeleteFunc(p.Thresholds, func(k int) bool { return k < 1 || k > 255 })
	return p.Text
}

// A list is a field of the JSON or YAML that holds keys.
type list struct {
	name string
	kind Kind
	hex  bool
}

var lists = []list{
	{"unseal_keys_b64", Unseal, false}, {"unseal_keys_hex", Unseal, true},
	{"recovery_keys_b64", Recovery, false}, {"recovery_keys_hex", Recovery, true},
	{"keys_base64", Unseal, false}, {"keys", Unseal, true},
	{"recovery_keys_base64", Recovery, false}, {"recovery_keys", Recovery, true},
}

// A place is a position in a list.
type place struct {
	kind   Kind
	hex    bool
	number int
}

type parser struct {
	Text
	binary bool
	next   func() (word, bool)
	window [lookAround]word // the latest words, each at its number modulo the size
	read   int              // how many words next has given
	at     int              // the number of the current word
	twins  map[place][]byte
	stated map[Kind][]int
}

// lookAround is more words than the parser needs at once: at worst, a key with a
// gap after each character, and its neighbours.
const lookAround = 2 * hexLen

// has reports whether there is a word n places on. Past MaxKeys there is none.
func (p *parser) has(n int) bool {
	for p.read <= p.at+n {
		w, ok := p.next()
		if !ok {
			return false
		}
		p.window[p.read%lookAround] = w
		p.read++
	}
	return p.at+n >= 0 && len(p.Keys) <= MaxKeys
}

// peek returns the word n places on, or an empty one that fills a line.
func (p *parser) peek(n int) word {
	if p.has(n) {
		return p.window[(p.at+n)%lookAround]
	}
	return word{first: true, last: true}
}

// keep adds a key. A binary file is full of words that pass for spoiled keys, so there
// only a whole or labelled one counts: the input may be several files run together.
func (p *parser) keep(key Key) {
	if p.binary && key.Label == "" && len(key.Data) != hexLen/2 {
		clear(key.Data)
		return
	}
	p.Keys = append(p.Keys, key)
}

// step consumes at least one word.
func (p *parser) step() {
	w, next := p.peek(0), p.peek(1)
	for _, l := range lists {
		// Plain "keys:" may be a title, unless a bracket or a quote comes before it.
		if w.named && w.is(l.name) && (l.name != "keys" || w.apart && next.apart && !next.named) {
			p.at++
			p.readList(l)
			return
		}
	}
	switch {
	case w.is("unseal_threshold"):
		p.stated[Unseal] = append(p.stated[Unseal], next.number())
	case w.is("recovery_keys_threshold"):
		p.stated[Recovery] = append(p.stated[Recovery], next.number())
	case w.is("key") && next.is("threshold") && p.peek(2).is("of"):
		p.Thresholds = append(p.Thresholds, p.peek(3).number())
	case w.named && !w.last && (w.is("token") || w.is("root_token") || w.is("nonce")):
		p.at++
	case w.startsWith("sss1") && len(w.text) > hexLen+nearEnough:
		if p.HasSSS = true; w.named && !w.last {
			p.at++
		}
	case w.ruled && w.is("begin"):
		p.skipArmour()
		return
	case p.atLabel():
		p.readLabelled()
		return
	default:
		p.readBare(Key{})
		return
	}
	p.at++
}

// skipArmour passes over a certificate or a signature, whose lines would pass for
// keys. It takes only what fits there, so a block with no end hides no key.
func (p *parser) skipArmour() {
	for p.at++; !p.peek(0).first && !looksRandom(p.peek(0).text); {
		p.at++
	}
	for w := p.peek(0); len(w.text) >= 60 && !isHex(w.text); w = p.peek(0) {
		p.at++
	}
	ends := func(w word) bool { return w.ruled && w.is("end") }
	if ends(p.peek(1)) || len(p.peek(1).text) == 4 && ends(p.peek(2)) { // PGP has a checksum there
		p.at++
	}
}

// readList reads keys up to the end of the list. Vault writes each key in both
// encodings, which is no cause to report a duplicate.
func (p *parser) readList(l list) {
	for number := 1; p.has(0); number++ {
		w := p.peek(0)
		if w.closed || w.named || !w.apart || w.is("null") {
			return
		}
		text, n := p.join()
		key := Key{Line: w.line, Label: fmt.Sprintf("key %d of %s", number, l.name), Number: number, Kind: l.kind}.with(text)
		clear(text)
		p.at += n
		if key.Err == nil && gf256.Equal(key.Data, p.twins[place{l.kind, !l.hex, number}]) {
			clear(key.Data)
			continue
		}
		p.twins[place{l.kind, l.hex, number}] = key.Data
		p.Keys = append(p.Keys, key)
	}
}

// atLabel reports whether "Key 2" comes next.
func (p *parser) atLabel() bool {
	return p.peek(0).is("key") && !p.peek(0).named && p.peek(1).number() > 0
}

// readLabelled reads a label, and the key on its line or at the start of the next.
func (p *parser) readLabelled() {
	key := Key{Line: p.peek(0).line, Number: p.peek(1).number()}
	key.Label = fmt.Sprint("Key ", key.Number)
	if p.peek(-1).is("unseal") {
		key.Kind, key.Label = Unseal, "Unseal "+key.Label
	} else if p.peek(-1).is("recovery") {
		key.Kind, key.Label = Recovery, "Recovery "+key.Label
	}
	if p.at += 2; p.peek(0).is("fingerprint") && p.peek(2).is("value") {
		p.at += 3
	}
	promised, before := p.peek(-1).named && (key.Kind != "" || p.peek(0).last && !p.peek(0).first), len(p.Keys)
	for more := true; more && p.has(0) && !p.atLabel() && len(p.Keys) == before; more = !p.peek(0).first {
		if w := p.peek(0); w.first && !w.last && !looksRandom(w.text) && !p.startsGroups() {
			break // the next line is about something else
		}
		p.readBare(key)
	}
	if len(p.Keys) == before && promised {
		key.Err = errors.New("no key follows the label")
		p.Keys = append(p.Keys, key)
	}
}

func (p *parser) startsGroups() bool {
	text, n := p.join()
	clear(text)
	return n > 1
}

// nearEnough is how far from a real key's length a mistyped one may be.
const nearEnough = 4

// readBare consumes a word, or the pieces of one, and keeps it if it is a key.
func (p *parser) readBare(key Key) {
	w, before := p.peek(0), p.peek(-1)
	text, n := p.join()
	defer clear(text)
	alone := p.peek(n-1).last && !w.named && (w.first || before.named || before.number() > 0)
	p.at += n
	near := misfit(text) <= nearEnough
	if !alone && !looksRandom(text) || !near && isToken(w) {
		return
	}
	key.Line = w.line
	key = key.with(text)
	labelled := key.Label != "" && !w.first
	switch {
	case misfit(text) == 0 && (key.Err == nil || looksRandom(text)):
	case labelled, alone && looksRandom(text):
	case near && key.Err != nil && looksRandom(text):
	case alone && key.Err == nil:
		key.Doubtful = len(text) < 24
	default:
		clear(key.Data)
		return
	}
	p.keep(key)
}

func isToken(w word) bool {
	return slices.ContainsFunc([]string{"hvs.", "hvb.", "hvr.", "s.", "b.", "r."}, w.startsWith) ||
		len(w.text) == 36 && bytes.Count(w.text, []byte("-")) == 4
}

// join returns a copy of the next word, or of the next n if they are one key that
// was written in groups or wrapped over two lines.
func (p *parser) join() (text []byte, n int) {
	head := p.peek(0)
	text = make([]byte, 0, hexLen)
	for lines := 1; lines <= 2 && p.has(n); {
		w := p.peek(n)
		if w.named || n > 0 && w.apart || len(text)+len(w.text)-bytes.Count(w.text, []byte("-")) > hexLen || misfit(w.text) == 0 {
			break
		}
		for _, c := range w.text {
			if c != '-' {
				text = append(text, c)
			}
		}
		if n++; w.last {
			// A bullet or a short name must not make up for a missing character.
			inGroups := len(head.text) >= 8 || len(head.text) == len(p.peek(1).text)
			if inGroups && misfit(text) == 0 && looksRandom(text) {
				return text, n
			}
			lines++
		}
	}
	clear(text)
	// A stray space or comma must not make a key pass for two words of no interest.
	if tail := p.peek(1); !head.last && tail.last && len(head.text) != len(tail.text) && misfit(head.text) > 1 && misfit(tail.text) > 1 {
		if text = slices.Concat(head.text, []byte(" "), tail.text); misfit(text) <= 1 && looksRandom(text) {
			return text, 2
		}
		clear(text)
	}
	return bytes.Clone(head.text), 1
}

// with returns the key with what text spells.
func (key Key) with(text []byte) Key {
	if key.Data, key.Err = decode(text); isEncrypted(key.Data) {
		key.Data, key.Err = nil, ErrEncrypted
	}
	return key
}
