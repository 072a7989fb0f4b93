package seal

import (
	"crypto/cipher"
	"io"
	"slices"
)

// A Writer seals a stream, holding back at most one chunk. After one error it
// returns that error for good.
type Writer struct {
	dst   io.Writer
	aead  cipher.AEAD
	chunk *chunk
	held  int
	index int64
	err   error
}

// SealStream writes the header of a sealed stream to dst, and returns a writer
// for its contents. End it with [Writer.Close] or [Writer.Abort].
func (r *Request) SealStream(dst io.Writer) (*Writer, error) {
	envelope, sealer, err := r.sender(kindStream)
	if err != nil {
		return nil, err
	}
	aead, err := chunkCipher(sealer)
	if err != nil {
		return nil, err
	}
	w := &Writer{dst: dst, aead: aead, chunk: new(chunk)}
	w.emit(slices.Concat([]byte(magic), []byte{version}, envelope, kindStream.checksum(envelope)))
	if w.err != nil {
		return nil, w.err
	}
	return w, nil
}

// Write adds p to the stream.
func (w *Writer) Write(p []byte) (n int, err error) {
	for n < len(p) && w.err == nil {
		// A full chunk waits until it is known not to be the last.
		if w.held == chunkSize {
			w.flush(false)
			continue
		}
		copied := copy(w.chunk.data[w.held:chunkSize], p[n:])
		w.held += copied
		n += copied
	}
	return n, w.err
}

// Close seals the last chunk, and so declares the stream complete. It does not
// close the destination.
func (w *Writer) Close() error {
	if w.err == nil {
		w.flush(true)
	}
	err := w.err
	w.Abort()
	return err
}

// Abort clears what is held back, and leaves a stream that reads as cut short.
// After Close it does nothing, so it can be deferred.
func (w *Writer) Abort() {
	clear(w.chunk.data[:])
	if w.err == nil {
		w.err = errClosed
	}
}

func (w *Writer) flush(last bool) {
	plain := w.chunk.data[:w.held]
	w.emit(w.aead.Seal(plain[:0], w.chunk.place(w.index, last), plain, nil))
	w.index, w.held = w.index+1, 0
}

func (w *Writer) emit(p []byte) {
	var n int
	if n, w.err = w.dst.Write(p); w.err == nil && n < len(p) {
		w.err = io.ErrShortWrite
	}
}
