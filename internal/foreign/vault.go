package foreign

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/sss/sss/internal/foreign/vaulttext"
	"github.com/sss/sss/internal/sys/blocking"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/shamir"
)

// vault reads the unseal and recovery keys of Vault and OpenBao. A key is the y bytes
// and then x, written in base64 or hexadecimal.
type vault struct{}

const (
	// vaultSecretSize is the length of what Vault itself splits. Programs that borrow
	// its shamir package split other lengths too.
	vaultSecretSize = 32
	maxTextSize     = 4 << 20 // bytes in one text with keys
)

func (vault) Info() Info {
	return Info{
		Name: "vault", Noun: "key", maxShares: 16 * vaulttext.MaxKeys,
		secretSize:    vaultSecretSize,
		sizeNote:      "these keys hold a secret of %s; those of Vault itself hold %d",
		thresholdHelp: "the threshold that 'vault status' shows",
		keepAdvice:    "Vault itself takes only its own keys, so keep enough of them for as long as it is in use.",
	}
}

// convert does nothing, since Vault uses the same field as package gf256.
func (vault) convert([]byte) {}

func (v vault) load(ctx context.Context, in *Input, src source) error {
	if src.stream != nil {
		return v.loadText(ctx, in, src.name, src.stream)
	}
	if info, err := os.Stat(src.name); err == nil && src.inFolder && info.Size() > maxTextSize {
		in.skip(src.name, "it is too large to be a text with keys")
		return nil
	}
	f, err := infile.Open(ctx, src.name)
	if err != nil {
		return cmp.Or(ctx.Err(), in.addUnreadable(src.name, err))
	}
	defer f.Close()
	return v.loadText(ctx, in, src.name, f)
}

func (vault) loadText(ctx context.Context, in *Input, name string, r io.Reader) error {
	data, err := infile.ReadAtMost(blocking.Reader(ctx, r), maxTextSize+1)
	defer clear(data)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return in.addUnreadable(name, err)
	case len(data) > maxTextSize:
		return in.addUnreadable(name, fmt.Errorf("it has over %d MiB, the limit for a text with keys; give just the part that holds them", maxTextSize>>20))
	}
	text := vaulttext.Parse(data)
	if len(text.Keys) > vaulttext.MaxKeys {
		text.Clear()
		return in.addUnreadable(name, fmt.Errorf("it has over %d keys, the limit for one text, and a set has at most 255", vaulttext.MaxKeys))
	}
	in.stated = slices.Compact(slices.Sorted(slices.Values(append(in.stated, text.Thresholds...))))
	switch {
	case text.HasSSS:
		in.skip(name, "it holds shares of sss itself, which need no --from")
	case len(data) == 0:
		in.skip(name, "it is empty")
	case len(text.Keys) == 0:
		in.skip(name, "it holds no key in base64 or hexadecimal")
	}
	for _, key := range text.Keys {
		s := share{file: name, setName: string(key.Kind), maybeWord: key.MaybeWord}
		s.Source, s.Label, s.Holder = fmt.Sprintf("%s:%d", name, key.Line), key.Label, key.Number
		switch n := len(key.Data) - 1; {
		case errors.Is(key.Err, vaulttext.ErrEncrypted):
			s.setVerdict(shamir.Foreign, "%v", key.Err)
		case key.Err != nil:
			s.setVerdict(shamir.Damaged, "%v", key.Err)
		default:
			s.y, s.size, s.X = bytes.NewReader(key.Data[:n]), int64(n), key.Data[n]
			in.buffers = append(in.buffers, key.Data)
		}
		if err := in.add(s); err != nil {
			text.Clear()
			return err
		}
	}
	return nil
}

// HoldsVaultKey reports whether text has a key of Vault's own length in it.
func HoldsVaultKey(text []byte) bool {
	found := vaulttext.Parse(text)
	defer found.Clear()
	return slices.ContainsFunc(found.Keys, func(key vaulttext.Key) bool { return len(key.Data) == vaultSecretSize+1 })
}
