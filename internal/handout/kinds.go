package handout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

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
	r, err := p.DealText(ctx, Secret{phrase, func(s shamir.Scheme) (shamir.Shares, error) { return s.SplitPhrase(phrase) }})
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
		} else if p.Check {
			if err := p.readBack(ctx, f, key); err != nil {
				return err
			}
		}
		r, err = p.DealText(ctx, Secret{key.Passphrase, key.Split}, f)
		return err
	})
	return r, err
}

func (p *Plan) readBack(ctx context.Context, f *safefile.File, key lock.Key) error {
	size, err := f.Size()
	if err = cmp.Or(err, safefile.Sync(f)); err != nil {
		return err
	}
	locked := key.File(io.NewSectionReader(f, 0, size))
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
