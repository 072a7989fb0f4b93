// Package vaulttext finds the unseal and recovery keys of Vault and OpenBao in
// text: bare, in a message, or in what "operator init", "operator rekey" and the
// HTTP API print, or encoded once more, as in a Secret of Kubernetes.
//
// Every form, JSON included, is read with the tokenizer of package find, since
// encoding/json would index tables by a key's characters and leave copies of it behind.
// Branches depend on the layout, on characters outside the alphabet and on totals over
// a word, never on one character of a key. No word of the input is returned as a string.
package vaulttext

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/search/find"
)

// A Key is a key, or something that was meant as one.
type Key struct {
	Line   int
	Label  string // such as "Unseal Key 2", if it has one
	Number int    // the label's, which has nothing to do with x
	Kind   Kind
	Data   []byte // the y bytes and then x, or nil
	Err    error  // why there is no Data
	// MaybeWord marks a lone word that decodes, but is too short and too plain to
	// be told from a title.
	MaybeWord bool

	incidental bool // it may have its length by chance, as a path or the last line of some base64 may
}

// IsSure reports whether the key is one of Vault's beyond doubt, wherever it was found.
func (key Key) IsSure() bool { return key.isWhole() && !key.incidental }

// isWhole reports whether the key is well-formed and as long as Vault's own.
func (key Key) isWhole() bool { return len(key.Data) == hexLen/2 }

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
	// Selective is whether its structure rules out some words that would be keys by themselves.
	Selective bool
}

// Clear overwrites the keys.
func (t Text) Clear() {
	for _, key := range t.Keys {
		clear(key.Data)
	}
}

// MaxKeys is the most keys that one text may have.
const MaxKeys = 4096

// Parse reads text in any encoding that [find.NewText] knows. It does not change text,
// and stops at the first key past MaxKeys.
func Parse(text []byte) Text { return parse(text, false) }

// ParseSure is [Parse] for a text that abounds in base64. It returns only the keys that are sure.
func ParseSure(text []byte) Text { return parse(text, true) }

