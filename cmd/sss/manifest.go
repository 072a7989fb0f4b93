package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

type manifestOptions struct {
	gathering
	out     output
	request handout.ManifestRequest
}

func manifestCommand() *cobra.Command {
	var o manifestOptions
	cmd := &cobra.Command{
		Use:   "manifest [FILE...]",
		Short: "Make the manifest of a set that exists",
		Long: `Make a set's manifest from enough good text shares. It is public, and changes no share.
With it a holder can check one share alone, the roll can be called, and recovery
survives any number of liars. The secret is put together in memory, and not shown.

For a new set, use 'sss split --manifest FILE'.`,
		Example: `  sss manifest -o manifest.txt --holders home,bank,lawyer shares`,
		RunE:    func(cmd *cobra.Command, args []string) error { return o.run(cmd.Context(), args) },
	}
	cmd.Flags().StringVarP((*string)(&o.out), "output", "o", "", "write the manifest to this new `FILE`")
	addHoldersFlag(cmd, &o.request.Names, "the `NAMES` of all holders, in order, with commas between")
	cmd.Flags().StringVar(&o.request.Title, "title", "", "what the secret is, in a line of `TEXT`")
	o.addFlags(cmd)
	return cmd
}

func (o *manifestOptions) run(ctx context.Context, paths []string) error {
	defer o.close()
	if err := o.request.Validate(); err != nil {
		return asUsage(err)
	}
	if err := o.out.check(); err != nil {
		return err
	}
	if err := o.gather(ctx, paths); err != nil {
		return err
	}
	// Binary shares may be large, so they are refused before they are read through.
	if areAllBinary(o.session.Status().SharesAndTraces()) {
		return fmt.Errorf("%w: %s", handout.ErrBinaryManifest, lockInstead)
	}
	view := o.session.Recover(ctx)
	if err := o.conclude(view, view.Err, false); err != nil {
		return err
	}

	o.request.Date = handout.Today()
	file, code, err := o.request.Build(ctx, existingSet(view))
	if handout.ReasonOf(err) == handout.WrongNameCount {
		names := termtext.Count(len(o.request.Names), "name")
		return usagef("--holders has %s, but the set has %d holders: name every one", names, view.Holders)
	}
	if err != nil {
		return asUsage(err)
	}
	if err := o.out.writeAll(ctx, file); err != nil {
		return err
	}
	made := advice.NewManifest{Code: code}
	if !o.out.isStream() {
		made.Path = string(o.out)
	}
	sayAll(advice.ManifestMade(made))
	return nil
}

// areAllBinary reports whether there are readable shares, and none of them is text.
func areAllBinary(found []shamir.Contribution) bool {
	var hasBinary bool
	for _, c := range found {
		switch {
		case c.Share.IsBinary():
			hasBinary = true
		case !c.Share.IsZero():
			return false
		}
	}
	return hasBinary
}

// existingSet returns what package handout needs of a recovery.
func existingSet(view *session.View) handout.Existing {
	return handout.Existing{Secret: view.Secret, Set: view.Set, Trusted: view.Trust.Manifest()}
}
