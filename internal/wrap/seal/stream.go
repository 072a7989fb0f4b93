package seal

import (
	"crypto/cipher"
	"encoding/binary"

	"github.com/cloudflare/circl/hpke"

	"github.com/sss/sss/internal/search/find"
)

// A stream is a header and then chunks, in the STREAM construction of Hoang,
// Reyhanitabar, Rogaway and Vizár. An HPKE context opens its messages only in
// order, so the chunks are sealed under a key exported from it.

const magic = find.StreamMagic

const (
	envelopeAt = len(magic) + 1 // after the version
	checksumAt = envelopeAt + envelopeSize
	headerSize = checksumAt + checksumSize

	// Chunks are small so that a read at any offset decrypts little in vain, and
	// no plaintext need be kept between reads.
	chunkSize  = 16 << 10
	sealedSize = chunkSize + tagSize
)

func chunkCipher(context hpke.Context) (cipher.AEAD, error) {
	key := context.Export([]byte("chunk key"), aeadID.KeySize())
	defer clear(key)
	return aeadID.New(key)
}

// A chunk is the room to seal or open one chunk in place.
type chunk struct {
	data  [sealedSize]byte
	nonce [12]byte
}

// place returns the nonce that ties a chunk to its place in the stream.
func (c *chunk) place(index int64, last bool) []byte {
	c.nonce = [12]byte{}
	binary.BigEndian.PutUint64(c.nonce[3:], uint64(index))
	if last {
		c.nonce[11] = 1
	}
	return c.nonce[:]
}
