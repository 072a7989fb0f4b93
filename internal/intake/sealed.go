package intake

import (
	"context"
	"errors"
	"io"

	"github.com/sss/sss/internal/find"
	"github.com/sss/sss/internal/format"
	"github.com/sss/sss/internal/seal"
	"github.com/sss/sss/shamir"
)

// AddKey takes the key of a request, from the text of its file.
func (in *Intake) AddKey(text []byte) error {
	key, err := seal.ParseKey(text)
	if err == nil {
		in.Keys = append(in.Keys, key)
	}
	return err
}

// NewRequest makes a key that is never written anywhere, and returns its request and
// that request's code.
func (in *Intake) NewRequest() (text []byte, code string) {
	key := seal.GenerateKey()
	in.Keys = append(in.Keys, key)
	return key.Request().Text(), key.Request().Code()
}

// opener is the [find.Opener] that has an Intake's keys.
type opener struct {
	ctx context.Context
	in  *Intake
}

func (o opener) OpenReply(b find.Block) ([]byte, error) {
	reply, err := seal.DecodeReply(b)
	if err != nil {
		return nil, unopened(err)
	}
	message, err := unseal(o, func(key *seal.Key) ([]byte, error) { return key.Open(reply) })
	o.in.buffers = append(o.in.buffers, message)
	return message, err
}

func (o opener) OpenStream(r io.ReaderAt, size int64) (find.Stream, error) {
	stream, err := unseal(o, func(key *seal.Key) (*seal.Reader, error) { return key.OpenStream(r, size) })
	if err != nil {
		return nil, err
	}
	return stream, nil
}

var errNoKey = errors.New("it is a sealed reply: give the key of its request, with --key NAME.key")

// unseal tries the keys until one is the right one.
func unseal[T any](o opener, open func(*seal.Key) (T, error)) (opened T, err error) {
	if err := o.ctx.Err(); err != nil {
		return opened, err
	}
	err = errNoKey
	for _, key := range o.in.Keys {
		if opened, err = open(key); !errors.As(err, new(*seal.OtherRequestError)) {
			break
		}
	}
	return opened, unopened(err)
}

// unopened makes a reply damaged if it is, and leaves it foreign if it is not for us.
func unopened(err error) error {
	if err == nil || err == errNoKey || errors.Is(err, seal.ErrNewer) || errors.As(err, new(*seal.OtherRequestError)) {
		return err
	}
	return format.Errorf(shamir.ErrDamaged, "%v", err)
}
