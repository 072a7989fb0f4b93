package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sss/sss/internal/seal"
	"github.com/sss/sss/shamir"
)

// maxMixedSize is the largest file that is searched for text although it begins as
// something else, as in package shamir. It may be several files run together.
const maxMixedSize = 4 << 20

// read is [shamir.Read], for input that may be or hold sealed replies.
func (in *Intake) read(ctx context.Context, name string, r io.ReaderAt, size int64) (found []shamir.Contribution, err error) {
	magic := make([]byte, seal.MagicSize)
	defer clear(magic)
	if n, _ := r.ReadAt(magic, 0); !seal.IsStream(magic[:n]) {
		return in.readText(ctx, name, r, size)
	}
	stream, err := unseal(in.Keys, func(key *seal.Key) (*seal.Reader, error) { return key.OpenStream(r, size) })
	if err != nil {
		found = unopened(name, err)
	} else if found, err = shamir.Read(name, stream, stream.Size()); err != nil {
		return nil, err
	}
	if size > maxMixedSize {
		return found, nil
	}
	inside, err := in.readText(ctx, name, r, size)
	return append(found, slices.DeleteFunc(inside, func(c shamir.Contribution) bool { return isFileNote(name, c) })...), err
}

// isFileNote reports whether c says that the file as a whole is no share.
func isFileNote(name string, c shamir.Contribution) bool {
	return c.Source == name && errors.Is(c.Err, shamir.ErrNotShare)
}

// fillsItsFile reports whether c is a binary share with both headers in place, which
// leaves no room for anything else.
func fillsItsFile(c shamir.Contribution) bool {
	var alone shamir.Collector
	return c.Share.IsBinary() && alone.Add(c) == nil && len(alone.Status().With(shamir.Damaged)) == 0
}

// readText is [shamir.Read], with each reply in the text opened in its place.
func (in *Intake) readText(ctx context.Context, name string, r io.ReaderAt, size int64) ([]shamir.Contribution, error) {
	found, err := shamir.Read(name, r, size)
	ofAnotherKind := len(found) > 0 && found[0].Source == name
	if err != nil || ofAnotherKind && (size > maxMixedSize || fillsItsFile(found[0])) {
		return found, err
	}
	text := make([]byte, size)
	defer clear(text)
	if n, err := r.ReadAt(text, 0); n < len(text) {
		return nil, err
	}
	replies, plain := seal.Extract(text)
	if len(replies) == 0 {
		clear(plain)
		return found, nil
	}
	for _, c := range found {
		c.Clear()
	}
	in.buffers = append(in.buffers, plain)
	if found, err = shamir.Parse(name, plain); err != nil {
		return nil, err
	}
	if !ofAnotherKind { // it may have nothing but replies
		found = slices.DeleteFunc(found, func(c shamir.Contribution) bool { return isFileNote(name, c) })
	}
	for _, reply := range replies {
		if len(found) > shamir.MaxContributions {
			return nil, excuse{shamir.ErrTooLarge, fmt.Sprintf("%s: over the limit of %d shares and traces", name, shamir.MaxContributions)}
		} else if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		found = append(found, in.open(fmt.Sprintf("%s:%d", name, reply.Line), reply)...)
	}
	line := func(c shamir.Contribution) int {
		number, _, _ := strings.Cut(strings.TrimPrefix(c.Source, name+":"), "#")
		n, _ := strconv.Atoi(number)
		return n
	}
	slices.SortStableFunc(found, func(a, b shamir.Contribution) int { return cmp.Compare(line(a), line(b)) })
	return found, nil
}

// open returns what is in a reply, which anyone may have made.
func (in *Intake) open(source string, reply seal.Reply) []shamir.Contribution {
	if err := reply.Err(); reply.More > 0 {
		return unopened(source, fmt.Errorf("%w (and %d more after it cannot be read)", err, reply.More))
	} else if err != nil {
		return unopened(source, err)
	}
	message, err := unseal(in.Keys, func(key *seal.Key) ([]byte, error) { return key.Open(reply) })
	if err != nil {
		return unopened(source, err)
	}
	in.buffers = append(in.buffers, message)
	found, err := shamir.Parse(source, message)
	if err != nil {
		return unopened(source, err)
	}
	for i := range found {
		if found[i].Source = source; i > 0 {
			found[i].Source += fmt.Sprint("#", i+1)
		}
	}
	return found
}

var errNoKey = errors.New("it is a sealed reply: give the key of its request, with --key NAME.key")

// unseal tries the keys until one is the right one.
func unseal[T any](keys []*seal.Key, open func(*seal.Key) (T, error)) (opened T, err error) {
	err = errNoKey
	for _, key := range keys {
		if opened, err = open(key); !errors.As(err, new(*seal.OtherRequestError)) {
			break
		}
	}
	return opened, err
}

// unopened makes a reply damaged if it is, and foreign if it is not for us.
func unopened(source string, err error) []shamir.Contribution {
	kind := shamir.ErrDamaged
	if err == errNoKey || errors.Is(err, seal.ErrNewer) || errors.As(err, new(*seal.OtherRequestError)) {
		kind = err
	}
	return excused(source, kind, "%v", err)
}
