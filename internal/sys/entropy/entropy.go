// Package entropy supplies the random rows of a sharing.
package entropy

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
)

// Fill fills the rows from crypto/rand.
func Fill(rows ...[]byte) {
	for _, row := range rows {
		rand.Read(row) // never fails
	}
}

// FillFast fills the rows with the AES-256-CTR keystream of a key that it draws
// from crypto/rand and uses once. Where AES might be computed from tables, and
// so leak through the cache, it is [Fill].
func FillFast(rows ...[]byte) {
	if !hardwareAES {
		Fill(rows...)
		return
	}
	var key [32]byte
	defer clear(key[:])
	rand.Read(key[:])
	block, _ := aes.NewCipher(key[:]) // fails only on a wrong key length
	stream := cipher.NewCTR(block, make([]byte, aes.BlockSize))
	for _, row := range rows {
		clear(row)
		stream.XORKeyStream(row, row)
	}
}
