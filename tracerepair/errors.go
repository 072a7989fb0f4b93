package tracerepair

import (
	"errors"

	"github.com/sss/sss/internal/core/line"
)

// ErrTooManyErrors reports that a word is too far from every codeword for the
// decoder: more helpers lied, or stayed silent, than it can withstand.
var ErrTooManyErrors = line.ErrTooManyErrors

// ErrInfeasible reports a computation that was refused because it would take
// too long, such as the exact distance of a large code.
var ErrInfeasible = errors.New("too much work")

// ErrGaveUp reports that the [ISD] decoder spent its budget and found nothing. Unlike
// [ErrTooManyErrors] it proves nothing: another seed or a larger budget may succeed.
var ErrGaveUp = errors.New("the search gave up")
