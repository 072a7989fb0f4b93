package seal

import (
	"errors"
	"fmt"
)

// These errors come wrapped in a message that names the form and the next
// step. Test for them with [errors.Is].
var (
	// ErrDamaged means that a form fails its checksum or does not decrypt.
	ErrDamaged = errors.New("damaged or cut short")

	// ErrNewer means that a form names a later format version.
	ErrNewer = errors.New("made by a newer sss")

	// ErrNotFound means that the input does not hold the form asked for.
	ErrNotFound = errors.New("not found")
)

var (
	errCleared = errors.New("the private key has been cleared")
	errClosed  = errors.New("the sealed stream is closed")
)

// An OtherRequestError reports a reply that is whole, but names a request that
// is not the key's.
type OtherRequestError struct {
	// Code is the code of the request that the reply names.
	Code string
}

func (e *OtherRequestError) Error() string {
	return fmt.Sprintf("the reply is sealed to another request, with code %s; "+
		"use that request's key, or ask for a reply to this one", e.Code)
}

// A ChunkError reports a chunk of a stream that was altered, moved or cut. It
// wraps [ErrDamaged].
type ChunkError struct {
	// The opened bytes from Start up to, but not including, End are lost.
	Start, End int64
}

func (e *ChunkError) Error() string {
	return fmt.Sprintf("the sealed stream is %v at bytes %d to %d of its contents; ask for it again",
		ErrDamaged, e.Start, e.End-1)
}

func (e *ChunkError) Unwrap() error { return ErrDamaged }

// noun is how messages speak of the form.
func (k kind) noun() string {
	if k == kindReply || k == kindStream {
		return "sealed " + string(k)
	}
	return string(k)
}

func damaged(k kind) error {
	advice := "ask for it again"
	switch k {
	case kindKey:
		advice = "use another copy, or make a new request"
	case kindRequest, kindReply:
		advice = "copy all of it from BEGIN to END, or ask for it again"
	}
	return fmt.Errorf("the %s is %w; %s", k.noun(), ErrDamaged, advice)
}

// verdict judges a form by the version it names and by whether its checksum
// holds. The checksum covers our version, so if it holds under another number,
// it is the number that was damaged.
func verdict(k kind, named int, intact bool) error {
	switch {
	case intact && named == version:
		return nil
	case !intact && named > version:
		return fmt.Errorf("the %s was %w (format %d); upgrade sss to read it", k.noun(), ErrNewer, named)
	}
	return damaged(k)
}
