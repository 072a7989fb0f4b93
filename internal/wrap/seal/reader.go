package seal

import (
	"bytes"
	"crypto/cipher"
	"errors"
	"fmt"
	"io"
	"sync"
)

// A Reader gives the contents of a sealed stream, at any offset. It is safe for
// concurrent use. Each read in progress needs room for one chunk, and no
// plaintext is kept after it.
type Reader struct {
	src  io.ReaderAt
	aead cipher.AEAD

	last     int64 // the index of the last chunk
	lastSize int   // its size as sealed
	size     int64
}

var chunks = sync.Pool{New: func() any { return new(chunk) }}

// OpenStream opens the sealed stream in the first size bytes of src. It checks
// the header; chunks are checked as they are read. If the stream is at fault,
// the error is an [*OtherRequestError], or wraps [ErrDamaged], [ErrNewer] or
// [ErrNotFound].
func (k *Key) OpenStream(src io.ReaderAt, size int64) (*Reader, error) {
	envelope, err := readHeader(src, size)
	if err != nil {
		return nil, err
	}
	opener, err := k.receiver(kindStream, envelope)
	if err != nil {
		return nil, err
	}
	aead, err := chunkCipher(opener)
	if err != nil {
		return nil, err
	}
	body := size - int64(headerSize)
	if body < tagSize {
		return nil, damaged(kindStream)
	}
	r := &Reader{src: src, aead: aead, last: (body - 1) / sealedSize}
	r.lastSize = int(body - r.last*sealedSize)
	if body == tagSize {
		// No read would touch the one chunk of an empty stream.
		if _, err := r.readChunk(nil, 0, 0); errors.Is(err, ErrDamaged) {
			return nil, damaged(kindStream)
		} else if err != nil {
			return nil, err
		}
		return r, nil
	}
	// A stump too short to hold anything counts as one byte, which cannot be read.
	r.size = r.last*chunkSize + int64(max(r.lastSize-tagSize, 1))
	return r, nil
}

// Trim ends the stream sooner, if other bytes follow it in its source, and returns how many
// bytes of the source it then takes. A stream does not state its length, so sizeOf gets the
// first n bytes of the contents, and returns the size that they state, or 0.
//
// Those bytes are not yet authenticated. They only choose where the last chunk is tried.
func (r *Reader) Trim(n int, sizeOf func(head []byte) int64) int64 {
	sealed := make([]byte, n)
	r.src.ReadAt(sealed, int64(headerSize))
	for _, last := range []bool{true, false} {
		// The cipher is a stream cipher, so sealing a ciphertext's start gives the plaintext's.
		head := r.aead.Seal(nil, new(chunk).place(0, last), sealed, nil)
		if size := sizeOf(head[:n]); size > 0 && size < r.size {
			r.size, r.last = size, (size-1)/chunkSize
			r.lastSize = int(size-r.last*chunkSize) + tagSize
		}
		clear(head)
	}
	return int64(headerSize) + r.last*sealedSize + int64(r.lastSize)
}

func readHeader(src io.ReaderAt, size int64) (envelope []byte, err error) {
	header := make([]byte, max(0, min(size, int64(headerSize))))
	n, err := src.ReadAt(header, 0)
	if n < len(header) && err != io.EOF {
		return nil, err
	}
	switch header = header[:n]; {
	case !bytes.HasPrefix(header, []byte(magic)):
		return nil, fmt.Errorf("sealed stream %w; use the file that `sss trace --for` wrote", ErrNotFound)
	case n == len(magic):
		return nil, damaged(kindStream)
	case n == headerSize:
		envelope = header[envelopeAt:checksumAt]
	}
	intact := envelope != nil && bytes.Equal(header[checksumAt:], kindStream.checksum(envelope))
	return envelope, kindStream.described().Judge(int(header[len(magic)]), intact)
}

// Size returns the length of the contents. It follows from the size of the
// stream, and is proved only when the last byte has been read: if the stream was
// cut or extended, that read fails.
func (r *Reader) Size() int64 { return r.size }

// ReadAt implements [io.ReaderAt]. It stops at the first bad chunk that it
// touches, with a [*ChunkError]; the n bytes before that are good, and the rest
// of p is left alone. It returns [io.EOF] only at the true end of the stream.
// Errors from the source are returned as they are.
func (r *Reader) ReadAt(p []byte, off int64) (n int, err error) {
	switch {
	case off < 0:
		return 0, errors.New("negative offset in a sealed stream")
	case off >= r.size:
		if _, err := r.readChunk(nil, r.last, 0); err != nil {
			return 0, err
		}
		return 0, io.EOF
	}
	for n < len(p) {
		if off == r.size {
			return n, io.EOF
		}
		copied, err := r.readChunk(p[n:], off/chunkSize, int(off%chunkSize))
		if err != nil {
			return n, err
		}
		n, off = n+copied, off+int64(copied)
	}
	return n, nil
}

// readChunk opens a chunk, and copies all but its first skip bytes into p.
func (r *Reader) readChunk(p []byte, index int64, skip int) (int, error) {
	c := chunks.Get().(*chunk)
	defer chunks.Put(c)
	sealed := c.data[:]
	if index == r.last {
		sealed = sealed[:r.lastSize]
	}
	defer clear(sealed)

	n, err := r.src.ReadAt(sealed, int64(headerSize)+index*sealedSize)
	if n < len(sealed) && err != nil && err != io.EOF {
		return 0, err
	}
	plain, err := r.aead.Open(sealed[:0], c.place(index, index == r.last), sealed[:n], nil)
	// Only an empty stream has an empty chunk, and only the last may be short.
	// The sender has the key, and so could seal others.
	start := index * chunkSize
	if end := start + min(chunkSize, r.size-start); err != nil || int64(len(plain)) != end-start {
		return 0, &ChunkError{Start: start, End: end}
	}
	return copy(p, plain[skip:]), nil
}
