package foreign

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/shamir"
)

// An Input collects the shares of one tool. Close it after use.
type Input struct {
	Tool     Tool
	Progress func(shamir.Progress) // may be nil

	shares  []share
	skipped []shamir.Skipped
	stated  []int // the distinct thresholds that the input gives, lowest first
	files   []*os.File
	buffers [][]byte
}

// A share has y bytes, or else a verdict that says why it is unusable.
type share struct {
	Finding
	y         io.ReaderAt
	size      int64
	file      string // that it came from
	original  *share // of a duplicate
	setName   string // from its label or file name
	maybeWord bool   // it may be an ordinary word that happens to decode
}

// Close closes the files, and clears the keys.
func (in *Input) Close() {
	for _, f := range in.files {
		f.Close()
	}
	for _, b := range in.buffers {
		clear(b)
	}
}

// AddPath reads a file, or the files in a folder, as [intake.Walk] finds them. It fails
// only if ctx ends or there are too many shares in all. A file that cannot be read, or is
// itself past a limit, counts as one damaged share.
func (in *Input) AddPath(ctx context.Context, path string) error {
	return intake.Walk(path, func(e intake.Entry) (err error) {
		shares, skipped := len(in.shares), len(in.skipped)
		switch inFolder := e.Path != path; {
		case ctx.Err() != nil:
			err = ctx.Err()
		case e.Skip != 0:
			reason := e.Skip.Err(in.Tool.Info().Noun)
			in.skipped = append(in.skipped, shamir.Skipped{Source: e.Path, Reason: reason.Error(), File: e.Path, Err: reason})
		case e.Err != nil && !inFolder: // in a folder, the tool may skip it by its name
			err = in.addUnreadable(e.Path, e.Err)
		default:
			err = in.Tool.load(ctx, in, source{name: e.Path, inFolder: inFolder})
		}
		doubtful := func(s share) bool { return s.y == nil || s.maybeWord }
		if e.Litter {
			in.shares, in.skipped = append(in.shares[:shares], slices.DeleteFunc(in.shares[shares:], doubtful)...), in.skipped[:skipped]
		}
		return err
	})
}

// AddText is [Input.AddPath] for a stream. It is of no use if [Info.XInName] is set.
func (in *Input) AddText(ctx context.Context, name string, r io.Reader) error {
	return in.Tool.load(ctx, in, source{name: name, stream: r})
}

func (in *Input) add(s share) error {
	if info := in.Tool.Info(); len(in.shares) == info.maxShares {
		return fmt.Errorf("%s: there are over %d %ss, the limit, and a set has at most 255", s.Source, info.maxShares, info.Noun)
	}
	if s.Kind = shamir.KindShare; s.y != nil && s.X == 0 {
		s.y = nil
		s.setVerdict(shamir.Wrong, "it has x = 0, which is never dealt and would dictate the secret, so it was refused")
	}
	in.shares = append(in.shares, s)
	return nil
}

func (in *Input) addUnreadable(source string, err error) error {
	s := share{Finding: Finding{Source: source}}
	s.setUnreadable(err)
	return in.add(s)
}

func (in *Input) skip(source, reason string) {
	in.skipped = append(in.skipped, shamir.Skipped{Source: source, Reason: reason})
}

// read fills row with the share's y bytes from an offset, in the field of gf256.
func (in *Input) read(s *share, row []byte, at int64) error {
	if n, err := s.y.ReadAt(row, at); n < len(row) {
		if err == io.EOF {
			return errors.New("it became shorter while it was in use")
		}
		return err
	}
	in.Tool.convert(row)
	return nil
}

// points returns the x of each share, in the field of gf256.
func (in *Input) points(shares []*share) []byte {
	xs := make([]byte, len(shares))
	for i, s := range shares {
		xs[i] = s.X
	}
	in.Tool.convert(xs)
	return xs
}

func (in *Input) progress(stage shamir.Stage, done, total int64) {
	if in.Progress != nil {
		in.Progress(shamir.Progress{Stage: stage, Done: done, Total: total})
	}
}
