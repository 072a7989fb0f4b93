package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

type manifestOptions struct {
	gathering
	out   output
	names []string
	title string
}

func manifestCommand() *cobra.Command {
	var o manifestOptions
	cmd := &cobra.Command{
		Use:   "manifest [FILE...]",
		Short: "Make the manifest of a set that exists",
		Long: `Make a set's manifest from k good text shares. It is public, and changes no share.
With it a holder can check one share alone, the roll can be called, and recovery
survives any number of liars. The secret is put together in memory, and not shown.

For a new set, use 'sss split --manifest FILE'.`,
		Example: `  sss manifest -o manifest.txt --holders home,bank,lawyer shares`,
		RunE:    func(cmd *cobra.Command, args []string) error { return o.run(cmd.Context(), args) },
	}
	cmd.Flags().StringVarP((*string)(&o.out), "output", "o", "", "write the manifest to this new `FILE`")
	addHoldersFlag(cmd, &o.names, "the `NAMES` of all holders, in order, with commas between")
	cmd.Flags().StringVar(&o.title, "title", "", "what the secret is, in a line of `TEXT`")
	o.addFlags(cmd)
	return cmd
}

func (o *manifestOptions) run(ctx context.Context, paths []string) error {
	defer o.close()
	if slices.Contains(o.names, "") {
		return errEmptyName
	} else if err := cmp.Or(vetLabels(append([]string{o.title}, o.names...)...), o.out.check()); err != nil {
		return err
	} else if err := o.gather(ctx, paths); err != nil {
		return err
	}
	found := o.session.Status().SharesAndTraces()
	if slices.ContainsFunc(found, func(c shamir.Contribution) bool { return c.Share.IsBinary() }) &&
		!slices.ContainsFunc(found, func(c shamir.Contribution) bool { return !c.Share.IsZero() && !c.Share.IsBinary() }) {
		return errBinaryManifest
	}
	report := o.session.Recover(ctx)
	if err := o.conclude(report, report.Err, false); err != nil {
		return err
	} else if len(o.names) > 0 && len(o.names) != report.Holders {
		return usagef("--holders has %s, but the set has %d holders: name every one", termtext.Count(len(o.names), "name"), report.Holders)
	}
	m, err := report.Secret.Manifest(ctx)
	if err != nil {
		return err
	}
	if old := report.Trust.Manifest(); old != nil {
		m.Title, m.Names = old.Title, old.Names
	}
	if m.Title, m.Date = cmp.Or(o.title, m.Title), today(); o.names != nil {
		m.Names = o.names
	}
	text, err := handout.ManifestFile(m)
	if err == nil {
		err = o.out.writeAll(ctx, text)
	}
	if err == nil {
		sayManifest(m, string(o.out))
	}
	return err
}

func sayManifest(m *shamir.Manifest, path string) {
	if !output(path).isStream() {
		say("Wrote the manifest to %s. It is public: keep it, and give the holders a copy.", path)
	}
	say("Manifest code: %s", m.Code())
	say("Each holder should run 'sss inspect --expect MANIFEST SHARE', and see that code.")
}
