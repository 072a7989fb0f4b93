// Package vault reads the unseal and recovery keys of Vault and OpenBao. A key is the y bytes and
// then x, written in base64 or hexadecimal.
package vault

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/resemble"
	"github.com/sss/sss/internal/foreign"
	"github.com/sss/sss/internal/foreign/vault/vaulttext"
	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/internal/search/allowance"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/shamir"
)

// Tool implements [foreign.Tool].
type Tool struct{}

const (
	// secretSize is the length of what Vault itself splits. Programs that borrow its shamir package
	// split other lengths too.
	secretSize = 32
	// MaxTextSize is the most bytes that one text with keys may have.
	MaxTextSize = 4 << 20
)

var info = foreign.Info{
	Name:          string(resemble.Vault),
	Aliases:       []string{"openbao"},
	Usage:         "vault (also for OpenBao)",
	Summary:       "unseal or recovery keys of Vault or OpenBao",
	Noun:          "key",
	MaxShares:     16 * vaulttext.MaxKeys,
	SecretSize:    secretSize,
	SizeNote:      "these keys hold a secret of %s; those of Vault itself hold %d",
	ThresholdHelp: "the threshold that 'vault status' shows",
	KeepAdvice:    "Vault itself takes only its own keys, so keep enough of them for as long as it is in use.",
}

func (Tool) Info() foreign.Info           { return info }
func (Tool) Tag() (resemble.Tool, string) { return info.Tag() }

func (Tool) Shape() resemble.Shape {
	return resemble.Shape{Tool: resemble.Vault, Near: vaulttext.Resembles, Readable: holdsKey}
}

// holdsKey reports whether text has a key of Vault's own length in it.
func holdsKey(text []byte) bool {
	found := vaulttext.Parse(text)
	defer found.Clear()
	return slices.ContainsFunc(found.Keys, func(key vaulttext.Key) bool { return len(key.Data) == secretSize+1 })
}

func (Tool) NewCombiner(found intake.Recognised, progress func(shamir.Progress)) (foreign.Combiner, error) {
	sameField := func([]byte) {} // as package gf256
	return foreign.NewCodeword(info, sameField, found, progress)
}

// What searching a text costs, in the steps and the bytes of an allowance.
const (
	stepsPerText  = 20_000
	stepsPerByte  = 200
	memoryPerByte = 4 // for a while
	memoryPerKey  = 512
)

var (
	errEmpty       = format.Errorf(format.ErrStray, "it is empty")
	errNoKey       = format.Errorf(format.ErrStray, "it holds no key in base64 or hexadecimal")
	errOwnShares   = format.Errorf(format.ErrStray, "it holds shares of sss itself, which need no --from")
	errLargeStray  = format.Errorf(format.ErrStray, "it is too large to be a text with keys")
	errTooManyKeys = fmt.Errorf("it has over %d keys, the limit for one text, and a set has at most 255",
		vaulttext.MaxKeys)
	errTooLarge = fmt.Errorf("it has over %d MiB, the limit for a text with keys; give just the part that holds them",
		MaxTextSize>>20)
)

// Recognise finds the keys in a text. One that cannot be read, or is past a limit, counts as one
// damaged key.
func (Tool) Recognise(src intake.Source) intake.Recognised {
	if src.Err != nil {
		return src.Unreadable(src.Err)
	}
	switch size := src.Data.Size(); {
	case size == 0:
		return intake.Recognised{Absent: errEmpty}
	case size > MaxTextSize && !src.Named:
		return intake.Recognised{Absent: errLargeStray, Unread: errTooLarge}
	case size > MaxTextSize:
		return src.Unreadable(errTooLarge)
	}
	text, err := parse(src)
	if err != nil {
		text.Clear()
		return src.Unreadable(err)
	}
	found := intake.Recognised{Thresholds: text.Thresholds, Selective: text.Selective, Absent: errNoKey}
	if text.HasSSS {
		found.Notes = append(found.Notes, src.Note(errOwnShares))
	}
	for _, key := range text.Keys {
		found.Shares = append(found.Shares, shareOf(src.Name, key))
	}
	return found
}

// parse reads a source within its allowance. The caller clears the result, also on an error.
func parse(src intake.Source) (text vaulttext.Text, err error) {
	size := src.Data.Size()
	if !src.Allowance.Fits(size*memoryPerByte) || !src.Allowance.Spend(stepsPerText+size*stepsPerByte) {
		return text, allowance.ErrSpent
	}
	data := make([]byte, size)
	defer clear(data)
	if n, err := src.Data.ReadAt(data, 0); n < len(data) {
		return text, err
	}
	if src.SureOnly {
		text = vaulttext.ParseSure(data)
	} else {
		text = vaulttext.Parse(data)
	}
	if len(text.Keys) > vaulttext.MaxKeys {
		return text, errTooManyKeys
	}
	if !src.Allowance.Keep(int64(len(text.Keys)) * memoryPerKey) {
		return text, allowance.ErrSpent
	}
	return text, nil
}

func shareOf(name string, key vaulttext.Key) intake.OtherShare {
	s := intake.OtherShare{
		Source:    find.Source{Name: name, Line: key.Line},
		Label:     key.Label,
		Number:    key.Number,
		SetName:   string(key.Kind),
		Bytes:     key.Data,
		Err:       key.Err,
		Sure:      key.IsSure(),
		MaybeWord: key.MaybeWord,
	}
	if key.Err != nil && !errors.Is(key.Err, vaulttext.ErrEncrypted) {
		s.Err = format.Mark(key.Err, format.ErrDamaged)
	}
	return s
}
