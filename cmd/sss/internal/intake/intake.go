// Package intake brings contributions in from files, folders and pipes, and opens
// those that are sealed.
package intake

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/sss/sss/internal/blocking"
	"github.com/sss/sss/internal/safefile"
	"github.com/sss/sss/internal/seal"
	"github.com/sss/sss/shamir"
)

// An Intake keeps open whatever its binary shares are read from, until Close.
type Intake struct {
	Keys []*seal.Key // for sealed replies

	files   []*os.File
	buffers [][]byte
}

// Close closes the files, and clears the keys and all that was read.
func (in *Intake) Close() {
	for _, f := range in.files {
		f.Close()
	}
	for _, b := range in.buffers {
		clear(b)
	}
	for _, key := range in.Keys {
		key.Clear()
	}
	*in = Intake{}
}

// ErrUnreadable matches the Err of a contribution whose file could not be read.
var ErrUnreadable = fmt.Errorf("unreadable, so %w", shamir.ErrDamaged)

// An excuse is a contribution's Err, of the kind that decides its verdict.
type excuse struct {
	kind error
	text string
}

func (e excuse) Error() string { return e.text }
func (e excuse) Unwrap() error { return e.kind }

func excused(source string, kind error, format string, args ...any) []shamir.Contribution {
	return []shamir.Contribution{{Source: source, Err: excuse{kind, fmt.Sprintf(format, args...)}}}
}

// unreadable makes a file that cannot be read, or is past the limits, one more
// missing holder.
func unreadable(ctx context.Context, name string, err error) ([]shamir.Contribution, error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if errors.Is(err, shamir.ErrTooLarge) {
		return excused(name, errors.Join(ErrUnreadable, err), "%v", err), nil
	}
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return excused(name, ErrUnreadable, "%v", err), nil
}

// Path reads a file, or the files directly in a folder. It fails only if ctx ends:
// any other trouble comes back as a contribution.
func (in *Intake) Path(ctx context.Context, path string) ([]shamir.Contribution, error) {
	f, err := blocking.Do(ctx, func() (*os.File, error) { return os.Open(path) })
	if err != nil {
		return unreadable(ctx, path, err)
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		f.Close()
		return in.folder(ctx, path)
	}
	found, err := in.File(ctx, path, f)
	if slices.ContainsFunc(found, func(c shamir.Contribution) bool { return c.Share.IsBinary() }) {
		in.files = append(in.files, f)
	} else {
		f.Close()
	}
	return found, err
}

func (in *Intake) folder(ctx context.Context, folder string) (all []shamir.Contribution, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return unreadable(ctx, folder, err)
	}
	if len(entries) == 0 {
		return excused(folder, shamir.ErrNotShare, "the folder is empty"), nil
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		var found []shamir.Contribution
		switch info, err := os.Stat(path); {
		case err == nil && info.IsDir():
			found = excused(path, shamir.ErrNotShare, "a folder within the folder: name it too, if it holds shares")
		case err == nil && !info.Mode().IsRegular():
			found = excused(path, shamir.ErrNotShare, "not a share: it is not an ordinary file")
		case safefile.IsPartial(path):
			found = excused(path, shamir.ErrNotShare, "not a share: it was left by an sss that was killed, may hold secret bytes, and should be deleted")
		default:
			if found, err = in.Path(ctx, path); err != nil {
				return nil, err
			} else if len(found) == 1 && errors.Is(found[0].Err, shamir.ErrTooLarge) {
				found = excused(path, shamir.ErrNotShare, "%v", found[0].Err)
			}
		}
		all = append(all, found...)
	}
	return all, nil
}

// File reads an open file from where it stands, as [Intake.Path] does. The caller
// keeps it open. A pipe is read into memory, and so is held to the limit for text.
func (in *Intake) File(ctx context.Context, name string, f *os.File) (found []shamir.Contribution, err error) {
	var data []byte
	if at, size, ok := Extent(f); ok {
		found, err = in.read(ctx, name, io.NewSectionReader(f, at, size), size)
	} else if data, err = ReadAtMost(blocking.Reader(ctx, f), shamir.MaxTextSize+1); len(data) > shamir.MaxTextSize {
		clear(data)
		err = excuse{shamir.ErrTooLarge, fmt.Sprintf("%s is a pipe with over %d MiB, the limit: give a large share as a file", name, shamir.MaxTextSize>>20)}
	} else if err == nil {
		in.buffers = append(in.buffers, data)
		found, err = in.read(ctx, name, bytes.NewReader(data), int64(len(data)))
	}
	if err != nil {
		return unreadable(ctx, name, err)
	}
	return found, nil
}

// Bytes reads text that was typed or pasted. Only a binary share refers to data.
func (in *Intake) Bytes(name string, data []byte) ([]shamir.Contribution, error) {
	return in.read(context.Background(), name, bytes.NewReader(data), int64(len(data)))
}

// Extent returns where an ordinary file stands, and how much of it is left.
func Extent(f *os.File) (at, size int64, ok bool) {
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 { // some special files claim to be empty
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
