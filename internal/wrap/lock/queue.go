package lock

import (
	"cmp"
	"context"
	"errors"
	"io"
)

const (
	blockSize = 512 << 10
	blocks    = 4
)

// A queue is a pipe with a few blocks of room, so that its two ends can work at once.
type queue struct {
	ctx        context.Context
	full, free chan []byte

	filling       []byte // at the writing end
	reading, left []byte // at the reading end
}

// relay runs produce on this goroutine and consume on another, and returns the first error.
func relay(ctx context.Context, size int, produce, consume func(*queue) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	q := &queue{ctx: ctx, full: make(chan []byte, blocks), free: make(chan []byte, blocks)}
	for range blocks {
		b := make([]byte, size)
		defer clear(b)
		q.free <- b[:0]
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		stop(cmp.Or(consume(q), errFinished))
	}()
	if err := produce(q); err != nil {
		stop(err) // before the end shows, so that a part is never taken for the whole
	} else {
		q.send()
		close(q.full)
	}
	<-done
	if err := context.Cause(ctx); err != errFinished {
		return err
	}
	return nil
}

var errFinished = errors.New("the reader has finished")

// block returns the one that is being filled, which has room.
func (q *queue) block() ([]byte, error) {
	if len(q.filling) == cap(q.filling) {
		q.send()
		select {
		case q.filling = <-q.free:
		case <-q.ctx.Done():
		}
	}
	return q.filling, context.Cause(q.ctx)
}

func (q *queue) send() {
	if len(q.filling) > 0 {
		q.full <- q.filling // there is room for every block
	}
	q.filling = nil
}

func (q *queue) Write(p []byte) (n int, err error) {
	for n < len(p) {
		b, err := q.block()
		if err != nil {
			return n, err
		}
		copied := copy(b[len(b):cap(b)], p[n:])
		q.filling, n = b[:len(b)+copied], n+copied
	}
	return n, nil
}

// fill reads src in whole blocks, but for the last, and passes each on once check, unless nil,
// accepts it.
func (q *queue) fill(src io.Reader, check func(block []byte) error) error {
	for {
		b, err := q.block()
		if err != nil {
			return err
		}
		n, err := io.ReadFull(src, b[:cap(b)])
		if err == io.EOF {
			return nil
		} else if err != nil && err != io.ErrUnexpectedEOF {
			return err
		} else if check != nil {
			if err := check(b[:n]); err != nil {
				return err
			}
		}
		if q.filling = b[:n]; n < cap(b) {
			return nil
		}
	}
}

// next turns to the next block, once the last is used up.
func (q *queue) next() error {
	if len(q.left) > 0 {
		return nil
	} else if q.reading != nil {
		q.free <- q.reading[:0]
	}
	select {
	case q.reading = <-q.full:
	case <-q.ctx.Done():
		q.reading = nil
		return context.Cause(q.ctx)
	}
	if q.left = q.reading; q.reading == nil {
		return io.EOF
	}
	return nil
}

func (q *queue) Read(p []byte) (int, error) {
	err := q.next()
	n := copy(p, q.left)
	q.left = q.left[n:]
	return n, err
}

func (q *queue) WriteTo(w io.Writer) (total int64, err error) {
	for err = q.next(); err == nil; err = q.next() {
		n, err := w.Write(q.left)
		if total, q.left = total+int64(n), nil; err != nil {
			return total, err
		}
	}
	if err == io.EOF {
		err = nil
	}
	return total, err
}
