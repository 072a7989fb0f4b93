package keys

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"

	"filippo.io/age"
	"filippo.io/age/armor"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/wrap/lock"
)

// ErrNoKey matches the error for a file that none of the identities opens.
var ErrNoKey = find.ErrNoKey

const (
	maxSize    = find.MaxTextSize // the most that a file is decrypted to
	maxStanzas = 20

	// maxLockedLike is the size up to which a file that begins as a locked one may be a share.
	maxLockedLike = 1 << 20
)

const lockedHint = "it may be a set's locked file, which recover opens with --unlock"

// ForFile returns a decrypter for one input, with all its armoured blocks and archive members.
// It returns what is in an age file, armoured or not, for the caller to clear. Its error says
// what to do, and matches [format.ErrTooLarge] if a limit kept it from trying the file.
//
// Anyone may have made the input. So the decrypter asks once for a passphrase or a PIN, tries the
// answer on the other age files, and asks again only if that answer opened something.
func (r *Ring) ForFile() func(name string, file []byte) ([]byte, error) {
	in := &input{ring: r, user: r.User}
	in.passphrase = &passphraseOpener{input: in}
	for _, key := range r.guarded {
		in.openers = append(in.openers, key.forInput(in))
	}
	return in.decrypt
}

// Decrypt opens an input that is a single age file, as [Ring.ForFile] describes.
func (r *Ring) Decrypt(name string, file []byte) ([]byte, error) { return r.ForFile()(name, file) }

// An input is one file as it was handed in, which may hold many age files.
type input struct {
	ring       *Ring
	user       User
	passphrase opener
	openers    []opener // one for each of the ring's guarded keys

	// closed is why no more questions are asked about this input, or nil.
	closed error
}

// An opener gets file keys with the user's help, within one input. Its error is either
// [age.ErrIncorrectIdentity], or a clause that can follow "it is encrypted with age, and".
type opener interface {
	unwrap(header) (fileKey []byte, err error)
}

// A header is what is known of an age file before it is opened.
type header struct {
	name       string
	stanzas    []*age.Stanza
	lockedLike bool // nothing in it tells it from a locked file
}

// A digest identifies the stanzas of a header, which alone determine the file key.
type digest [sha256.Size]byte

func (h header) digest() digest {
	hash := sha256.New()
	for _, s := range h.stanzas {
		fmt.Fprintf(hash, "%q %q %x\n", s.Type, s.Args, s.Body)
	}
	return digest(hash.Sum(nil))
}

// An attempt is one way to open one age file. It includes the name, so that skipping a liar's copy
// of a header does not skip the original.
type attempt struct {
	name    string
	stanzas digest
	key     int // an index into Ring.guarded, or byPassphrase
}

const byPassphrase = -1

func (in *input) decrypt(name string, file []byte) ([]byte, error) {
	lockedLike := lock.Is(file)
	if lockedLike && len(file) > maxLockedLike {
		return nil, errors.New("not a share: " + lockedHint + "; if it is not, decrypt it first, with age -d")
	}
	src := io.Reader(bytes.NewReader(file))
	if !bytes.HasPrefix(file, []byte("age-")) {
		src = armor.NewReader(bytes.NewReader(unquoted(file)))
	}
	var failure error // nil if the header could not even be read
	opened, err := age.Decrypt(src, identityFunc(func(stanzas []*age.Stanza) (key []byte, _ error) {
		key, failure = in.unwrap(header{name: name, stanzas: stanzas, lockedLike: lockedLike})
		return key, failure
	}))
	noMatch := errors.Is(failure, age.ErrIncorrectIdentity)
	switch {
	case noMatch && len(in.ring.identities)+len(in.openers) == 0:
		return nil, fmt.Errorf("%w: give its key with -i FILE, or decrypt it first, with age -d", ErrNoKey)
	case noMatch:
		return nil, fmt.Errorf("%w, to another key than those given: add that key with -i FILE", ErrNoKey)
	case failure != nil && lockedLike:
		return nil, fmt.Errorf("it is encrypted with age, and %w; %s", failure, lockedHint)
	case failure != nil:
		return nil, fmt.Errorf("it is encrypted with age, and %w", failure)
	case err != nil:
		return nil, fmt.Errorf("it is encrypted with age, and %w", damaged(err))
	}
	// A file is never smaller than what it holds.
	plain := make([]byte, min(len(file), maxSize))
	n, err := io.ReadFull(opened, plain)
	if _, more := opened.Read(make([]byte, 1)); err == nil || more != io.EOF {
		clear(plain)
		// The key fits, so a share may be in it, and a liar's bytes after it would do this too.
		return nil, format.Errorf(format.ErrUnread,
			"it is encrypted with age, and is damaged, cut short or too large: get another copy")
	}
	return plain[:n], nil
}

