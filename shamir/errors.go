package shamir

import (
	"errors"
	"fmt"
)

// The kinds of error that this package returns. Match them with [errors.Is]: the
// errors themselves say more, but never hold a secret or a share.
var (
	// ErrInvalid means that an argument is out of range, or empty.
	ErrInvalid = errors.New("invalid argument")
	// ErrTooLarge means that one of the package's limits was passed.
	ErrTooLarge = errors.New("too large")

	// ErrNotShare means that the input is no sss share at all.
	ErrNotShare = errors.New("not a share")
	// ErrDamaged means that a share fails its checksum, or is cut short.
	ErrDamaged = errors.New("damaged")
	// ErrNewer means that a share has a format version unknown to this package.
	ErrNewer = errors.New("made by a newer sss")

	// ErrTooFew means that more contributions are needed; see [Report.Need].
	ErrTooFew = errors.New("too few contributions")
	// ErrSeveralSets means that the contributions carry different fingerprints;
	// choose one of [Report.Sets] for [Collector.Expect].
	ErrSeveralSets = errors.New("contributions of several sets")
	// ErrNoMatch means that there are enough contributions by count, but no
	// choice of them that was tried matches the fingerprint; see [Report.Search].
	ErrNoMatch = errors.New("no match for the fingerprint")
	// ErrChanged means that a share changed, or became unreadable, after the
	// secret was verified. Whatever was written until then is correct.
	ErrChanged = errors.New("a share changed while it was in use")
)

// A kindError is a full sentence that matches one of the kinds above.
type kindError struct {
	kind error
	text string
}

func (e *kindError) Error() string { return e.text }
func (e *kindError) Unwrap() error { return e.kind }

func errorf(kind error, format string, args ...any) error {
	return &kindError{kind, fmt.Sprintf(format, args...)}
}

var (
	errEmptySecret = errorf(ErrInvalid, "the secret is empty: there is nothing to split")
	errZeroShare   = errorf(ErrInvalid, "the share is empty: it was never filled in, or has been cleared")
)

func errNewer(version byte) error {
	return errorf(ErrNewer, "made by a newer sss (format %d; this one reads format %d): update sss", version, formatVersion)
}
