package main

import (
	"context"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/handout"
	"github.com/sss/sss/shamir"
)

type reissueOptions struct {
	gathering
	holder int
	name   string
	out    output
}

func reissueCommand() *cobra.Command {
	var o reissueOptions
	cmd := &cobra.Command{
		Use:   "reissue --holder I [FILE...]",
		Short: "Rebuild a lost share, or make one for a new holder",
		Long: `Rebuild holder I's share, byte for byte, from k good shares with any number of
false ones among them. A number above n makes a share for a new holder. The
fingerprint and all other shares stay as they are.

A share that was lost still works for whoever finds it. If that matters, or if a
holder has lied, use 'sss reshare'.`,
		Example: `  sss reissue --holder 2 -o share-2.txt share-1.txt share-3.txt share-4.txt
  sss reissue --holder 6 shares`,
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd.Context(), args) },
	}
	flags := cmd.Flags()
	flags.IntVar(&o.holder, "holder", 0, "the number `I` of the holder, from 1 to 255")
	flags.StringVar(&o.name, "name", "", "the holder's `NAME`, for the comments in a text share's file")
	flags.StringVarP((*string)(&o.out), "output", "o", "", "write the share to this new `FILE`")
	o.addFlags(cmd)
	return cmd
}

func (o *reissueOptions) run(ctx context.Context, paths []string) error {
	defer o.close()
	if o.holder < 1 || o.holder > shamir.MaxHolders {
		return usagef("say whose share to make: add --holder I, with a number from 1 to %d", shamir.MaxHolders)
	}
	if err := o.out.check(); err != nil {
		return err
	}
	secret, report, err := o.recover(ctx, paths)
	if err != nil {
		return err
	}
	defer secret.Clear()
	if err := o.write(ctx, secret, report.Set); err != nil {
		return err
	}
	if o.bar.erase(); o.holder > report.Holders {
		say("made a share for holder %d, who is new to this %d-of-%d set: note that the number is taken", o.holder, report.Threshold, report.Holders)
	} else {
		say("rebuilt the share of holder %d", o.holder)
	}
	say("the fingerprint is still %s", report.Fingerprint)
	return nil
}

// write gives the share the form that the others of its set came in.
func (o *reissueOptions) write(ctx context.Context, secret *shamir.Secret, set shamir.Set) error {
	found, _ := o.collector.Contributions()
	if !slices.ContainsFunc(found, func(c shamir.Contribution) bool { return c.Share.Set() == set && !c.Share.IsBinary() }) {
		if o.out.isTerminal() {
			return errBinaryToTerminal
		}
		return o.out.write(ctx, func(w io.Writer) error { return secret.ReissueStream(ctx, w, o.holder) })
	}
	share, err := secret.Reissue(ctx, o.holder)
	if err != nil {
		return err
	}
	defer share.Clear()
	if o.out.isStdout() {
		return emit(ctx, o.out, []shamir.Share{share}, false, nil)
	}
	m, err := o.manifest(ctx, secret, set)
	if err != nil {
		return err
	}
	if trusted := o.collector.ExpectManifest; !o.cmd.Flags().Changed("name") && trusted != nil && o.holder <= len(trusted.Names) {
		o.name = trusted.Names[o.holder-1]
	}
	text, err := handout.File(share, o.name, m)
	if err != nil {
		return err
	}
	return o.out.writeAll(ctx, text)
}

// manifest returns the one that the new file should carry, as the lost one did, or nil. It is
// made afresh, since one that was handed in may be false.
func (o *reissueOptions) manifest(ctx context.Context, secret *shamir.Secret, set shamir.Set) (*shamir.Manifest, error) {
	known := []*shamir.Manifest{o.collector.ExpectManifest}
	for _, c := range o.found {
		known = append(known, c.Manifest)
	}
	if known = slices.DeleteFunc(known, func(m *shamir.Manifest) bool { return m.Set() != set }); len(known) == 0 || o.holder > set.Holders {
		return nil, nil
	}
	m, err := secret.Manifest(ctx)
	if err != nil || !slices.ContainsFunc(known, func(other *shamir.Manifest) bool { return other.Code() == m.Code() }) {
		return nil, err
	}
	return m, nil
}
