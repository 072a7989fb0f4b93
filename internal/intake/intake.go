// Package intake brings contributions in from files, folders and pipes, unwraps them,
// and opens those that are sealed.
package intake

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/sss/sss/internal/blocking"
	"github.com/sss/sss/internal/format"
	"github.com/sss/sss/internal/lock"
	"github.com/sss/sss/internal/seal"
	"github.com/sss/sss/internal/unwrap"
	"github.com/sss/sss/shamir"
)

// An Intake keeps open whatever its binary shares are read from, until Close.
type Intake struct {
	Keys   []*seal.Key // for sealed replies
	Locked []string    // the locked files that were among the input

	// NewDecrypter is called once for each input, and what it returns opens the age files in that
	// input. If it is nil, they stay closed.
	NewDecrypter func() func(name string, file []byte) ([]byte, error)

	files     []*os.File
	buffers   [][]byte
	unwrapped []*unwrap.File
}

// Close closes the files, and clears the keys and all that was read.
func (in *Intake) Close() {
	for _, f := range in.files {
		f.Close()
	}
	for _, b := range in.buffers {
		clear(b)
	}
	for _, f := range in.unwrapped {
		f.Clear()
	}
	for _, key := range in.Keys {
		key.Clear()
	}
	*in = Intake{}
}

// ErrUnreadable matches the Err of a contribution whose file could not be read.
var ErrUnreadable = fmt.Errorf("unreadable, so %w", shamir.ErrDamaged)

// failed makes a file that cannot be read, or is past the limits, one more missing
// holder.
func failed(ctx context.Context, name string, err error) ([]shamir.Contribution, error) {
	kind := ErrUnreadable
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if errors.Is(err, shamir.ErrTooLarge) {
		kind = errors.Join(kind, err)
	}
	return []shamir.Contribution{{Source: name, Err: format.Errorf(kind, "%v", Cause(err))}}, nil
}

// Cause returns err without the path that package os puts into it.
func Cause(err error) error {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}

// Path reads a file, or the files in a folder, as [Walk] finds them. It fails only if ctx
// ends: any other trouble comes back as a contribution.
func (in *Intake) Path(ctx context.Context, path string) (all []shamir.Contribution, err error) {
	err = Walk(path, func(e Entry) (_ bool, err error) {
		var found view
		skip := func(reason string) {
			found = view{{Source: e.Path, Err: format.Errorf(shamir.ErrNotShare, "%s", reason)}}
		}
		switch {
		case e.Skip != 0:
			skip(e.Skip.Reason("share"))
		case e.Err != nil:
			found, err = failed(ctx, e.Path, e.Err)
		case in.passesOver(e.Path, e.Path == path):
		default:
			found, err = in.open(ctx, e.Path)
		}
		if e.Path != path && len(found) == 1 && errors.Is(found[0].Err, ErrUnreadable) && errors.Is(found[0].Err, shamir.ErrTooLarge) {
			skip(found[0].Err.Error()) // nobody said that it was a share
		}
		if e.Litter {
			found = found.joined().without(func(c shamir.Contribution) bool { return errors.Is(c.Err, ErrUnreadable) })
		}
		all = append(all, found...)
		return slices.ContainsFunc(found, func(c shamir.Contribution) bool { return !isOther(c) && !errors.Is(c.Err, ErrUnreadable) }), err
	})
	if err != nil {
		return nil, err
	}
	return view(all).withoutCards(), nil
}

// passesOver reports whether a file is the recovery page, or a locked file that was not named.
// Both are large, and belong beside a share. It notes each locked file.
func (in *Intake) passesOver(path string, named bool) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false // a pipe can be read only once
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	if lock.Is(format.ReadUpTo(f, 0, lock.HeadSize)) {
		in.Locked = append(in.Locked, path)
		return !named
	}
	return unwrap.IsPage(path, io.NewSectionReader(f, 0, info.Size()))
}

// LockedFile returns the first of Locked, or "".
func (in *Intake) LockedFile() string { return append(slices.Clip(in.Locked), "")[0] }

func (in *Intake) open(ctx context.Context, path string) ([]shamir.Contribution, error) {
	f, err := Open(ctx, path)
	if err != nil {
		return failed(ctx, path, err)
	}
	found, err := in.File(ctx, path, f)
	if slices.ContainsFunc(found, func(c shamir.Contribution) bool { return c.Share.IsBinary() }) {
		in.files = append(in.files, f)
	} else {
		f.Close()
	}
	return found, err
}

// File reads an open file from where it stands, as [Intake.Path] does. The caller
// keeps it open. A pipe is read into memory, and so is held to the limit for text.
func (in *Intake) File(ctx context.Context, name string, f *os.File) (found []shamir.Contribution, err error) {
	var data []byte
	if at, size, ok := Extent(f); ok {
		found, err = in.read(ctx, name, io.NewSectionReader(f, at, size), size)
	} else if data, err = ReadAtMost(blocking.Reader(ctx, f), shamir.MaxTextSize+1); len(data) > shamir.MaxTextSize {
		clear(data)
		err = format.Errorf(shamir.ErrTooLarge, "%s is a pipe with over %d MiB, the limit: give a large share as a file", name, shamir.MaxTextSize>>20)
	} else if err == nil {
		in.buffers = append(in.buffers, data)
		found, err = in.read(ctx, name, bytes.NewReader(data), int64(len(data)))
	}
	if err != nil || ctx.Err() != nil {
		return failed(ctx, name, err)
	}
	return found, nil
}

// Bytes reads what was typed or pasted, or a whole file. Only a binary share refers to data.
func (in *Intake) Bytes(name string, data []byte) ([]shamir.Contribution, error) {
	return in.read(context.Background(), name, bytes.NewReader(data), int64(len(data)))
}

// Open is [os.Open], which may wait on a named pipe, until ctx ends.
func Open(ctx context.Context, path string) (*os.File, error) {
	return blocking.Do(ctx, func() (*os.File, error) { return os.Open(path) })
}

// ReadSmall returns the start of a file that should be short.
func ReadSmall(ctx context.Context, path string) ([]byte, error) { return readUpTo(ctx, path, 1<<20) }

// ReadText returns a file that has a key or a request, and may be a mail with much else.
func ReadText(ctx context.Context, path string) ([]byte, error) {
	return readUpTo(ctx, path, shamir.MaxTextSize)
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
