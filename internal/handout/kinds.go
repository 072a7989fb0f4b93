package handout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/sss/sss/internal/bip39"
	"github.com/sss/sss/internal/lock"
	"github.com/sss/sss/internal/rs"
	"github.com/sss/sss/internal/safefile"
	"github.com/sss/sss/internal/textenc"
	"github.com/sss/sss/shamir"
)

// DealPhrase deals a wallet phrase, as people write one.
func (p *Plan) DealPhrase(ctx context.Context, written []byte) (Result, error) {
	text := textenc.ToUTF8(written)
	defer clear(text)
	entropy, err := bip39.Entropy(text)
	if err != nil {
		return Result{}, fmt.Errorf("nothing was split: %w", err)
	}
	phrase := bip39.Phrase(entropy)
	defer rs.Clear([][]byte{entropy, phrase})
	r, err := p.DealText(ctx, Secret{Shown: phrase, Split: func(s shamir.Scheme) (shamir.Shares, error) { return s.SplitPhrase(phrase) }})
	r.Words = len(entropy) * 3 / 4
	return r, err
}

// DealLocked locks what fill writes, of about the given size, and deals its key.
func (p *Plan) DealLocked(ctx context.Context, size int64, fill func(io.Writer) error) (r Result, err error) {
	err = safefile.InFolder(cmp.Or(p.Dir, "."), func() error {
		f, err := safefile.Create(p.Lock)
		if err != nil {
			return err
		}
		defer f.Discard()
		counted := &counter{Progress: shamir.Progress{Stage: shamir.Splitting, Total: size}, report: p.Progress}
		key, err := lock.Lock(ctx, f, func(w io.Writer) error {
			counted.w = w
			return fill(counted)
		})
		defer clear(key.Passphrase)
		if err != nil {
			return err
		} else if counted.Done == 0 {
			return ErrEmpty
		}
		written, err := f.Size()
		locked := &Locked{filepath.Base(p.Lock), io.NewSectionReader(f, 0, written), []*safefile.File{f}}
		if err == nil && p.Check {
			err = cmp.Or(safefile.Sync(f), p.readBack(ctx, key.File(locked.Data)))
		}
		if err == nil {
			r, err = p.DealText(ctx, Secret{key.Passphrase, key.Split, locked})
		}
		return err
	})
	return r, err
}

func (p *Plan) readBack(ctx context.Context, locked *lock.File) error {
	locked.Progress = func(done shamir.Progress) {
		done.Stage = shamir.Checking
		p.Progress(done)
	}
	if err := locked.Draft(ctx, io.Discard); err != nil {
		return cmp.Or(ctx.Err(), errors.New("the locked file does not read back, so nothing was kept: suspect this computer's memory or disk"))
	}
	return nil
}

type counter struct {
	w io.Writer
	shamir.Progress
	report func(shamir.Progress)
}

func (c *counter) Write(p []byte) (int, error) {
	c.Done += int64(len(p))
	c.report(c.Progress)
	return c.w.Write(p)
}
