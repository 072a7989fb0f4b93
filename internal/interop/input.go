// Package interop checks and combines the shares of Vault and of gfshare.
//
// Both are Shamir's scheme over GF(256), byte by byte, with the secret at x = 0, so
// the shares are the rows of a Reed–Solomon codeword. They carry no fingerprint: the
// only evidence for a secret is that more shares agree on it than it takes to fix
// it, and every [Report] says how many.
package interop

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sss/sss/shamir"
)

// A Format is a tool's way of writing shares.
type Format string

// The formats.
const (
	Vault   Format = "vault"
	GFShare Format = "gfshare"
)

// Noun returns the tool's word for a share.
func (f Format) Noun() string {
	if f == Vault {
		return "key"
	}
	return "share"
}

// Limits on input, far above real use.
const (
	MaxShares   = 4096           // files of gfshare, duplicates included
	MaxKeys     = 16 * MaxShares // of Vault, in all texts together
	MaxTextSize = 4 << 20        // bytes in one text with Vault's keys
)

// A Pile is the shares that were handed in. Close it after use.
type Pile struct {
	Format   Format
	Progress func(shamir.Progress) // may be nil

	shares  []share
	skipped []shamir.Skipped
	stated  []int // thresholds
	files   []*os.File
	buffers [][]byte
}

// A share has either y, or a verdict that says why not.
type share struct {
	Finding
	y        io.ReaderAt
	size     int64
	origin   string // the file that it came in
	original *share // of a duplicate
	family   string // what its label or file name calls its set
	doubtful bool   // it may be a mere word
}

// Close closes the files, and clears the keys.
func (p *Pile) Close() {
	for _, f := range p.files {
		f.Close()
	}
	for _, b := range p.buffers {
		clear(b)
	}
}

// AddPath reads a file, or the files directly in a folder. It fails only if ctx
// ends or the pile is full; a file that cannot be read, or is itself past a limit, is
// one more missing share.
func (p *Pile) AddPath(ctx context.Context, path string) error {
	if info, err := os.Stat(path); err != nil {
		return p.addUnreadable(path, err)
	} else if !info.IsDir() {
		return p.addFile(ctx, path)
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return p.addUnreadable(path, err)
	} else if len(entries) == 0 {
		p.skip(path, "the folder is empty")
	}
	for _, entry := range entries {
		path := filepath.Join(path, entry.Name())
		switch info, err := os.Stat(path); {
		case err == nil && info.IsDir():
			p.skip(path, "a folder within the folder: name it too, if it holds %ss", p.Format.Noun())
		case err == nil && !info.Mode().IsRegular():
			p.skip(path, "it is not an ordinary file")
		case err == nil && p.Format == Vault && info.Size() > MaxTextSize:
			p.skip(path, "it is too large to be a text with keys")
		default:
			if err := p.addFile(ctx, path); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Pile) addFile(ctx context.Context, path string) error {
	if err := ctx.Err(); err != nil {
		return err
	} else if p.Format == Vault {
		return p.addVaultFile(ctx, path)
	}
	return p.addGFShare(path)
}

func (p *Pile) add(s share) error {
	limit := MaxShares
	if p.Format == Vault {
		limit = MaxKeys
	}
	if len(p.shares) == limit {
		return fmt.Errorf("%s: there are over %d %ss, the limit, and a set has at most 255", s.Source, limit, p.Format.Noun())
	}
	if s.Kind = shamir.KindShare; s.y != nil && s.X == 0 {
		s.y = nil
		s.judge(shamir.Wrong, "it has x = 0, which is never dealt and would dictate the secret, so it was refused")
	}
	p.shares = append(p.shares, s)
	return nil
}

func (p *Pile) addUnreadable(source string, err error) error {
	s := share{Finding: Finding{Source: source}}
	s.unreadable(err)
	return p.add(s)
}

func (f *Finding) unreadable(err error) {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	f.Unread = true
	f.judge(shamir.Damaged, "it cannot be read: %v", err)
}

func (p *Pile) skip(source, format string, args ...any) {
	p.skipped = append(p.skipped, shamir.Skipped{Source: source, Reason: fmt.Sprintf(format, args...)})
}

// read fills row with the share's y bytes from an offset, in the field of gf256.
func (p *Pile) read(s *share, row []byte, at int64) error {
	if n, err := s.y.ReadAt(row, at); n < len(row) {
		if err == io.EOF {
			return errors.New("it became shorter while it was in use")
		}
		return err
	}
	p.convert(row)
	return nil
}

// convert carries bytes from the tool's field to that of gf256, or back.
func (p *Pile) convert(row []byte) {
	if p.Format == GFShare {
		swapField(row)
	}
}

// points returns the x of each share, in the field of gf256.
func (p *Pile) points(shares []*share) []byte {
	xs := make([]byte, len(shares))
	for i, s := range shares {
		xs[i] = s.X
	}
	p.convert(xs)
	return xs
}

func (p *Pile) progress(stage shamir.Stage, done, total int64) {
	if p.Progress != nil {
		p.Progress(shamir.Progress{Stage: stage, Done: done, Total: total})
	}
}
