package lock

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"filippo.io/age"

	"github.com/sss/sss/internal/enc/armour"
	"github.com/sss/sss/internal/enc/textenc"
	"github.com/sss/sss/shamir"
)

// A LockKey makes editions: files that the age key of a set opens. It is the recipient of that key.
// It opens nothing, but whoever has it can make a file that the shares open, so its owner keeps it private.
type LockKey struct {
	// Fingerprint is that of the set, as far as the comment in the key's file is true. It is zero if
	// there is no such comment.
	Fingerprint shamir.Fingerprint

	recipient recipient
}

type recipient interface {
	age.Recipient
	fmt.Stringer
}

// NewAgeKey draws a post-quantum identity, and returns it with its lock key. The caller must clear it.
func NewAgeKey() (identity []byte, key LockKey, err error) {
	drawn, err := age.GenerateHybridIdentity()
	if err != nil {
		return nil, LockKey{}, err
	}
	return []byte(drawn.String()), LockKey{recipient: drawn.Recipient()}, nil
}

// Code returns 80 bits of a hash of the key, for its owner to write down. A key that a thief has
// swapped for their own has another code. The comments are not covered.
func (k LockKey) Code() string {
	digits := fmt.Appendf(nil, "%x", armour.Digest("lock key code", []byte(k.recipient.String()))[:10])
	return string(bytes.Join(slices.Collect(slices.Chunk(digits, 5)), []byte(" ")))
}

// Text returns the key as a recipients file of age. It leaves out the code, which is of use only if it
// is kept apart.
func (k LockKey) Text() []byte {
	return fmt.Appendf(nil, `# This is the lock key of an sss set. It opens nothing, but keep it private:
# whoever has it can make a file that the shares open.
# To make a new edition: sss lock --with THIS-FILE -o NEW.age PATH...
# Fingerprint: %s
%s
`, k.Fingerprint, k.recipient)
}

var (
	fingerprintComment = regexp.MustCompile(`(?i)^#\s*fingerprint:\s*([0-9a-f]{32})$`)

	errNoLockKey = errors.New("it holds no lock key, or a damaged one: give the file that split --new-key wrote")
	errIdentity  = errors.New("it is a secret key of age, not a lock key: give the file that split --new-key wrote, " +
		"or the output of age-keygen -y")
	errSeveralKeys = errors.New("it holds several keys, and an edition is locked to the set's key alone: " +
		"somebody may have added theirs, so use a copy that you trust")
)

// ParseLockKey reads a recipients file with exactly one native key of age, however an editor has
// encoded it or wrapped its lines.
func ParseLockKey(file []byte) (LockKey, error) {
	text := textenc.ToUTF8(file)
	defer clear(text) // A secret key may have been given by mistake.
	if bytes.Contains(text, []byte("AGE-SECRET-KEY-")) {
		return LockKey{}, errIdentity
	}

	var key LockKey
	var words []string
	for line := range strings.FieldsFuncSeq(string(text), func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = strings.TrimSpace(line)
		if match := fingerprintComment.FindStringSubmatch(line); match != nil {
			key.Fingerprint, _ = shamir.ParseFingerprint(match[1])
		}
		if !strings.HasPrefix(line, "#") {
			words = append(words, strings.Fields(line)...)
		}
	}

	// Bech32 has no 1 after its prefix, so the count does not depend on where the lines are broken.
	joined := strings.Join(words, "")
	if strings.Count(joined, "age1") > 1 {
		return LockKey{}, errSeveralKeys
	}
	if hybrid, err := age.ParseHybridRecipient(joined); err == nil {
		key.recipient = hybrid
		return key, nil
	}
	if classic, err := age.ParseX25519Recipient(joined); err == nil {
		key.recipient = classic
		return key, nil
	}
	return LockKey{}, errNoLockKey
}

// Lock encrypts what fill writes into an edition. Filling, encrypting and writing run at once.
func (k LockKey) Lock(ctx context.Context, dst io.Writer, fill func(io.Writer) error) error {
	encrypt := func(contents *queue) error {
		return relay(contents.ctx, blockSize, func(encrypted *queue) error {
			w, err := age.Encrypt(encrypted, k.recipient)
			if err != nil {
				return err
			}
			if _, err := contents.WriteTo(w); err != nil {
				return err
			}
			return w.Close()
		}, func(encrypted *queue) error {
			_, err := encrypted.WriteTo(dst)
			return err
		})
	}
	return relay(ctx, blockSize, func(contents *queue) error { return fill(contents) }, encrypt)
}
