package handout

import (
	"context"
	"crypto/sha256"
	"io"

	"github.com/sss/sss/internal/enc/bip39"
	"github.com/sss/sss/internal/enc/textenc"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

// A Secret is one that fits in memory, and has text shares.
type Secret struct {
	// Text is exactly what a recovery must give.
	Text []byte

	kind    shamir.SecretKind
	digest  [sha256.Size]byte // of the locked file, if the secret is a new key
	lockKey *lock.LockKey     // if it is a new age key
	old     *shamir.Secret    // if it was recovered from another set
	opens   *LockedFile       // if it is a key, and its file is at hand
}

// A LockedFile is a file that a secret opens. Cards name it, and kits have a copy.
type LockedFile struct {
	Name string            // without its folder
	Path string            // where it was found, unless it is new
	Data *io.SectionReader // nil if only the name is known
}

// Phrase returns the secret that is a wallet phrase, given as people write one. The caller should
// clear its Text.
func Phrase(written []byte) (Secret, error) {
	text := textenc.ToUTF8(written)
	defer clear(text)
	entropy, err := bip39.Entropy(text)
	if err != nil {
		return Secret{}, err
	}
	defer clear(entropy)
	return Secret{Text: bip39.Phrase(entropy), kind: shamir.WalletPhrase}, nil
}

func (s Secret) split(ctx context.Context, scheme shamir.Scheme) (shamir.Shares, error) {
	switch {
	case s.old != nil:
		return s.old.Reshare(ctx, scheme)
	case s.kind == shamir.WalletPhrase:
		return scheme.SplitPhrase(s.Text)
	case s.kind == shamir.LockedFile:
		return scheme.SplitPassphrase(s.Text, s.digest)
	case s.kind == shamir.AgeKey:
		return scheme.SplitAgeKey(s.Text)
	}
	return scheme.Split(s.Text)
}
