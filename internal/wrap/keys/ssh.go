package keys

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/rsa"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"

	"filippo.io/age"
	"filippo.io/age/agessh"
	"golang.org/x/crypto/ssh"
)

func (r *Ring) addSSH(name string, text []byte, publicFile func() []byte) error {
	if err := checkSSHKey(text); err != nil {
		return err
	}
	private, err := ssh.ParseRawPrivateKey(text)
	if protected, ok := errors.AsType[*ssh.PassphraseMissingError](err); ok {
		public := protected.PublicKey
		if public == nil {
			public, _, _, _, err = ssh.ParseAuthorizedKey(publicFile())
			if err != nil {
				return errors.New("this kind of protected key needs its .pub file beside it")
			}
		}
		r.guarded = append(r.guarded, &protectedKey{name: name, text: bytes.Clone(text), public: public})
		return nil
	}
	if err != nil {
		return errDamagedSSHKey
	}
	identity, err := sshIdentity(private)
	if err != nil {
		return err
	}
	r.identities = append(r.identities, identity)
	return nil
}

// sshIdentity takes any of the types that package ssh returns for a private key.
func sshIdentity(private any) (age.Identity, error) {
	switch key := private.(type) {
	case ed25519.PrivateKey:
		return agessh.NewEd25519Identity(key)
	case *ed25519.PrivateKey:
		return agessh.NewEd25519Identity(*key)
	case *rsa.PrivateKey:
		return agessh.NewRSAIdentity(key)
	case *ecdsa.PrivateKey:
		return nil, unsupportedType("ECDSA")
	}
	return nil, errors.New("it is a key of another type than Ed25519 and RSA, which age takes: give another key")
}

// A protectedKey is an SSH key with a passphrase, which is asked for when a file needs the key.
type protectedKey struct {
	name     string
	text     []byte
	public   ssh.PublicKey
	identity age.Identity // once the passphrase has been given
}

// isNamedIn reports whether a stanza has the key's type, and the tag that agessh derives from it.
func (k *protectedKey) isNamedIn(h header) bool {
	sum := sha256.Sum256(k.public.Marshal())
	tag := base64.RawStdEncoding.EncodeToString(sum[:4])
	return slices.ContainsFunc(h.stanzas, func(s *age.Stanza) bool {
		return s.Type == k.public.Type() && len(s.Args) > 0 && s.Args[0] == tag
	})
}

func (k *protectedKey) forInput(in *input) opener { return &sshOpener{key: k, input: in} }

// An sshOpener asks at most once in an input for the passphrase of a key.
type sshOpener struct {
	*input
	key     *protectedKey
	failure error // of that one answer
}

func (o *sshOpener) unwrap(h header) ([]byte, error) {
	if !o.key.isNamedIn(h) {
		return nil, age.ErrIncorrectIdentity
	}
	if o.key.identity == nil && o.failure == nil {
		o.failure = o.unlock()
	}
	if o.failure != nil {
		return nil, o.failure
	}
	return unwrapWith(o.key.identity, h)
}

func (o *sshOpener) unlock() error {
	if o.closed != nil {
		return o.closed
	}
	typed, err := o.user.askOrSkip("Passphrase of the key " + o.key.name)
	if err != nil {
		o.closed = unanswered(err)
		return o.closed
	}
	defer clear(typed)
	private, err := ssh.ParseRawPrivateKeyWithPassphrase(o.key.text, typed)
	if err != nil {
		o.user.Say("that is not the key's passphrase")
		return fmt.Errorf("the passphrase typed does not open its key %s: give the file again to try another",
			o.key.name)
	}
	identity, err := sshIdentity(private)
	if err != nil {
		return fmt.Errorf("its key %s cannot be used: %w", o.key.name, err)
	}
	o.key.identity = identity
	return nil
}
