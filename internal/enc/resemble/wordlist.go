package resemble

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
	minListWords = 20 // in a share of SLIP-39; those of SSKR have more
	maxListTypos = 2  // or words of a title; other lists have far more words that SLIP-39 lacks
	maxLists     = 16 // that are looked up in one stretch of text, which bounds the time
)

// A wordList follows a run of words of 4 to 8 letters, which may be numbered.
type wordList struct {
	latest [minListWords]uint64
	run    int  // its length
	isNew  bool // whether the last word that was added is in latest
	tried  int
}

func (l *wordList) add(word []byte) {
	l.isNew = false
	letters := all(word, isLetter)
	if !letters && len(word) <= 3 {
		return // it is a word's number
	}
	if !letters || len(word) < 4 || len(word) > 8 {
		l.run = 0
		return
	}
	copy(l.latest[:], l.latest[1:])
	l.latest[minListWords-1] = packWord(word)
	l.run++
	l.isNew = true
}

// mayBeShare reports whether the run has just grown, and is long enough.
func (l *wordList) mayBeShare() bool { return l.isNew && l.run >= minListWords }

// beginsWithSSKRTag looks for the Bytewords of a share's CBOR tag: 40309, or earlier 309 (BCR-2020-011).
func (l *wordList) beginsWithSSKRTag() bool {
	if !l.mayBeShare() {
		return false
	}
	is := func(i int, word string) uint64 { return occurs(l.latest[i], packWord([]byte(word))) }
	current := is(1, "next") & is(2, "keep")
	earlier := is(1, "acid") & is(2, "epic")
	return is(0, "tuna")&(current|earlier) == 1
}

func (l *wordList) isSLIP39() bool {
	if !l.mayBeShare() || l.tried == maxLists {
		return false
	}
	l.tried++
	var known uint64
	for _, w := range l.latest {
		known += occurs(w, slip39Words()...)
	}
	return known >= minListWords-maxListTypos
}
