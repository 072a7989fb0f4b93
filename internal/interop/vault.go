package interop

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/sss/sss/internal/blocking"
	"github.com/sss/sss/internal/intake"
	"github.com/sss/sss/internal/interop/vaulttext"
	"github.com/sss/sss/shamir"
)

// VaultSecretSize is the length of what Vault itself splits. Programs that borrow
// its shamir package split other lengths too.
const VaultSecretSize = 32

func (p *Pile) addVaultFile(ctx context.Context, path string) error {
	f, err := blocking.Do(ctx, func() (*os.File, error) { return os.Open(path) })
	if ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil {
		return p.addUnreadable(path, err)
	}
	defer f.Close()
	return p.AddText(ctx, path, f)
}

// AddText reads Vault's keys from r.
func (p *Pile) AddText(ctx context.Context, name string, r io.Reader) error {
	data, err := intake.ReadAtMost(blocking.Reader(ctx, r), MaxTextSize+1)
	defer clear(data)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return p.addUnreadable(name, err)
	case len(data) > MaxTextSize:
		return p.addUnreadable(name, fmt.Errorf("it has over %d MiB, the limit for a text with keys; give just the part that holds them", MaxTextSize>>20))
	}
	text := vaulttext.Parse(data)
	if len(text.Keys) > vaulttext.MaxKeys {
		text.Clear()
		return p.addUnreadable(name, fmt.Errorf("it has over %d keys, the limit for one text, and a set has at most 255", vaulttext.MaxKeys))
	}
	for _, k := range text.Thresholds {
		if !slices.Contains(p.stated, k) {
			p.stated = append(p.stated, k)
		}
	}
	switch {
	case text.HasSSS:
		p.skip(name, "it holds shares of sss itself, which need no --from")
	case len(data) == 0:
		p.skip(name, "it is empty")
	case len(text.Keys) == 0:
		p.skip(name, "it holds no key in base64 or hexadecimal")
	}
	for _, key := range text.Keys {
		s := share{origin: name, family: string(key.Kind), doubtful: key.Doubtful}
		s.Source, s.Label, s.Holder = fmt.Sprintf("%s:%d", name, key.Line), key.Label, key.Number
		switch n := len(key.Data) - 1; {
		case errors.Is(key.Err, vaulttext.ErrEncrypted):
			s.judge(shamir.Foreign, "%v", key.Err)
		case key.Err != nil:
			s.judge(shamir.Damaged, "%v", key.Err)
		default:
			s.y, s.size, s.X = bytes.NewReader(key.Data[:n]), int64(n), key.Data[n]
			p.buffers = append(p.buffers, key.Data)
		}
		if err := p.add(s); err != nil {
			text.Clear()
			return err
		}
	}
	return nil
}

// Stated returns the different thresholds that the input gives, lowest first.
func (p *Pile) Stated() []int { return slices.Sorted(slices.Values(p.stated)) }

// HoldsVaultKey reports whether text has a key of Vault's own length in it.
func HoldsVaultKey(text []byte) bool {
	found := vaulttext.Parse(text)
	defer found.Clear()
	return slices.ContainsFunc(found.Keys, func(key vaulttext.Key) bool { return len(key.Data) == VaultSecretSize+1 })
}
