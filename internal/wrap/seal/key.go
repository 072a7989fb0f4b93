package seal

import (
	"crypto/rand"
	"fmt"
	"io"

	"github.com/cloudflare/circl/kem/xwing"
)

// A Key opens the replies to its request. Make one with [GenerateKey] or
// [ParseKey]. Only [Key.Text] reveals it: fmt, slog and the encoding packages do
// not. All its methods but Clear are safe for concurrent use.
type Key struct {
	// In an unexported field, fmt cannot call Format, and some verbs follow one
	// pointer. None follows two. Copies of a Key are cleared together.
	secret  **[xwing.SeedSize]byte
	request *Request
}

// GenerateKey returns a fresh key.
func GenerateKey() *Key {
	seed := new([xwing.SeedSize]byte)
	rand.Read(seed[:]) // It never fails.
	return newKey(seed)
}

func newKey(seed *[xwing.SeedSize]byte) *Key {
	private, public := xwing.DeriveKeyPair(seed[:])
	*private = xwing.PrivateKey{}
	return &Key{secret: &seed, request: newRequest(public)}
}

// ParseKey reads the key in text, as [ParseRequest] reads a request. It leaves
// text for the caller to clear.
func ParseKey(text []byte) (*Key, error) {
	seed, err := findOne(text, kindKey, xwing.SeedSize)
	if err != nil {
		return nil, err
	}
	return newKey((*[xwing.SeedSize]byte)(seed)), nil
}

// Request returns the public half of the key, also after [Key.Clear].
func (k *Key) Request() *Request { return k.request }

// Text returns the contents of a key file, for the caller to clear. It fails
// only after [Key.Clear].
func (k *Key) Text() ([]byte, error) {
	seed, err := k.seed()
	if err != nil {
		return nil, err
	}
	return kindKey.text(seed), nil
}

// Clear overwrites the key, which then opens nothing. Streams that are already
// open stay readable. Clear does nothing to a nil key.
func (k *Key) Clear() {
	if seed, err := k.seed(); err == nil {
		clear(seed)
		*k.secret = nil
	}
}

// Format prints a placeholder, whatever the verb.
func (Key) Format(f fmt.State, _ rune) { io.WriteString(f, "[private key]") }

func (k *Key) seed() ([]byte, error) {
	if k == nil || k.secret == nil || *k.secret == nil {
		return nil, errCleared
	}
	return (*k.secret)[:], nil
}
