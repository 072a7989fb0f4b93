// Package infile opens and reads the files that a user names. A wait on a pipe ends with its
// context, and no copy of what was read is left behind.
package infile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/sss/sss/internal/sys/blocking"
	"github.com/sss/sss/internal/sys/safefile"
)

// Cause returns err without the path that package os puts into it.
func Cause(err error) error {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}

// Open is [os.Open], which may wait on a named pipe, until ctx ends.
func Open(ctx context.Context, path string) (*os.File, error) {
	return blocking.Do(ctx, func() (*os.File, error) { return os.Open(path) })
}

// ReadSmall returns the start of a file that should be short.
func ReadSmall(ctx context.Context, path string) ([]byte, error) { return readUpTo(ctx, path, 1<<20) }

// ReadText returns a file that has a key or a request, and may be a mail with much else.
func ReadText(ctx context.Context, path string) ([]byte, error) {
	return readUpTo(ctx, path, 64<<20)
}

func readUpTo(ctx context.Context, path string, limit int) ([]byte, error) {
	f, err := Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return ReadAtMost(blocking.Reader(ctx, f), limit)
}

// Extent returns where an ordinary file stands, and how much of it is left.
func Extent(f *os.File) (at, size int64, ok bool) {
	info, err := f.Stat()
	if err != nil || !safefile.IsOrdinary(info) || info.Size() == 0 { // some special files claim to be empty
		return 0, 0, false
	}
	at, err = f.Seek(0, io.SeekCurrent)
	return at, max(0, info.Size()-at), err == nil
}

// ReadAtMost reads until the end or the limit, and leaves no copy of what it read.
func ReadAtMost(r io.Reader, limit int) ([]byte, error) {
	data := make([]byte, 0, min(limit, 4096))
	for len(data) < limit {
		if old := data; len(old) == cap(old) {
			data = append(make([]byte, 0, min(limit, 4*len(old))), old...)
			clear(old)
		}
		n, err := r.Read(data[len(data):cap(data)])
		if data = data[:len(data)+n]; err == io.EOF {
			break
		} else if err != nil {
			clear(data)
			return nil, err
		}
	}
	return data, nil
}
