package vaulttext

import (
	"bytes"

	"github.com/sss/sss/internal/search/find"
)

// An object tracks the place in what kubectl prints. Names, versions, digests and passwords
// abound there, and many of them decode, so it takes more for a word to count as a key.
type object struct {
	seen       bool
	inMetadata bool
}

func (o *object) follow(w *find.Word) {
	switch {
	case !w.Named:
	case w.Is("apiversion"):
		o.seen = true
	case w.Is("metadata"):
		o.inMetadata = o.seen
	case w.Is("data"), w.Is("stringdata"):
		o.inMetadata = false
	}
}

// admits reports whether a key, decoded from text that follows the word before, counts here.
func (o *object) admits(key Key, text []byte, before *find.Word) bool {
	if !o.seen || surelyKey(key, text) {
		return true
	}
	shortText := key.Err == nil && count(key.Data, isPrintable) == len(key.Data)
	return !key.MaybeWord && !shortText && !(o.inMetadata && before.Named)
}

// surelyKey reports whether a key is labelled, encrypted, or of Vault's length but for a typo.
func surelyKey(key Key, text []byte) bool {
	return key.Label != "" || key.isWhole() || key.Err == ErrEncrypted || key.Err != nil && lengthDiff(text) <= 1
}

// namesKey reports whether a field's name says that it holds a key, of whatever length.
func namesKey(field *find.Word) bool {
	for i := range field.Text {
		for _, part := range []string{"unseal", "recovery", "share"} {
			if (find.Word{Text: field.Text[i:min(i+len(part), len(field.Text))]}).Is(part) {
				return field.Named
			}
		}
	}
	return false
}

// lastApplied names the annotation in which kubectl apply keeps a copy of the object, as one
// line of JSON. Its keys are repeats, or ones that have since been replaced.
const lastApplied = "kubectl.kubernetes.io/last-applied-configuration"

// skipLastApplied passes over the annotation, to its closing brace or the end of its line.
func (p *parser) skipLastApplied() {
	rest := bytes.TrimLeft(p.peek(0).Tail, "\"':|>- \n")
	for depth := 0; len(rest) > 0 && rest[0] != '\n' && (depth > 0 || rest[0] == '{'); rest = rest[1:] {
		switch rest[0] {
		case '{':
			depth++
		case '}':
			depth--
		}
	}
	for p.at++; p.has(0) && len(p.peek(0).Tail) >= len(rest); {
		p.at++
	}
}