func parse(text []byte, sureOnly bool) Text {
	ascii := find.NewText(text)
	defer ascii.Clear()
	ascii.IgnoreQuestionMarks()
	p := parser{
		binary:   ascii.Zeros > ascii.Len()/512,
		sureOnly: sureOnly,
		listed:   map[listPosition][]byte{},
		stated:   map[Kind][]int{},
	}
	// The tokenizer runs a batch ahead, since switching to it for each word is slow.
	refill, stop := iter.Pull(func(yield func(struct{}) bool) {
		for w := range ascii.Words {
			p.window[p.read%windowSize] = w
			p.read++
			if p.read%batchSize == 0 && !yield(struct{}{}) {
				return
			}
		}
	})
	defer stop()
	p.refill = refill
	for p.has(0) {
		p.step()
	}
	// The JSON has a threshold for both kinds, even for one that has no keys.
	for _, kind := range []Kind{Unseal, Recovery} {
		if slices.ContainsFunc(p.Keys, func(key Key) bool { return key.Kind == kind }) {
			p.Thresholds = append(p.Thresholds, p.stated[kind]...)
		}
	}
	p.Thresholds = slices.DeleteFunc(p.Thresholds, func(k int) bool { return k < 1 || k > 255 })
	p.Selective = p.Selective || p.object.seen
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

// A listPosition identifies one key in one list.
type listPosition struct {
	kind   Kind
	hex    bool
	number int
}

type parser struct {
	Text
	binary   bool // the input has too many zero bytes to be text
	sureOnly bool
	refill   func() (struct{}, bool) // reads the next batch of words into window
	window   [windowSize]find.Word   // a ring of the latest words
	read     int                     // how many words have been read
	at       int                     // the index of the current word
	listed   map[listPosition][]byte // the keys found in lists
	stated   map[Kind][]int          // the thresholds found in JSON or YAML
	object   object
}

// A word stays in the window for at least three batches. The parser looks less far
// ahead than that: at most over a key with a gap after each character.
const (
	batchSize  = 64
	windowSize = 4 * batchSize
)

// has reports whether there is a word n places on. Past MaxKeys there is none.
func (p *parser) has(n int) bool {
	for more := true; more && p.read <= p.at+n; {
		_, more = p.refill()
	}
	return p.at+n >= 0 && p.at+n < p.read && len(p.Keys) <= MaxKeys
}

var emptyLine = find.Word{First: true, Last: true}

// peek returns the word n places on, or emptyLine if there is none.
func (p *parser) peek(n int) *find.Word {
	if p.has(n) {
		return &p.window[(p.at+n)%windowSize]
	}
	return &emptyLine
}

// keep adds a key. Many words in a binary file look like damaged keys, so there only a
// whole or labelled key counts. The input may be several files run together.
func (p *parser) keep(key Key) {
	isChance := p.binary && key.Label == "" && !key.isWhole()
	if isChance || p.sureOnly && !key.IsSure() {
		clear(key.Data)
		return
	}
	p.Keys = append(p.Keys, key)
}

// step consumes at least one word.
func (p *parser) step() {
	w := p.peek(0)
	p.object.follow(w)
	p.noteThreshold()
	switch l, isList := p.atList(); {
	case isList:
		p.at++
		p.readList(l)
	case w.Named && w.Is(lastApplied):
		p.skipLastApplied()
	case w.Named && (w.Is("token") || w.Is("root_token") || w.Is("nonce")):
		p.Selective = p.Selective || lengthDiff(p.peek(1).Text) == 0
		p.skipField()
	case w.StartsWith("sss1") && len(w.Text) > hexLen+maxLengthDiff:
		p.HasSSS = true
		p.skipField()
	case w.Ruled && w.Is("begin"):
		p.skipArmour()
	case p.atLabel():
		p.readLabelled()
	default:
		p.readBare(Key{})
	}
}

// noteThreshold records the threshold that the next words state, if they do.
func (p *parser) noteThreshold() {
	switch w, next := p.peek(0), p.peek(1); {
	case w.Is("unseal_threshold"):
		p.stated[Unseal] = append(p.stated[Unseal], next.Number())
	case w.Is("recovery_keys_threshold"):
		p.stated[Recovery] = append(p.stated[Recovery], next.Number())
	case w.Is("key") && next.Is("threshold") && p.peek(2).Is("of"):
		p.Thresholds = append(p.Thresholds, p.peek(3).Number())
	}
}

// skipField passes over a word, and the value that it names on its line.
func (p *parser) skipField() {
	if w := p.peek(0); w.Named && !w.Last {
		p.at++
	}
	p.at++
}

// atList returns the list whose name comes next.
func (p *parser) atList() (list, bool) {
	w, next := p.peek(0), p.peek(1)
	for _, l := range lists {
		// Plain "keys:" may be a title, unless a bracket or a quote comes before it.
		if w.Named && w.Is(l.name) && (l.name != "keys" || w.Apart && next.Apart && !next.Named) {
			return l, true
		}
	}
	return list{}, false
}

// skipArmour passes over a certificate or a signature, whose lines look like keys.
// It skips only lines shaped like such a block's, so a missing END line hides no key.
func (p *parser) skipArmour() {
	for p.at++; !p.peek(0).First && !looksRandom(p.peek(0).Text); {
		p.at++
	}
	for w := p.peek(0); len(w.Text) >= 60 && !isHex(w.Text); w = p.peek(0) {
		p.at++
	}
	ends := func(w *find.Word) bool { return w.Ruled && w.Is("end") }
	if ends(p.peek(1)) || len(p.peek(1).Text) == 4 && ends(p.peek(2)) { // PGP has a checksum there
		p.at++
	}
}

// readList reads keys up to the end of the list. Vault writes each key in both
// encodings, and the second is not reported as a duplicate.
func (p *parser) readList(l list) {
	for number := 1; p.has(0); number++ {
		w := p.peek(0)
		if w.Closed || w.Named || !w.Apart || w.Is("null") {
			return
		}
		key := Key{Line: w.Line, Label: fmt.Sprintf("key %d of %s", number, l.name), Number: number, Kind: l.kind}
		if p.readEncoded(key) {
			continue
		}
		text, n := p.join()
		key = key.decoded(text)
		clear(text)
		p.at += n
		if key.Err == nil && gf256.Equal(key.Data, p.listed[listPosition{l.kind, !l.hex, number}]) {
			clear(key.Data)
			continue
		}
		p.listed[listPosition{l.kind, l.hex, number}] = key.Data
		p.keep(key)
	}
}

// atLabel reports whether "Key 2" comes next.
func (p *parser) atLabel() bool {
	return p.peek(0).Is("key") && !p.peek(0).Named && p.peek(1).Number() > 0
}

// readLabelled reads a label, and the key on its line or at the start of the next.
func (p *parser) readLabelled() {
	key := Key{Line: p.peek(0).Line, Number: p.peek(1).Number()}
	key.Label = fmt.Sprint("Key ", key.Number)
	if p.peek(-1).Is("unseal") {
		key.Kind = Unseal
	} else if p.peek(-1).Is("recovery") {
		key.Kind = Recovery
	}
	if key.Kind != "" {
		key.Label = string(key.Kind) + " " + key.Label
	}
	p.at += 2
	if p.peek(0).Is("fingerprint") && p.peek(2).Is("value") {
		p.at += 3
	}
	endsLine := p.peek(0).Last && !p.peek(0).First
	expected := p.peek(-1).Named && (key.Kind != "" || endsLine)
	before := len(p.Keys)
	for more := true; more && p.has(0) && !p.atLabel() && len(p.Keys) == before; more = !p.peek(0).First {
		if w := p.peek(0); w.First && !w.Last && !looksRandom(w.Text) && !p.startsGroups() {
			break // the next line is about something else
		}
		p.readBare(key)
	}
	if len(p.Keys) == before && expected {
		key.Err = errors.New("no key follows the label")
		p.keep(key)
	}
}

func (p *parser) startsGroups() bool {
	text, n := p.join()
	clear(text)
	return n > 1
}
