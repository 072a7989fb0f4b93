package foreign

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/shamir"
)

// A Codeword is the [Combiner] for Shamir's scheme over GF(256), byte by byte, with the secret at
// x = 0. Such shares are the rows of a Reed–Solomon codeword. The only evidence for a secret is that
// more shares agree on it than it takes to fix it.
type Codeword struct {
	info       Info
	convert    func(row []byte)
	onProgress func(shamir.Progress) // may be nil

	found   intake.Recognised
	shares  []share
	stated  []int // the distinct thresholds that the input gives, lowest first
	secrets []*checkedSecret
}

// A share has y bytes, or else a verdict that says why it is unusable.
type share struct {
	Finding
	y         io.ReaderAt
	size      int64
	file      string // that it came from
	setName   string // from its label or file name
	maybeWord bool   // it may be an ordinary word that happens to decode

	original *share // of a duplicate
	rival    *share // another that has the same x, and differs
}

// NewCodeword implements [Tool.NewCombiner]. A share's Bytes are its y bytes and then x. One that is
// read in place has just the y bytes, and x is its Number. The function convert maps bytes from the
// tool's field to that of package gf256, and back.
func NewCodeword(
	info Info, convert func(row []byte), found intake.Recognised, progress func(shamir.Progress),
) (Combiner, error) {
	if len(found.Shares) > info.MaxShares {
		found.Clear()
		return nil, fmt.Errorf("%s: there are over %d %ss, the limit, and a set has at most 255",
			found.Shares[info.MaxShares].Source, info.MaxShares, info.Noun)
	}
	c := &Codeword{info: info, convert: convert, onProgress: progress, found: found}
	c.stated = slices.Compact(slices.Sorted(slices.Values(found.Thresholds)))
	for _, s := range found.Shares {
		c.shares = append(c.shares, c.shareOf(s))
	}
	return c, nil
}

func (c *Codeword) shareOf(found intake.OtherShare) share {
	s := share{file: found.File, setName: found.SetName, maybeWord: found.MaybeWord}
	s.Finding = Finding{Source: found.Source.String(), Holder: found.Number, Label: found.Label, Kind: shamir.KindShare}
	if c.info.XInName || found.InPlace != nil {
		s.X = byte(found.Number)
	}
	switch {
	case errors.Is(found.Err, intake.ErrUnreadable):
		s.setUnreadable(found.Err)
	case errors.Is(found.Err, shamir.ErrDamaged):
		s.setVerdict(shamir.Damaged, "%v", found.Err)
	case found.Err != nil:
		s.setVerdict(shamir.Foreign, "%v", found.Err)
	case found.InPlace != nil:
		s.y = found.InPlace
		s.size = found.InPlace.Size()
	default:
		last := len(found.Bytes) - 1
		s.y = bytes.NewReader(found.Bytes[:last])
		s.size = int64(last)
		s.X = found.Bytes[last]
	}
	if s.isUsable() && s.X == 0 {
		s.y = nil
		s.setVerdict(shamir.Wrong, "it has x = 0, which is never dealt and would dictate the secret, so it was refused")
	}
	return s
}

func (s *share) isUsable() bool { return s.y != nil }

// Clear overwrites the shares, and the hashes of the secret, which could test a guess at it.
func (c *Codeword) Clear() {
	c.found.Clear()
	for _, s := range c.secrets {
		clear(s.sums)
	}
}

// read fills row with the share's y bytes from an offset, in the field of gf256.
func (c *Codeword) read(s *share, row []byte, at int64) error {
	n, err := s.y.ReadAt(row, at)
	if n == len(row) {
		c.convert(row)
		return nil
	}
	if err == io.EOF {
		return errors.New("it became shorter while it was in use")
	}
	return err
}

// points returns the x of each share, in the field of gf256.
func (c *Codeword) points(shares []*share) []byte {
	xs := make([]byte, len(shares))
	for i, s := range shares {
		xs[i] = s.X
	}
	c.convert(xs)
	return xs
}

func (c *Codeword) progress(stage shamir.Stage, done, total int64) {
	if c.onProgress != nil {
		c.onProgress(shamir.Progress{Stage: stage, Done: done, Total: total})
	}
}
