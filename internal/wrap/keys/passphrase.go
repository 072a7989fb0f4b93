package keys

import (
	"errors"
	"strconv"

	"filippo.io/age"

	"github.com/sss/sss/internal/core/format"
)

// scryptAllowance is the work that one typed passphrase may cause beyond the file that it was asked
// for, as the sum of scrypt's N. That is 16 files as age writes them, at work factor 18.
const scryptAllowance = 1 << 22

// maxWorkFactor returns age's own limit, at which scrypt takes 4 GiB, or what a 32-bit system can
// address.
func maxWorkFactor() int {
	if strconv.IntSize == 32 {
		return 20
	}
	return 22
}

var (
	errWrongPassphrase = errors.New("has another passphrase than the one typed: give the file again to try another")
	errTooMuchScrypt   = format.Errorf(format.ErrTooLarge,
		"was not tried, since its file has used up the work allowed for one passphrase: give it by itself")
)

// A passphraseOpener opens the files of one input that age -p has encrypted.
type passphraseOpener struct {
	*input

	last      *age.ScryptIdentity // the last answer, or nil
	opened    bool                // whether it has opened anything
	allowance int                 // the work that it may still cause

	// Kits hold a locked file beside their shares, so skipping it skips only others like it.
	skippedLocked bool
}

func (o *passphraseOpener) unwrap(h header) ([]byte, error) {
	work, err := scryptWork(h.stanzas[0])
	switch {
	case err != nil:
		return nil, err
	case o.closed != nil:
		return nil, o.closed
	case o.skippedLocked && h.lockedLike:
		return nil, ErrSkipped
	}
	if o.last != nil {
		if work > o.allowance {
			return nil, errTooMuchScrypt
		}
		o.allowance -= work
		key, err := o.tryLast(h)
		if !errors.Is(err, errWrongPassphrase) || !o.opened {
			return key, err
		}
	}
	if err := o.ask(h); err != nil {
		return nil, err
	}
	return o.tryLast(h)
}

func (o *passphraseOpener) tryLast(h header) ([]byte, error) {
	key, err := unwrapWith(o.last, h)
	if errors.Is(err, age.ErrIncorrectIdentity) {
		return nil, errWrongPassphrase
	}
	if err == nil {
		o.opened = true
	}
	return key, err
}

// ask replaces the last answer, and renews the allowance.
func (o *passphraseOpener) ask(h header) error {
	question := "Passphrase of " + h.name
	if h.lockedLike {
		question += " (" + lockedHint + ")"
	}
	typed, err := o.user.askOrSkip(question)
	if errors.Is(err, ErrSkipped) && h.lockedLike {
		o.skippedLocked = true
		return ErrSkipped
	}
	if err != nil {
		o.closed = unanswered(err)
		return o.closed
	}
	defer clear(typed)
	o.last, err = age.NewScryptIdentity(string(typed))
	o.opened = false
	o.allowance = scryptAllowance
	return err
}

// scryptWork returns scrypt's N for a stanza, whose arguments are a salt and the work factor.
func scryptWork(s *age.Stanza) (int, error) {
	invalid := damaged(errors.New("invalid scrypt work factor"))
	if len(s.Args) != 2 {
		return 0, invalid
	}
	factor, err := strconv.Atoi(s.Args[1])
	if err != nil || factor < 1 {
		return 0, invalid
	}
	if factor > maxWorkFactor() {
		return 0, format.Errorf(format.ErrTooLarge,
			"has a scrypt work factor of %d, over the limit of %d: have it encrypted again, with age -p",
			factor, maxWorkFactor())
	}
	return 1 << factor, nil
}
