// Package lock encrypts a file of any size once, into an ordinary age file, so that only its
// passphrase and its digest need be shared. Memory does not grow with the file.
//
// A set can hold an age key instead. Any number of files can then be locked to its [LockKey], at
// any time. Those are called editions.
package lock

import (
	"bytes"
	"context"
	"crypto/sha256"
	"io"
	"regexp"

	"filippo.io/age"

	"github.com/sss/sss/shamir"
)

// workFactor is low, since the passphrase has 128 random bits.
const workFactor = 14

// header is how every locked file begins.
var header = regexp.MustCompile(`^age-encryption\.org/v1\n-> scrypt \S{22} 14\n`)

// scryptHeaderSize is the length of the whole header of such a file.
const scryptHeaderSize = 150

// HeadSize is how many bytes [Is] needs.
const HeadSize = 64

// Is reports whether a file begins as a locked one. A passphrase that a person chose gets a
// higher work factor.
func Is(head []byte) bool { return header.Match(head) }

// MayBeEdition reports whether a file begins as one that is encrypted to a native key of age. An
// encrypted share begins so too. The editions that sss makes for a new key are post-quantum.
func MayBeEdition(head []byte) (may, postQuantum bool) {
	const firstStanza = versionLine + "\n-> "
	postQuantum = bytes.HasPrefix(head, []byte(firstStanza+"mlkem768x25519 "))
	return postQuantum || bytes.HasPrefix(head, []byte(firstStanza+"X25519 ")), postQuantum
}

// A Key is what is shared of a locked file.
type Key struct {
	Passphrase []byte // for the caller to clear
	Sum        [sha256.Size]byte
}

// Split deals the key.
func (k Key) Split(s shamir.Scheme) (shamir.Shares, error) {
	return s.SplitPassphrase(k.Passphrase, k.Sum)
}

// Lock encrypts what fill writes, to dst. It hashes and writes on another core.
func Lock(ctx context.Context, dst io.Writer, fill func(io.Writer) error) (Key, error) {
	k := Key{Passphrase: shamir.NewPassphrase()}
	recipient, err := age.NewScryptRecipient(string(k.Passphrase))
	if err != nil {
		return Key{}, err
	}
	recipient.SetWorkFactor(workFactor)
	h := sha256.New()
	err = relay(ctx, blockSize, func(q *queue) error {
		w, err := age.Encrypt(q, recipient)
		if err != nil {
			return err
		} else if err := fill(w); err != nil {
			return err
		}
		return w.Close()
	}, func(q *queue) error {
		_, err := q.WriteTo(io.MultiWriter(h, dst))
		return err
	})
	if err != nil {
		clear(k.Passphrase)
		return Key{}, err
	}
	h.Sum(k.Sum[:0])
	return k, nil
}
