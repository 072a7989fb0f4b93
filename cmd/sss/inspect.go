package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/inspect"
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
	if err := in.gather(ctx, paths); err != nil {
		return err
	}
	found, skipped := in.collector.Contributions()
	sayFindings(advice.Skipped(skipped))
	all, paragraphs, damaged, failed := []inspect.Result{}, []string{}, 0, 0
	for _, c := range found {
		n, err := inspect.One(ctx, &in.collector, c, max(1, 1<<20/int64(len(found))))
		if in.found = append(in.found, n.Mended); n.OtherManifest {
			sayFinding("%s: its manifest is of another set, and was not used", termtext.Name(c.Source))
		}
		if err != nil {
			return err
		} else if !n.Intact {
			damaged++
		} else if n.Detail != "" {
			failed++
		}
		all, paragraphs = append(all, n), append(paragraphs, describe(n))
	}
	for _, c := range in.found {
		if c.Manifest != nil && len(found) == 0 {
			sayFinding("%s is a manifest, of the set with fingerprint %s. Its code is %s.", termtext.Name(c.Source), c.Manifest.Set().Fingerprint, c.Manifest.Code())
		}
	}
	var err error
	if asJSON {
		err = output("").writeJSON(ctx, all)
	} else {
		err = output("").writeAll(ctx, []byte(strings.Join(paragraphs, "\n")))
	}
	switch {
	case err == nil && len(all) == 0:
		return errNoShare
	case err == nil && damaged > 0:
		return fmt.Errorf("not intact: %d of %d", damaged, len(all))
	case err == nil && failed > 0:
		return fmt.Errorf("not good: %d of %d", failed, len(all))
	case err == nil && !asJSON && slices.ContainsFunc(all, func(n inspect.Result) bool { return n.ManifestCode != "" }):
		sayAll(advice.CompareCode)
	}
	return err
}

func describe(n inspect.Result) string {
	text := termtext.Escape(termtext.Name(n.Source)) + "\n"
	for _, row := range n.Rows() {
		text += "  " + termtext.Escape(row) + "\n"
	}
	return text
}
