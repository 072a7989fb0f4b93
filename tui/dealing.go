package tui

import (
	"context"

	"github.com/sss/sss/internal/screens"
	"github.com/sss/sss/shamir"
)

// A Dealing guides a dealer to a [Plan]. It writes no file: shares that are not shown
// on the screen are for the caller to make. The zero value asks for everything.
type Dealing struct {
	// Plain asks line by line, as does TERM=dumb.
	Plain bool
	// Parts is that of a [shamir.Scheme].
	Parts int
	// Names, if there are any, are the holders, whose number is then not asked for.
	Names []string
	// Secret, unless empty, is not asked for. If it is longer than
	// [shamir.MaxTextSecret], any prefix that is also longer than that is enough.
	Secret []byte

	// Folder, unless empty, is where the shares go. FilesOnly rules out any place
	// but a folder, and Pipe offers standard output as one.
	Folder          string
	FilesOnly, Pipe bool

	// Vet, unless nil, says why the shares of a scheme cannot go into a folder.
	Vet func(scheme shamir.Scheme, folder string) error
	// Offer, unless nil, widens the form to all that a [Plan] can say.
	Offer *Offer
	// Prove, unless nil, checks text shares against the secret before any is shown.
	Prove func(ctx context.Context, secret []byte, shares [][]byte) error
}

// An Offer is what a caller can deal, beyond a secret's bytes into plain files.
type Offer struct {
	// Given is what is settled, and not asked for. With a File that is no folder, the
	// [Dealing]'s Secret must be its start.
	Given Options
	// Binary means that the shares must be binary, and Encrypted that the caller has the
	// holders' keys. Kits means that it can make those.
	Binary, Encrypted, Kits bool
	// CardLimit, unless nil, returns the longest secret that fits a card, in bytes.
	CardLimit func(parts int) int
	// Vet, unless nil, says why the answers so far cannot be carried out.
	Vet func(Plan) error
}

// Options are the parts of a [Plan] that only an [Offer] leads to.
type Options struct {
	// File, unless empty, is the file or folder to protect.
	File string
	// Kind says whether the secret is a wallet phrase, or is to be locked into the new file Lock.
	Kind shamir.SecretKind
	Lock string
	// Names are the holders, and Keys their public keys for age. Either may be nil.
	Names, Keys []string
	// Kits asks for a folder for each holder, and Cards for a page to print.
	Kits, Cards bool
	// Manifest, unless empty, is the new file for one. Title and Note are labels.
	Manifest, Title, Note string
}

// A Plan is what a dealer decided.
type Plan struct {
	Scheme shamir.Scheme
	// Secret is the one that was typed, if any, for the caller to clear.
	Secret []byte
	// Shown, unless zero, is the set that was dealt on the screen, and nothing is left
	// to do. Otherwise the shares are to go into Folder or, if that is empty, to
	// standard output.
	Shown  shamir.Set
	Folder string
	Options
}

// Run guides the dealer until there is a plan or ctx ends, or fails with [ErrQuit].
func (d Dealing) Run(ctx context.Context) (Plan, error) {
	form := screens.Dealing{
		Plain: d.Plain, Parts: d.Parts, Names: d.Names, Secret: d.Secret,
		Folder: d.Folder, FilesOnly: d.FilesOnly, Pipe: d.Pipe,
		Vet: d.Vet, Offer: d.Offer.inner(), Prove: d.Prove,
	}
	plan, err := form.Run(ctx)
	return planOf(plan), err
}

func (o *Offer) inner() *screens.Offer {
	if o == nil {
		return nil
	}
	offer := &screens.Offer{
		Given: screens.Options(o.Given), Binary: o.Binary, Encrypted: o.Encrypted, Kits: o.Kits, CardLimit: o.CardLimit,
	}
	if o.Vet != nil {
		offer.Vet = func(plan screens.Plan) error { return o.Vet(planOf(plan)) }
	}
	return offer
}

func planOf(p screens.Plan) Plan {
	return Plan{Scheme: p.Scheme, Secret: p.Secret, Shown: p.Shown, Folder: p.Folder, Options: Options(p.Options)}
}