// unwrap returns the file key. It tries the identities that need no user first.
func (in *input) unwrap(h header) ([]byte, error) {
	if len(h.stanzas) > maxStanzas {
		return nil, format.Errorf(format.ErrTooLarge,
			"has over %d recipients, the limit: decrypt it first, with age -d", maxStanzas)
	}
	if key, ok := in.ring.fileKeys[h.digest()]; ok {
		return bytes.Clone(key), nil
	}
	if len(h.stanzas) == 1 && h.stanzas[0].Type == "scrypt" {
		return in.try(in.passphrase, byPassphrase, h)
	}
	for _, identity := range in.ring.identities {
		if key, err := unwrapWith(identity, h); !errors.Is(err, age.ErrIncorrectIdentity) {
			return key, err
		}
	}
	failure := age.ErrIncorrectIdentity
	for i, o := range in.openers {
		key, err := in.try(o, i, h)
		if err == nil {
			return key, nil
		}
		// Keep the first failure, unless a later one says that the file was left unread.
		if errors.Is(failure, age.ErrIncorrectIdentity) || errors.Is(err, format.ErrTooLarge) {
			failure = err
		}
	}
	return nil, failure
}

// try runs an opener, unless it has failed on this file before, and remembers the result.
func (in *input) try(o opener, index int, h header) ([]byte, error) {
	r := in.ring
	this := attempt{name: h.name, stanzas: h.digest(), key: index}
	if err := r.failures[this]; err != nil {
		return nil, err
	}
	if in.user.context().Err() != nil {
		return nil, errStopped
	}
	key, err := o.unwrap(h)
	if err != nil {
		if r.failures == nil {
			r.failures = map[attempt]error{}
		}
		r.failures[this] = err
		return nil, err
	}
	if r.fileKeys == nil {
		r.fileKeys = map[digest][]byte{}
	}
	r.fileKeys[this.stanzas] = bytes.Clone(key)
	return key, nil
}

// unwrapWith uses one of age's own identities, and words its error as an [opener] does.
func unwrapWith(identity age.Identity, h header) ([]byte, error) {
	key, err := identity.Unwrap(h.stanzas)
	if err != nil && !errors.Is(err, age.ErrIncorrectIdentity) {
		return nil, damaged(err)
	}
	return key, err
}

// damaged keeps only the start of an error of age. What follows may quote the file.
func damaged(err error) error {
	cause, _, _ := strings.Cut(err.Error(), ":")
	return fmt.Errorf("is damaged (%s): get another copy", cause)
}

// unquoted returns armour without what mail puts around its lines.
func unquoted(text []byte) (out []byte) {
	for line := range bytes.Lines(text) {
		if line = bytes.Trim(line, "\ufeff> \t\r\n"); len(line) > 0 {
			out = append(append(out, line...), '\n')
		}
	}
	return out
}

type identityFunc func([]*age.Stanza) ([]byte, error)

func (f identityFunc) Unwrap(stanzas []*age.Stanza) ([]byte, error) { return f(stanzas) }
