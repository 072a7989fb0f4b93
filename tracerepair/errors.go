package tracerepair

import "errors"

// ErrTooManyErrors reports that a word is too far from every codeword for the
// decoder: more helpers lied, or stayed silent, than it can withstand.
var ErrTooManyErrors = errors.New("too many errors to correct")
