package main

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/sss/sss/internal/advice"
	"github.com/sss/sss/internal/blocking"
	"github.com/sss/sss/internal/handout"
	"github.com/sss/sss/internal/intake"
	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tui"
)

// guide has package tui ask for what the flags leave open, and then deals as split
// does without it.
func (o *splitOptions) guide(ctx context.Context, path string) error {
	if o.Dir == "-" {
		o.Dir = ""
	}
	vet := func(scheme shamir.Scheme, dir string) error {
		trial := o.dealing
		trial.Scheme, trial.Dir = scheme, dir
		if dir == "" { // it is still to be asked for
			trial.cards, trial.kit, trial.Binary, trial.Encrypt, trial.guided = false, false, false, nil, true
		}
		return trial.vet()
	}
	if err := vet(shamir.Scheme{Threshold: 2, Holders: 2, Parts: o.Scheme.Parts}, o.Dir); err != nil {
		return err
	}
	dealing := tui.Dealing{
		Plain: o.plain, Parts: o.Scheme.Parts, Names: o.Names,
		Folder: o.Dir, FilesOnly: o.hasCards() || o.Binary || o.Encrypt != nil || o.Manifest != "", Pipe: !output("").isTerminal(),
		Vet: vet, Prove: handout.Prove,
	}
	var remainder io.Reader = bytes.NewReader(nil)
	var size int64
	typed := o.phrase || o.Lock != ""
	if typed { // it is read once the guide has asked for the rest
		dealing.Secret, dealing.FilesOnly = []byte("?"), true
	} else if path != "-" {
		f, err := openSecret(ctx, path)
		if err != nil {
			return err
		}
		defer f.Close()
		_, size, _ = intake.Extent(f)
		remainder = blocking.Reader(ctx, f)
		if dealing.Secret, err = intake.ReadAtMost(remainder, shamir.MaxTextSecret+1); err != nil {
			return fmt.Errorf("reading the secret: %w", err)
		}
		defer clear(dealing.Secret)
		if len(dealing.Secret) == 0 {
			return errEmptySecret
		}
	}

	plan, err := dealing.Run(ctx)
	if err != nil {
		return err
	}
	defer clear(plan.Secret)
	o.Scheme, o.Dir = plan.Scheme, plan.Folder
	if plan.Shown != (shamir.Set{}) {
		sayAll(advice.Dealt(plan.Shown))
		return nil
	}
	if o.Dir == "-" {
		o.Dir = "./-"
	}
	if err := o.vet(); err != nil {
		return err
	} else if typed {
		return o.split(ctx, path)
	}
	return o.splitFrom(ctx, io.MultiReader(bytes.NewReader(plan.Secret), bytes.NewReader(dealing.Secret), remainder), size)
}
