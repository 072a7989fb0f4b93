package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/term/termtext"
)

func inspectCommand() *cobra.Command {
	var in input
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "inspect [FILE...]",
		Short: "Say what a share is, and whether it is intact",
		Long: `Say whose share or trace each is, which set it is from, and whether it passes its
own checksums, without showing its secret part. It takes one share alone.

An intact share may still be a lie. A manifest tells: give one with --expect, or
else the one in the share's file is used. Compare its code with the other holders.

The exit code is 1 if anything is damaged or fails a manifest, or if there is no share.`,
		Example: `  sss inspect my-share.txt
  sss inspect --expect manifest.txt my-share.txt
  sss inspect --json shares`,
		RunE: func(cmd *cobra.Command, args []string) error { return inspectAll(cmd.Context(), &in, args, asJSON) },
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON array, with an object for each share")
	in.addFlags(cmd)
	return cmd
}

func inspectAll(ctx context.Context, in *input, paths []string, asJSON bool) error {
	defer in.close()
	view, err := in.look(ctx, paths)
	if err != nil {
		return err
	}
	all, err := view.Inspect(ctx)
	if err != nil {
		return err
	}
	var paragraphs []string
	for _, n := range all {
		if n.OtherManifest {
			sayFinding("%s: its manifest is of another set, and was not used", termtext.Name(n.Source))
		}
		paragraphs = append(paragraphs, describe(n))
	}
	if len(all) == 0 {
		sayManifests(view)
	}
	if asJSON {
		err = output("").writeJSON(ctx, all)
	} else {
		err = output("").writeAll(ctx, []byte(strings.Join(paragraphs, "\n")))
	}
	if err = cmp.Or(err, inspectionFailure(all)); err != nil {
		return err
	}
	if !asJSON && slices.ContainsFunc(all, func(n session.Inspection) bool { return n.ManifestCode != "" }) {
		sayAll(advice.CompareCode)
	}
	return nil
}

func sayManifests(view *session.View) {
	for _, e := range view.Entries() {
		if m := e.Manifest; m != nil {
			sayFinding("%s is a manifest, of the set with fingerprint %s. Its code is %s.",
				termtext.Name(e.Source), m.Set().Fingerprint, m.Code())
		}
	}
}

// inspectionFailure returns the error that gives an inspection its exit code, if all is not well.
func inspectionFailure(all []session.Inspection) error {
	damaged, failed := 0, 0
	for _, n := range all {
		if !n.Intact {
			damaged++
		}
		if n.Standing.Fails() {
			failed++
		}
	}
	switch {
	case len(all) == 0:
		return errNoShare
	case damaged > 0:
		return fmt.Errorf("not intact: %d of %d", damaged, len(all))
	case failed > 0:
		return fmt.Errorf("not good: %d of %d", failed, len(all))
	}
	return nil
}

func describe(n session.Inspection) string {
	text := termtext.Escape(termtext.Name(n.Source)) + "\n"
	for _, row := range n.Rows() {
		text += "  " + termtext.Escape(row) + "\n"
	}
	return text
}
