package ruletext

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A token is a word, a quoted name, one mark of punctuation, or the end.
type token struct {
	text   string
	quoted bool
	at     int // in bytes
}

func (t token) isEnd() bool { return t.text == "" && !t.quoted }

// is reports whether t is the given mark or keyword, in any case.
func (t token) is(word string) bool { return !t.quoted && strings.EqualFold(t.text, word) }

// isName reports whether t can be a name, or one of its words.
func (t token) isName() bool {
	return t.quoted || !t.isEnd() && !t.is("and") && !t.is("or") && !strings.Contains(marks, t.text)
}

const marks = "(),*"

// plainMarks has the marks that Chinese, Japanese and Arabic keyboards give in their place.
var plainMarks = map[rune]rune{'（': '(', '）': ')', '，': ',', '、': ',', '،': ',', '＊': '*', '×': '*'}

// closingQuotes has those that may end a name, for each that may begin one.
var closingQuotes = map[rune]string{
	'"': `"`, '\'': "'", '“': "”", '‘': "’", '„': "“”", '«': "»", '「': "」",
}

func markOf(r rune) (mark rune, ok bool) {
	if plain, ok := plainMarks[r]; ok {
		return plain, true
	}
	return r, strings.ContainsRune(marks, r)
}

func endsWord(r rune) bool {
	_, isMark := markOf(r)
	return isMark || unicode.IsSpace(r)
}

// scan cuts a text into tokens, the last of which is the end.
func scan(text string) (tokens []token, err error) {
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		mark, isMark := markOf(r)
		t := token{at: at}
		switch {
		case unicode.IsSpace(r):
			at += size
			continue
		case isMark:
			t.text = string(mark)
		case closingQuotes[r] != "": // within a word, as in O'Brien, a quotation mark is a letter
			t.quoted = true
			t.text, size = unquote(text[at:])
			if size == 0 {
				return nil, errorAt(text, at, "this quotation mark is never closed")
			}
		default:
			size = strings.IndexFunc(text[at:]+" ", endsWord)
			t.text = text[at : at+size]
		}
		tokens = append(tokens, t)
		at += size
	}
	return append(tokens, token{at: len(text)}), nil
}

// unquote returns the name that text begins with, and its length with the quotation marks. That is
// zero if it has no end. A closing mark that is written twice stands for itself.
func unquote(text string) (name string, size int) {
	opening, start := utf8.DecodeRuneInString(text)
	for {
		end := strings.IndexAny(text[start:], closingQuotes[opening])
		if end < 0 {
			return "", 0
		}
		closing, width := utf8.DecodeRuneInString(text[start+end:])
		name += text[start : start+end]
		start += end + width
		if !strings.HasPrefix(text[start:], string(closing)) {
			return name, start
		}
		name += string(closing)
		start += width
	}
}
