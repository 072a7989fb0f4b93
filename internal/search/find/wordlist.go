package find

import (
	"bytes"
	_ "embed"
	"sync"
)

// The word list of SLIP-0039, "Shamir's Secret-Sharing for Mnemonic Codes", by SatoshiLabs.
//
//go:embed slip39.txt
var slip39Text []byte

var slip39Words = sync.OnceValue(func() (words []uint64) {
	for word := range bytes.FieldsSeq(slip39Text) {
		words = append(words, packWord(word))
	}
	return words
})

// packWord returns up to eight letters as a number, in lower case.
func packWord(word []byte) (n uint64) {
	for _, c := range word {
		n = n<<8 | uint64(c|0x20)
	}
	return n
}

// occurs returns 1 if word is among the words. It looks at them all, as it may be of a share.
func occurs(word uint64, words ...uint64) (found uint64) {
	for _, w := range words {
		differ := w ^ word
		found |= (differ - 1) &^ differ >> 63
	}
	return found
}

const (
	slip39Share = "a SLIP-39 mnemonic; use a SLIP-39 tool or wallet"
	sskrShare   = "an SSKR share; use an SSKR tool, such as seedtool"

	minListWords = 20 // in a share of SLIP-39; those of SSKR have more
	maxListTypos = 2  // or words of a title; other lists have far more words that SLIP-39 lacks
	maxLists     = 16 // that are looked up in one stretch of text, which bounds the time
)

// A wordList follows a run of words of 4 to 8 letters, which may be numbered.
type wordList struct {
	latest [minListWords]uint64
	run    int // its length
	tried  int
}

// add takes the next word, and names the tool whose share the latest words are, if any.
func (l *wordList) add(word []byte) string {
	if letters := all(word, IsLetter); !letters && len(word) <= 3 {
		return "" // a word's number
	} else if !letters || len(word) < 4 || len(word) > 8 {
		l.run = 0
		return ""
	}
	copy(l.latest[:], l.latest[1:])
	l.latest[minListWords-1] = packWord(word)
	if l.run++; l.run < minListWords {
		return ""
	}
	// In Bytewords, a share begins with its CBOR tag: 40309, or earlier 309 (BCR-2020-011).
	is := func(i int, word string) uint64 { return occurs(l.latest[i], packWord([]byte(word))) }
	if is(0, "tuna")&(is(1, "next")&is(2, "keep")|is(1, "acid")&is(2, "epic")) == 1 {
		return sskrShare
	}
	if l.tried++; l.tried > maxLists {
		return ""
	}
	var known uint64
	for _, w := range l.latest {
		known += occurs(w, slip39Words()...)
	}
	if known >= minListWords-maxListTypos {
		return slip39Share
	}
	return ""
}
