// Package blocking lets a program stop waiting for a pipe or a terminal, so that
// it can clean up and exit when it is interrupted.
//
// A call that is given up on goes on in the background, and may still touch its
// buffer. So once the context is done, the program must be on its way out.
package blocking

import (
	"cmp"
	"context"
	"io"
	"os"

	"github.com/sss/sss/internal/sys/interrupt"
	"github.com/sss/sss/internal/sys/safefile"
)

// Do returns the results of call, or the context's error if that comes first.
func Do[T any](ctx context.Context, call func() (T, error)) (T, error) {
	var zero, result T
	if err := ctx.Err(); err != nil {
		return zero, err
	}
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return zero, ctx.Err()
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// Reader returns r, with reads that end when ctx does. The end of a pipe counts as
// an interruption, and not as io.EOF, if a signal came with it.
func Reader(ctx context.Context, r io.Reader) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		n, err := Do(ctx, func() (int, error) { return r.Read(p) })
		if f, ok := r.(*os.File); ok && err == io.EOF && IsPipe(f) {
			err = cmp.Or(interrupt.Settle(ctx), err)
		}
		return n, err
	})
}

// IsPipe reports whether f may be fed by another program: it is no ordinary file.
func IsPipe(f *os.File) bool {
	info, err := f.Stat()
	return err != nil || !safefile.IsOrdinary(info)
}

// Writer returns w, with writes that end when ctx does.
func Writer(ctx context.Context, w io.Writer) io.Writer {
	return writerFunc(func(p []byte) (int, error) { return Do(ctx, func() (int, error) { return w.Write(p) }) })
}
