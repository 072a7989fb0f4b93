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
)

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

// NewerError is the error for a share of an unknown version.
func NewerError(version byte) error {
	return Errorf(ErrNewer, "made by a newer sss (format %d; this one reads up to format %d): update sss", version, Version)
}
