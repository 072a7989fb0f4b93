package format

import (
	"errors"
	"fmt"
)

// The kinds of error. Package shamir exports and documents them.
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

// A kindError is a full sentence that matches one of the kinds above.
type kindError struct {
	kind error
	text string
}

func (e *kindError) Error() string { return e.text }
func (e *kindError) Unwrap() error { return e.kind }

// Errorf returns an error that matches kind, and has only the given text.
func Errorf(kind error, format string, args ...any) error {
	return &kindError{kind, fmt.Sprintf(format, args...)}
}

// Mark returns an error with the text of err that matches the further kinds too.
func Mark(err error, kinds ...error) error {
	return &kindError{errors.Join(append(kinds, err)...), err.Error()}
}

// IsUnread reports whether err says that some input was not searched, so that an honest
// contribution may be hidden in it. Whatever is past a limit was not.
func IsUnread(err error) bool {
	return errors.Is(err, ErrUnread) || errors.Is(err, ErrTooLarge)
}

// NewerError is the error for a share of an unknown version.
func NewerError(version byte) error {
	return Errorf(ErrNewer, "made by a newer sss (format %d; this one reads up to format %d): update sss", version, Version)
}
