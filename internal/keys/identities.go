package keys

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"filippo.io/age"
	"filippo.io/age/agessh"
	"filippo.io/age/armor"
	"filippo.io/age/plugin"
	"golang.org/x/crypto/ssh"

	"github.com/sss/sss/internal/find"
	"github.com/sss/sss/internal/lock"
	"github.com/sss/sss/internal/textenc"
)

// A Ring is the identities that may open a share. With none, it still opens one that has a
// passphrase, by asking.
type Ring struct {
	User       User
	identities []age.Identity
	failure    error // of the file at hand, in words for people
}

// ErrNoKey matches the error for a file that none of the identities opens.
var ErrNoKey = errors.New("it is encrypted with age")

// maxSize is the most that a file is decrypted to.
const maxSize = find.MaxTextSize

// Add takes the identities in a file: age's, or an SSH key, either perhaps with a passphrase.
// Of an SSH key in the old format, public must return the .pub file. Errors quote none of it.
func (r *Ring) Add(name string, file []byte, public func() []byte) error {
	if find.IsAge(file) {
		plain, err := (&Ring{User: r.User}).Decrypt(name, file)
		defer clear(plain)
		if err != nil {
			return err
		}
		file = plain
	}
	text := textenc.ToUTF8(file)
	if bytes.Contains(text, []byte("PRIVATE KEY-----")) {
		return r.addSSH(name, text, public) // a protected key goes on referring to text
	}
	defer clear(text)
	before := len(r.identities)
	for n, line := range bytes.Split(text, []byte("\n")) {
		if line = bytes.TrimSpace(line); len(line) == 0 || line[0] == '#' {
			continue
		}
		identity, err := r.parse(string(line))
		if err != nil {
			return fmt.Errorf("line %d: %w", n+1, err)
		}
		r.identities = append(r.identities, identity)
	}
	if len(r.identities) == before {
		return errors.New("it holds no key")
	}
	return nil
}

func (r *Ring) parse(line string) (age.Identity, error) {
	if identity, err := plugin.NewIdentity(line, r.User.forPlugins()); err == nil {
		return identity, findPlugin(identity.Name())
	} else if identities, err := age.ParseIdentities(strings.NewReader(line)); err == nil {
		return identities[0], nil
	} else if strings.HasPrefix(line, "age1") || strings.HasPrefix(line, "ssh-") {
		return nil, errors.New("it is a public key: give the file of the private one")
	}
	return nil, errors.New("it is no age identity or SSH key, or is mistyped")
}

func (r *Ring) addSSH(name string, text []byte, public func() []byte) error {
	identity, err := agessh.ParseIdentity(text)
	if protected, ok := errors.AsType[*ssh.PassphraseMissingError](err); ok {
		key := protected.PublicKey
		if key == nil {
			if key, _, _, _, err = ssh.ParseAuthorizedKey(public()); err != nil {
				return errors.New("this kind of protected key needs its .pub file beside it")
			}
		}
		identity, err = agessh.NewEncryptedSSHIdentity(key, text, func() ([]byte, error) { return r.ask("Passphrase of the key " + name) })
	} else {
		clear(text)
	}
	if err != nil {
		return errors.New("it is damaged, or no SSH key of a kind that age takes: Ed25519 or RSA")
	}
	r.identities = append(r.identities, identity)
	return nil
}

// ForFile returns a decrypter for one input, with all its armoured blocks and archive members.
func (r *Ring) ForFile() func(name string, file []byte) ([]byte, error) { return r.Decrypt }

// Decrypt returns what is in an age file, armoured or not, for the caller to clear. Its error
// says what to do.
func (r *Ring) Decrypt(name string, file []byte) ([]byte, error) {
	if lock.Is(file) {
		return nil, errors.New("not a share: it is a locked file; to open it, give it to recover with --unlock")
	}
	src := io.Reader(bytes.NewReader(file))
	if !bytes.HasPrefix(file, []byte("age-")) {
		src = armor.NewReader(bytes.NewReader(unquoted(file)))
	}
	r.failure = nil
	opened, err := age.Decrypt(src, identityFunc(func(stanzas []*age.Stanza) ([]byte, error) { return r.unwrap(name, stanzas) }))
	_, noMatch := errors.AsType[*age.NoIdentityMatchError](err)
	switch {
	case r.failure != nil:
		return nil, fmt.Errorf("it is encrypted with age, and %w", r.failure)
	case noMatch && len(r.identities) == 0:
		return nil, fmt.Errorf("%w: give its key with -i FILE, or decrypt it first, with age -d", ErrNoKey)
	case noMatch:
		return nil, fmt.Errorf("%w, to another key than those given: add that key with -i FILE", ErrNoKey)
	case err != nil:
		return nil, fmt.Errorf("it is encrypted with age, and did not open (%s): check the key's passphrase, or get another copy", cause(err))
	}
	// A file is never smaller than what it holds.
	plain := make([]byte, min(len(file), maxSize))
	n, err := io.ReadFull(opened, plain)
	if _, more := opened.Read(make([]byte, 1)); err == nil || more != io.EOF {
		clear(plain)
		return nil, errors.New("it is encrypted with age, and is damaged, cut short or too large: get another copy")
	}
	return plain[:n], nil
}

// cause returns the start of an error of age. What follows may quote the file.
func cause(err error) string {
	text, _, _ := strings.Cut(err.Error(), ":")
	return text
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

// Limits on the work that one file can ask for.
const (
	maxStanzas    = 20
	maxWorkFactor = 20 // a few seconds and a gibibyte; age itself writes 18
)

func (r *Ring) unwrap(name string, stanzas []*age.Stanza) ([]byte, error) {
	if len(stanzas) > maxStanzas {
		r.failure = fmt.Errorf("has over %d recipients, the limit: decrypt it first, with age -d", maxStanzas)
		return nil, r.failure
	} else if len(stanzas) == 1 && stanzas[0].Type == "scrypt" {
		return r.unwrapWithPassphrase(name, stanzas)
	}
	for _, identity := range r.identities {
		if key, err := identity.Unwrap(stanzas); !errors.Is(err, age.ErrIncorrectIdentity) {
			return key, err
		}
	}
	return nil, age.ErrIncorrectIdentity
}

func (r *Ring) ask(question string) ([]byte, error) {
	typed, err := r.User.Ask(question)
	if err != nil {
		r.failure = fmt.Errorf("needs a passphrase: %w", err)
	} else if len(typed) == 0 {
		r.failure = errors.New("no passphrase was given")
	}
	return typed, r.failure
}

func (r *Ring) unwrapWithPassphrase(name string, stanzas []*age.Stanza) ([]byte, error) {
	for range 3 {
		typed, err := r.ask("Passphrase of " + name + " (Enter to skip it)")
		if err != nil {
			return nil, err
		}
		identity, _ := age.NewScryptIdentity(string(typed))
		clear(typed)
		identity.SetMaxWorkFactor(maxWorkFactor)
		if key, err := identity.Unwrap(stanzas); !errors.Is(err, age.ErrIncorrectIdentity) {
			return key, err
		}
		r.User.Say("that is not its passphrase")
	}
	r.failure = errors.New("has another passphrase than those typed")
	return nil, r.failure
}
