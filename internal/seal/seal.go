// Package seal encrypts replies to whoever made a request, with HPKE (RFC 9180)
// and the X-Wing KEM. It deals in bytes, and knows nothing of shares.
//
// The one who recovers makes a [Key] and hands out its [Request]. A holder
// confirms the request's code, and answers with [Request.Seal] for text or
// [Request.SealStream] for a file. [DecodeReply] reads a text reply that package find
// has found, and [Key.Open] opens it; [Key.OpenStream] opens a file.
//
// Replies are not authenticated: anyone who has the request can make one, with
// anything in it. docs/sealing.md gives the formats and the limits.
package seal

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"

	"github.com/cloudflare/circl/hpke"
	"github.com/cloudflare/circl/kem/xwing"
	"github.com/sss/sss/internal/find"
)

// version is the format version of every form.
const version = 1

// ChaCha20-Poly1305 is constant time on every processor, which AES is not.
const aeadID = hpke.AEAD_ChaCha20Poly1305

var suite = hpke.NewSuite(hpke.KEM_XWING, hpke.KDF_HKDF_SHA256, aeadID)

const (
	idSize       = 16
	envelopeSize = idSize + xwing.CiphertextSize
	tagSize      = 16
	checksumSize = 4
)

// A kind is one of the forms, by the name that armour and hashes give it.
type kind string

const (
	kindKey     kind = find.PrivateKey
	kindRequest kind = find.Request
	kindReply   kind = find.Reply
	kindStream  kind = "stream"
)

// domain returns the prefix that keeps one use of a hash apart from the rest.
func domain(name kind) []byte { return fmt.Appendf(nil, "sss v%d %s\x00", version, name) }

func digest(name kind, data []byte) []byte {
	h := sha256.New()
	h.Write(domain(name))
	h.Write(data)
	return h.Sum(nil)
}

// checksum tells an accident from a form that is whole but of no use here.
func checksum(k kind, payload []byte) []byte { return digest(k, payload)[:checksumSize] }

// info binds an HPKE context to the version, the form and the whole public key.
func (r *Request) info(k kind) []byte { return append(domain(k), r.id[:]...) }

// sender starts a fresh HPKE context. The envelope, which is the request's
// identifier and the encapsulated key, lets [Key.receiver] arrive at the same.
func (r *Request) sender(k kind) (envelope []byte, s hpke.Sealer, err error) {
	sender, err := suite.NewSender(r.public, r.info(k))
	if err != nil {
		return nil, nil, err
	}
	enc, s, err := sender.Setup(rand.Reader)
	if err != nil {
		return nil, nil, err
	}
	return append(append(envelope, r.id[:]...), enc...), s, nil
}

func (k *Key) receiver(form kind, envelope []byte) (hpke.Opener, error) {
	seed, err := k.seed()
	if err != nil {
		return nil, err
	}
	if id := requestID(envelope); id != k.request.id {
		return nil, &OtherRequestError{Code: id.code()}
	}
	private, _ := xwing.DeriveKeyPair(seed)
	defer func() { *private = xwing.PrivateKey{} }()
	receiver, err := suite.NewReceiver(private, k.request.info(form))
	if err != nil {
		return nil, err
	}
	return receiver.Setup(envelope[idSize:envelopeSize])
}
