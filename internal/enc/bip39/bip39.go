// Package bip39 converts between English wallet phrases and their entropy, as in BIP 39 by
// Marek Palatinus, Pavol Rusnak, Aaron Voisine and Sean Bowe, whose word list this is (MIT).
//
// Every look-up reads the whole list. Time depends on the lengths of the words, and on no more.
package bip39

import (
	"bytes"
	"crypto/sha256"
	"crypto/subtle"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/sss/sss/internal/enc/bech32"
)

//go:embed english.txt
var english []byte

const (
	wordBits    = 11
	longestWord = 8
	uniqueStart = 4 // letters that tell any word from the others
	MostWords   = 24
)

// list has each word in eight bytes, filled with zeros.
var list = sync.OnceValue(func() (packed []uint64) {
	for word := range bytes.FieldsSeq(english) {
		packed = append(packed, pack(word))
	}
	return packed
})

func pack(word []byte) (packed uint64) {
	for i, c := range word {
		packed |= uint64(c|0x20) << (56 - 8*i)
	}
	return packed
}

// same returns all ones if a equals b, and otherwise zero.
func same(a, b uint64) uint64 { return ((a^b)|-(a^b))>>63 - 1 }

// ValidSize reports whether a phrase has so many bytes of entropy.
func ValidSize(n int) bool { return n >= 16 && n <= 32 && n%4 == 0 }

// Phrase returns the words for entropy of a valid size, in lower case with single spaces.
func Phrase(entropy []byte) []byte {
	sum := sha256.Sum256(entropy)
	bits := slices.Concat(entropy, sum[:1], []byte{0, 0})
	defer clear(bits)
	phrase := make([]byte, 0, MostWords*(longestWord+1))
	for i := range len(entropy) * 3 / 4 {
		at := i * wordBits
		index := (uint64(bits[at/8])<<16 | uint64(bits[at/8+1])<<8 | uint64(bits[at/8+2])) >> (24 - wordBits - at%8) & (1<<wordBits - 1)
		var word uint64
		for n, w := range list() {
			word |= w & same(uint64(n), index)
		}
		phrase = append(bytes.TrimRight(binary.BigEndian.AppendUint64(phrase, word), "\x00"), ' ')
	}
	return phrase[:len(phrase)-1]
}

// lookUp returns the index of a word, or of the one that begins with its four letters or more.
func lookUp(typed []byte) (index uint64, ok bool) {
	if len(typed) > longestWord || slices.Max(typed) > 'z' {
		return 0, false
	}
	mask, found := ^uint64(0), uint64(0)
	if len(typed) >= uniqueStart {
		mask <<= 8 * (longestWord - len(typed))
	}
	packed := pack(typed)
	for n, w := range list() {
		match := same(w&mask, packed)
		index, found = index|uint64(n)&match, found|match
	}
	return index, found != 0
}

// A word is letters, and the number that came before them, or 0.
type word struct {
	letters []byte
	number  int
}

func split(text []byte) (words []word) {
	isLetter := func(c byte) bool { return bech32.Within(c|0x20, 'a', 'z') == 1 }
	number := 0
	for len(text) > 0 {
		r, end := utf8.DecodeRune(text)
		switch c := text[0]; {
		case isLetter(c) || c >= utf8.RuneSelf && unicode.IsLetter(r):
			end = len(text) - len(bytes.TrimLeftFunc(text, func(r rune) bool {
				return r < utf8.RuneSelf && isLetter(byte(r)) || r >= utf8.RuneSelf && unicode.IsLetter(r)
			}))
			words, number = append(words, word{text[:end], number}), 0
		case bech32.Within(c, '0', '9') == 1:
			end = len(text) - len(bytes.TrimLeft(text, "0123456789"))
			number, _ = strconv.Atoi(string(text[:min(end, 3)]))
		}
		text = text[end:]
	}
	return words
}

// inOrder sorts words that are all numbered, since a card may have them in columns. Where only
// some have numbers, those must be their places: the checksum is too short to rely on.
func inOrder(words []word) error {
	if !slices.ContainsFunc(words, func(w word) bool { return w.number == 0 }) {
		slices.SortStableFunc(words, func(a, b word) int { return a.number - b.number })
	}
	for i, w := range words {
		if w.number != 0 && w.number != i+1 {
			return fmt.Errorf("the numbers do not fit the words, from number %d on: number every word once, or none", min(w.number, i+1))
		}
	}
	return nil
}

// Entropy reads a phrase in UTF-8 as people write it: in any case, numbered, on several lines,
// or by the first four letters of each word. Its errors quote no word.
func Entropy(text []byte) ([]byte, error) {
	words := split(text)
	if err := inOrder(words); err != nil {
		return nil, err
	}
	bits := make([]byte, 35)
	for i, w := range words[:min(len(words), MostWords)] {
		index, ok := lookUp(w.letters)
		if !ok {
			clear(bits)
			return nil, fmt.Errorf("word %d is not in the English list of BIP 39: check its spelling, and leave out any title", i+1)
		}
		at := i * wordBits
		index <<= 24 - wordBits - at%8
		bits[at/8], bits[at/8+1], bits[at/8+2] = bits[at/8]|byte(index>>16), byte(index>>8), byte(index)
	}
	size := len(words) * 4 / 3
	if len(words)%3 != 0 || !ValidSize(size) {
		clear(bits)
		return nil, fmt.Errorf("a wallet phrase has 12, 15, 18, 21 or 24 words, and this has %d", len(words))
	}
	sum := sha256.Sum256(bits[:size])
	if subtle.ConstantTimeByteEq(sum[0]&^(0xff>>(size/4)), bits[size]) == 0 {
		clear(bits)
		return nil, errors.New("the phrase fails its checksum: a word is wrong, or two are swapped; compare it with the original")
	}
	bits[size] = 0
	return bits[:size], nil
}

// IsPhrase reports whether a secret is a wallet phrase. Of most others it only counts the gaps.
func IsPhrase(secret []byte) bool {
	gaps := 0
	for _, c := range secret[:min(len(secret), 1024)] {
		gaps += int(bech32.Within(c, '\t', ' '))
	}
	if gaps < 11 || len(secret) > 1024 || gaps < len(secret)/12 {
		return false
	}
	entropy, err := Entropy(secret)
	clear(entropy)
	return err == nil
}

// Count returns how many words a text has, as [Entropy] reads it.
func Count(text []byte) int { return len(split(text)) }
