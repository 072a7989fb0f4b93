//go:build purego

package entropy

// purego takes the assembly out of crypto/aes.
const purego = true
