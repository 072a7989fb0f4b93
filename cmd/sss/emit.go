package main

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/wrap/seal"
	"github.com/sss/sss/shamir"
)

// emit writes shares out: one in the binary form, or any number as lines of text.
// If there is a request, they are sealed to it.
func emit(ctx context.Context, out output, shares []shamir.Share, binary bool, request *seal.Request) error {
	if binary {
		return emitBinary(ctx, out, shares, request)
	}
	chunks := make([][]byte, 0, len(shares))
	defer func() { rs.Clear(chunks) }()
	for _, s := range shares {
		chunk, err := handout.Line(s)
		if line := chunk; err == nil && request != nil {
			chunk, err = request.Seal(line)
			clear(line)
		}
		if err != nil {
			return err
		}
		chunks = append(chunks, chunk)
	}
	// One write, so that a reader who stops at the first line breaks no pipe.
	return out.writeAll(ctx, slices.Concat(chunks...))
}

var errBinaryToTerminal = usagef("a binary share is not written to a terminal: add -o FILE")

func emitBinary(ctx context.Context, out output, shares []shamir.Share, request *seal.Request) error {
	switch {
	case len(shares) > 1:
		return usagef("a binary share needs an output of its own, and there are %d shares here: give one at a time", len(shares))
	case out.isTerminal():
		return errBinaryToTerminal
	}
	bar, damaged := newProgressBar(), false
	copyTo := func(w io.Writer) error {
		defer bar.erase()
		total := shares[0].Set().PartSize
		if shares[0].Kind() == shamir.KindShare {
			total *= int64(shares[0].Set().Parts)
		}
		_, err := shares[0].WriteTo(&meteredWriter{w, bar, shamir.Progress{Stage: shamir.Writing, Total: total}})
		if damaged = errors.Is(err, shamir.ErrDamaged); damaged {
			return nil
		}
		return err
	}
	err := out.write(ctx, func(w io.Writer) error {
		if request == nil {
			return copyTo(w)
		}
		sealed, err := request.SealStream(w)
		if err != nil {
			return err
		}
		defer sealed.Abort()
		if err := copyTo(sealed); err != nil {
			return err
		}
		return sealed.Close()
	})
	if err == nil && damaged {
		say("the share is damaged, and the output is too, in the same places; the remainder is still of use ('sss inspect' says where)")
	}
	return err
}

type meteredWriter struct {
	io.Writer
	bar      *progressBar
	progress shamir.Progress
}

func (w *meteredWriter) Write(p []byte) (int, error) {
	w.progress.Done += int64(len(p))
	w.bar.update(w.progress)
	return w.Writer.Write(p)
}

// sharesOf returns the shares of contributions, and whether any of them is binary.
func sharesOf(found []shamir.Contribution) (shares shamir.Shares, binary bool) {
	for _, c := range found {
		shares, binary = append(shares, c.Share), binary || c.Share.IsBinary()
	}
	return shares, binary
}
