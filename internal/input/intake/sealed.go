package intake

import (
	"context"
	"errors"
	"io"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/wrap/seal"
)

// opener is the [find.Opener] that has an Intake's keys.
type opener struct {
	ctx context.Context
	in  *Intake
}

func (o opener) OpenReply(b find.Block) ([]byte, error) {
	reply, err := seal.DecodeReply(b)
	if err != nil {
		return nil, asItemError(err)
	}
	var message []byte
	err = o.tryKeys(func(key *seal.Key) (err error) {
		message, err = key.Open(reply)
		return err
	})
	if err != nil {
		return nil, err
	}
	o.in.buffers = append(o.in.buffers, message)
	return message, nil
}

func (o opener) OpenStream(r io.ReaderAt, size int64) (find.Stream, error) {
	var stream *seal.Reader
	err := o.tryKeys(func(key *seal.Key) (err error) {
		stream, err = key.OpenStream(r, size)
		return err
	})
	if err != nil {
		return nil, err
	}
	return stream, nil
}

var errNoKey = errors.New("it is a sealed reply: give the key of its request, with --key NAME.key")

// tryKeys calls open with each key, until it comes to the one that the reply is sealed to.
func (o opener) tryKeys(open func(*seal.Key) error) error {
	if err := o.ctx.Err(); err != nil {
		return err
	}
	err := errNoKey
	for _, key := range o.in.Keys {
		err = open(key)
		if !isForAnotherRequest(err) {
			break
		}
	}
	return asItemError(err)
}

// asItemError chooses the verdict on a reply that did not open. One that is not for us keeps its
// error, and so is foreign. Any other is damaged.
func asItemError(err error) error {
	if err == nil || isNotForUs(err) {
		return err
	}
	return format.Errorf(format.ErrDamaged, "%v", err)
}

// isNotForUs reports whether a reply may be whole, but needs another key or a newer sss.
func isNotForUs(err error) bool {
	return errors.Is(err, errNoKey) || errors.Is(err, seal.ErrNewer) || isForAnotherRequest(err)
}

func isForAnotherRequest(err error) bool {
	var other *seal.OtherRequestError
	return errors.As(err, &other)
}
