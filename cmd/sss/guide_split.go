package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/app/handout/card"
	"github.com/sss/sss/internal/screens"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

// offer returns all that can be dealt, with what the flags have settled.
func (d *dealing) offer(ctx context.Context) *screens.Offer {
	_, hasPage := recoveryPage()
	d.guided = true
	return &screens.Offer{
		Given:  screens.Options{Lock: d.Lock, Kits: d.kit, Cards: d.cards, Manifest: d.Manifest, Title: d.Title, Note: d.Note},
		Binary: d.Binary, Encrypted: d.Encrypt != nil, Kits: hasPage, CardLimit: card.Limit,
		Vet: func(plan screens.Plan) error {
			trial := *d
			return trial.follow(ctx, plan)
		},
	}
}

// follow takes over a plan, and vets it.
func (d *dealing) follow(ctx context.Context, plan screens.Plan) (err error) {
	d.Scheme, d.Dir, d.Names, d.Lock = plan.Scheme, asFile(plan.Folder), plan.Names, asFile(plan.Lock)
	d.kit, d.cards, d.Manifest, d.Title, d.Note = plan.Kits, plan.Cards, plan.Manifest, plan.Title, plan.Note
	if plan.Keys != nil {
		holders := make([]keys.Holder, len(plan.Keys))
		for i, key := range plan.Keys {
			if holders[i].Recipient, err = keys.ParseKey(key, terminalUser(ctx)); err != nil {
				return err
			}
		}
		d.encryptTo(holders)
	}
	return d.vet()
}

// asFile keeps a name that was typed from standing for a standard stream.
func asFile(path string) string {
	if path == "-" {
		return "./-"
	}
	return path
}

// guide has package screens ask for what the flags leave open, and then deals as split
// does without it.
func (o *splitOptions) guide(ctx context.Context, path string) error {
	if o.Dir == "-" {
		o.Dir = ""
	}
	form := screens.Dealing{Plain: o.plain, Parts: o.Scheme.Parts, Names: o.Names, Folder: o.Dir, Pipe: !output("").isTerminal(), Offer: o.offer(ctx), Prove: handout.Prove}
	given := &form.Offer.Given
	early := screens.Plan{Scheme: shamir.Scheme{Threshold: 2, Holders: 2, Parts: o.Scheme.Parts}, Folder: o.Dir, Options: *given}
	early.Names = o.Names
	if err := form.Offer.Vet(early); err != nil {
		return err
	} else if o.phrase {
		given.Kind = shamir.WalletPhrase
	} else if o.Lock != "" {
		given.Kind = shamir.LockedFile
	}

	var remainder io.Reader = bytes.NewReader(nil)
	var size int64
	if info, err := os.Stat(path); path != "-" && err == nil && info.IsDir() && !o.phrase && !o.Binary {
		// A folder that cannot be locked is refused before the first question.
		if _, err := lock.ListFolder(ctx, path); err != nil {
			return err
		}
		given.File = path
	} else if path != "-" {
		f, err := openSecret(ctx, path)
		if err != nil {
			return err
		}
		defer f.Close()
		_, size, _ = infile.Extent(f)
		given.File = path
		remainder, err = secretReader(ctx, f, path)
		if err != nil {
			return err
		}
		if form.Secret, err = infile.ReadAtMost(remainder, shamir.MaxTextSecret+1); err != nil {
			return fmt.Errorf("reading the secret: %w", err)
		}
		defer clear(form.Secret)
		if len(form.Secret) == 0 {
			return errEmptySecret
		}
	}

	plan, err := form.Run(ctx)
	if err != nil {
		return err
	}
	defer clear(plan.Secret)
	if plan.Shown != (shamir.Set{}) {
		sayAll(append(advice.Dealt(plan.Shown), advice.Kept(plan.Kind)...))
		return nil
	} else if err := o.follow(ctx, plan); err != nil {
		return err
	}
	if o.phrase = plan.Kind == shamir.WalletPhrase; plan.File != "" && form.Secret == nil {
		return o.split(ctx, asFile(plan.File))
	}
	return o.splitFrom(ctx, io.MultiReader(bytes.NewReader(plan.Secret), bytes.NewReader(form.Secret), remainder), size)
}
