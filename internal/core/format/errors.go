package format

import (
	"errors"
	"fmt"
)

// The causes of errors. Package shamir exports and documents them.
var (
	ErrInvalid  = errors.New("invalid argument")
	ErrTooLarge = errors.New("too large")
	ErrNotShare = errors.New("not a share")
	ErrDamaged  = errors.New("damaged")
	ErrNewer    = errors.New("made by a newer sss")
	ErrChanged  = errors.New("a share changed while it was in use")
	ErrUnread   = errors.New("input was left unread")
)

// ErrStray matches the error for input that shows no sign of holding a share, such as prose. It
// matches [ErrNotShare] too.
var ErrStray = Errorf(ErrNotShare, "nothing in it resembles a share")

// ErrZeroShare is the error of any use of a share that holds nothing.
var ErrZeroShare = Errorf(ErrInvalid, "the share is empty: it was never filled in, or has been cleared")

// A causedError has a message of its own, and matches one of the causes above under [errors.Is].
type causedError struct {
	cause error
	text  string
}

func (e *causedError) Error() string { return e.text }
func (e *causedError) Unwrap() error { return e.cause }

// Errorf returns an error that matches cause, and has only the given text.
func Errorf(cause error, format string, args ...any) error {
	return &causedError{cause, fmt.Sprintf(format, args...)}
}

// Mark returns an error with the text of err that matches the given causes too.
func Mark(err error, causes ...error) error {
	return &causedError{errors.Join(append(causes, err)...), err.Error()}
}

// IsUnread reports whether err says that some input was not searched, so that an honest
// contribution may be hidden in it. That includes input that is over a limit.
func IsUnread(err error) bool {
	return errors.Is(err, ErrUnread) || errors.Is(err, ErrTooLarge)
}

// NewerError is the error for a share of an unknown version.
func NewerError(version byte) error {
	return Errorf(ErrNewer,
		"made by a newer sss (format %d; this one reads up to format %d): update sss", version, Version)
}
