package shamir

import (
	"errors"

	"github.com/sss/sss/internal/core/format"
)

// The kinds of error that this package returns. Match them with [errors.Is]: the
// errors themselves say more, but never hold a secret or a share.
var (
	// ErrInvalid means that an argument is out of range, or empty.
	ErrInvalid = format.ErrInvalid
	// ErrTooLarge means that one of the package's limits was passed.
	ErrTooLarge = format.ErrTooLarge

	// ErrNotShare means that the input is no sss share at all.
	ErrNotShare = format.ErrNotShare
	// ErrDamaged means that a share fails its checksum, or is cut short.
	ErrDamaged = format.ErrDamaged
	// ErrNewer means that a share has a format version unknown to this package.
	ErrNewer = format.ErrNewer

	// ErrTooFew means that more contributions are needed; see [Report.Need].
	ErrTooFew = errors.New("too few contributions")
	// ErrSeveralSets means that the contributions carry different fingerprints;
	// choose one of [Report.Sets] for [Collector.Expect].
	ErrSeveralSets = errors.New("contributions of several sets")
	// ErrNoMatch means that there are enough contributions by count, but no
	// choice of them that was tried matches the fingerprint; see [Report.Search].
	ErrNoMatch = errors.New("no match for the fingerprint")
	// ErrUnread means that some input was not searched, so an honest contribution
	// may be hidden in it, and what was read may all be a liar's. Nothing is then
	// recovered unless the [Collector] expects a set; see [Report.Unread].
	ErrUnread = format.ErrUnread
	// ErrChanged means that a share changed, or became unreadable, after the
	// secret was verified. Whatever was written until then is correct.
	ErrChanged = format.ErrChanged
)
