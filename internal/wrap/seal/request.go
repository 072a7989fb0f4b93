package seal

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/cloudflare/circl/kem/xwing"

	"github.com/sss/sss/internal/enc/armour"
)

// A Request is the public key to which holders seal their replies. Get one from
// [Key.Request] or [ParseRequest]. It is safe for concurrent use.
type Request struct {
	public *xwing.PublicKey
	packed []byte
	id     requestID
}

func newRequest(public *xwing.PublicKey) *Request {
	packed := make([]byte, xwing.PublicKeySize)
	public.Pack(packed)
	return &Request{public, packed, requestID(armour.Digest("request id", packed))}
}

// ParseRequest reads the request in text. It may be wrapped, quoted, in UTF-16
// or among other text, and may be there more than once; two different requests
// are an error.
func ParseRequest(text []byte) (*Request, error) {
	packed, err := findOne(text, kindRequest, xwing.PublicKeySize)
	if err != nil {
		return nil, err
	}
	public := new(xwing.PublicKey)
	if public.Unpack(packed) != nil {
		return nil, damaged(kindRequest)
	}
	return newRequest(public), nil
}

// Text returns the contents of a request file. The code is not in it, since a
// code means something only when it is computed from the key.
func (r *Request) Text() []byte { return kindRequest.text(r.packed) }

// Code returns six groups of five digits, for holders to confirm by voice. They
// carry 99 bits of the request's hash.
func (r *Request) Code() string { return r.id.code() }

type requestID [idSize]byte

func (id requestID) code() string {
	var groups []string
	for _, half := range [][]byte{id[:8], id[8:]} {
		digits := fmt.Sprintf("%015d", binary.BigEndian.Uint64(half)%1e15)
		groups = append(groups, digits[:5], digits[5:10], digits[10:])
	}
	return strings.Join(groups, " ")
}
