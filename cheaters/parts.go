package cheaters

import (
	"crypto/subtle"
	"encoding/binary"
	"io"
	"math/rand/v2"
)

// False parts are readers, so that a lie about a large share takes no memory.

// noise is endless random bytes, from a seed.
type noise uint64

func (seed noise) ReadAt(p []byte, off int64) (int, error) {
	const blockSize = 4096
	var block [blockSize]byte
	for n := 0; n < len(p); {
		at := off + int64(n)
		var key [32]byte
		binary.LittleEndian.PutUint64(key[:], uint64(seed))
		binary.LittleEndian.PutUint64(key[8:], uint64(at/blockSize))
		skip := int(at % blockSize)
		end := min(blockSize, skip+len(p)-n)
		rand.NewChaCha8(key).Read(block[:end])
		n += copy(p[n:], block[skip:end])
	}
	return len(p), nil
}

// flipped is the truth with one bit changed.
type flipped struct {
	truth io.ReaderAt
	at    int64
	bit   byte
}

func (f flipped) ReadAt(p []byte, off int64) (int, error) {
	n, err := f.truth.ReadAt(p, off)
	if i := f.at - off; i >= 0 && i < int64(n) {
		p[i] ^= f.bit
	}
	return n, err
}

// repeated is the truth, again and again.
type repeated struct{ truth *io.SectionReader }

func (r repeated) ReadAt(p []byte, off int64) (n int, _ error) {
	for n < len(p) {
		at := (off + int64(n)) % r.truth.Size()
		length := min(int64(len(p)-n), r.truth.Size()-at)
		read, err := r.truth.ReadAt(p[n:n+int(length)], at)
		n += read
		if int64(read) < length {
			return n, err
		}
	}
	return n, nil
}

// masked is the truth plus a mask that repeats.
type masked struct {
	truth io.ReaderAt
	mask  []byte
}

func (m masked) ReadAt(p []byte, off int64) (int, error) {
	n, err := m.truth.ReadAt(p, off)
	for i := 0; i < n; {
		i += subtle.XORBytes(p[i:n], p[i:n], m.mask[(off+int64(i))%int64(len(m.mask)):])
	}
	return n, err
}
