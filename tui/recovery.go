package tui

import (
	"context"

	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/screens"
	"github.com/sss/sss/shamir"
)

// ErrQuit means that the user left before the work was done.
var ErrQuit = screens.ErrQuit

// A Recovery guides the collection of shares, until the secret is recovered and the
// user has taken it. The zero value takes what is typed or pasted.
type Recovery struct {
	// Plain asks line by line, as does TERM=dumb.
	Plain bool
	// Expect, ExpectSet, ExpectManifest and Budget are those of a [shamir.Collector].
	Expect         shamir.Fingerprint
	ExpectSet      shamir.Set
	ExpectManifest *shamir.Manifest
	Budget         int64
	// Start is what has been handed in already. Run clears it.
	Start []shamir.Contribution
	// Open are files and folders to begin with, for ReadPath.
	Open []string

	// ReadText reads what is typed or pasted, in place of [shamir.Parse]. ReadPath,
	// unless nil, reads a file or a folder. Request, unless nil, is called at most
	// once, and returns a request for sealed replies that those two then open, with
	// the code that holders confirm. No two of these are called at the same time.
	ReadText func(name string, text []byte) ([]shamir.Contribution, error)
	ReadPath func(ctx context.Context, path string) ([]shamir.Contribution, error)
	Request  func() (text []byte, code string)

	// AddKey, unless nil, takes the private key in a file, with which those two then open
	// encrypted shares. Prompts, unless nil, is called once, with the means for all three to
	// ask for a passphrase, and to say that a file needs a key. The first waits for the answer,
	// which is empty if the user gives none. After a key is added, the reading is run again.
	AddKey  func(ctx context.Context, path string) error
	Prompts func(passphrase func(question string) ([]byte, error), needKey func(name string))

	// Reshare, unless nil, is offered after a lie, with a form as for a [Dealing] with Offer.
	// It deals the secret afresh, with the terminal restored, and returns the new fingerprint.
	// The screens then go on.
	Reshare func(context.Context, *shamir.Secret, *shamir.Report, Plan) (shamir.Fingerprint, error)
	Offer   *Offer

	// Output, unless empty, is the new file that the secret is written to when the
	// user finishes. Otherwise Send, unless nil, is offered as sending the secret to
	// standard output, and is called once the terminal is restored.
	Output string
	Send   func(context.Context, *shamir.Secret) error
	// Locked, unless empty, names the locked file that Send opens instead.
	Locked string
}

// A Result is how a [Recovery] ended.
type Result struct {
	// Report is about the entries as they last stood. It is never nil.
	Report *shamir.Report
	// Saved lists the files that the secret was written to, and Unlocked those that got the
	// contents of its locked file.
	Saved, Unlocked []string
	// From has the set that each of those files came from. A later entry can have led to another.
	From map[string]shamir.Fingerprint
}

// Run guides the user until they finish or quit, or ctx ends. If they quit with no
// secret recovered, the error is that of [shamir.Collector.Recover], or else
// [ErrQuit]. It is ErrQuit too if the secret did not go to Output or Send.
func (r Recovery) Run(ctx context.Context) (Result, error) {
	inputs := r.inputs()
	defer inputs.Session.Close()
	inputs.Session.Pin(session.Expecting(r.Expect, r.ExpectSet, r.ExpectManifest))
	recovery := screens.Recovery{
		Plain: r.Plain, Inputs: inputs, Budget: r.Budget, Start: r.Start, Open: r.Open,
		Request: r.Request, NewShares: r.Offer.formForNewShares(), Output: r.Output, Locked: r.Locked,
	}
	if r.Send != nil {
		recovery.Send = func(ctx context.Context, v *session.View) error { return r.Send(ctx, v.Secret) }
	}
	if r.Reshare != nil {
		recovery.Reshare = func(ctx context.Context, v *session.View, a screens.Answers) (shamir.Fingerprint, error) {
			return r.Reshare(ctx, v.Secret, v.Report, planOf(a))
		}
	}
	result, err := recovery.Run(ctx)
	return Result{Report: result.View.Report, Saved: result.Saved, Unlocked: result.Unlocked, From: result.From}, err
}
