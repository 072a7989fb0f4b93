package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/advice"
	"github.com/sss/sss/internal/intake"
	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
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
		RunE: func(cmd *cobra.Command, args []string) error { return inspect(cmd.Context(), &in, args, asJSON) },
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON array, with an object for each share")
	in.addFlags(cmd)
	return cmd
}

// An inspection is what one share says of itself.
type inspection struct {
	Source string      `json:"source"`
	Holder int         `json:"holder,omitzero"`
	Kind   shamir.Kind `json:"kind,omitzero"`
	Form   string      `json:"form,omitzero"`
	shamir.Set
	TracesNeeded int            `json:"traces_needed,omitzero"`
	Intact       bool           `json:"intact"`
	Detail       string         `json:"detail,omitzero"`
	Mends        []shamir.Mend  `json:"mends,omitzero"`
	Damage       []shamir.Range `json:"damage,omitzero"`

	Verdict      shamir.Verdict `json:"verdict"`
	Name         string         `json:"name,omitzero"`
	ManifestCode string         `json:"manifest_code,omitzero"`

	unread bool
	title  string
}

// inspectOne looks at a contribution by itself, so that no secret is ever put together.
// The budget is for deep mending.
func inspectOne(ctx context.Context, in *input, c shamir.Contribution, budget int64) (n inspection, err error) {
	m := in.collector.ExpectManifest
	if m == nil && c.Manifest != nil && in.expects(c.Manifest.Set()) && (c.Share.IsZero() || c.Manifest.Set() == c.Share.Set()) {
		m = c.Manifest
		m.Title, m.Date, m.Names = "", "", nil // nobody has vouched for them
	} else if m == nil && c.Manifest != nil {
		say("%s: its manifest is of another set, and was not used", c.Source)
	}
	alone := shamir.Collector{Expect: in.collector.Expect, ExpectSet: in.collector.ExpectSet, ExpectManifest: m, Budget: budget}
	alone.Add(c) // one fits
	report := alone.Status()
	if m != nil {
		report, _ = alone.Verify(ctx) // the manifest can pick among deep mends
		mended, _ := alone.Contributions()
		c = mended[0]
		in.found = append(in.found, c)
	}
	f := report.Contributions[len(report.Contributions)-1]
	n = inspection{Source: c.Source, Mends: c.Mends, Verdict: f.Verdict, Name: f.Name, ManifestCode: m.Code(), unread: errors.Is(c.Err, intake.ErrUnreadable)}
	if m != nil {
		n.Detail, n.title = f.Detail, strings.Trim(m.Title+", "+m.Date, ", ")
	}
	damage := c.Err
	if s := c.Share; !s.IsZero() {
		n.Holder, n.Kind, n.Form, n.Set, n.TracesNeeded = s.Holder(), s.Kind(), "text", s.Set(), s.Set().TracesNeeded()
		if s.IsBinary() {
			n.Form = "binary"
			n.Damage, damage = s.Check(ctx)
		}
		if m != nil && n.Verdict == shamir.Unchecked && n.Detail == "" {
			n.Detail = fmt.Sprintf("the manifest has only holders 1 to %d", n.Holders)
		} else if !in.expects(s.Set()) {
			n.Detail = notExpected
		}
	}
	if n.Intact = damage == nil; !n.Intact {
		if n.Detail = damage.Error(); n.Verdict == shamir.Unchecked {
			n.Verdict = shamir.Damaged
		}
	}
	return n, ctx.Err()
}

func inspect(ctx context.Context, in *input, paths []string, asJSON bool) error {
	defer in.close()
	if err := in.gather(ctx, paths); err != nil {
		return err
	}
	found, skipped := in.collector.Contributions()
	sayAll(advice.Skipped(skipped))
	all, paragraphs, damaged, failed := []inspection{}, []string{}, 0, 0
	for _, c := range found {
		n, err := inspectOne(ctx, in, c, max(1, 1<<20/int64(len(found))))
		if err != nil {
			return err
		} else if !n.Intact {
			damaged++
		} else if n.Detail != "" {
			failed++
		}
		all, paragraphs = append(all, n), append(paragraphs, n.describe())
	}
	for _, c := range in.found {
		if c.Manifest != nil && len(found) == 0 {
			say("%s is a manifest, of the set with fingerprint %s. Its code is %s.", c.Source, c.Manifest.Set().Fingerprint, c.Manifest.Code())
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
	case err == nil && !asJSON && slices.ContainsFunc(all, func(n inspection) bool { return n.ManifestCode != "" }):
		sayAll(advice.CompareCode)
	}
	return err
}

func (n inspection) describe() string {
	var b strings.Builder
	row := func(name, format string, args ...any) {
		fmt.Fprintf(&b, "  %-12s %s\n", name, termtext.Escape(fmt.Sprintf(format, args...)))
	}
	fmt.Fprintln(&b, termtext.Escape(n.Source))
	if n.Holder != 0 {
		row("what", "the %s of %s, in %s form", advice.Kind(n.Kind), advice.Holder(n.Holder, n.Name), n.Form)
		row("set", "%d-of-%d, in %d parts", n.Threshold, n.Holders, n.Parts)
		row("fingerprint", "%s", n.Fingerprint)
		row("to recover", "%s", advice.Quorum(n.Scheme))
		if _, most := n.SecretSize(); n.Format == 0 {
			row("secret", "at most %s", termtext.Size(most))
		} else {
			row("secret", "a wallet phrase, or the key of a locked file (format %d)", n.Format)
		}
	}
	if len(n.Mends) > 0 {
		row("mended", "%s", advice.Mends(n.Mends))
	}
	if n.Intact {
		row("state", "intact")
	} else if n.unread {
		row("state", "not read: %s", n.Detail)
	} else {
		row("state", "not intact: %s", n.Detail)
	}
	if n.title != "" {
		row("title", "%s", n.title)
	}
	if n.ManifestCode != "" {
		row("manifest", "%s", n.ManifestCode)
	}
	if n.Verdict == shamir.Good && n.Kind == shamir.KindShare {
		row("verdict", "good: the manifest lists it, and it passes the proof of dealing")
	} else if n.Verdict == shamir.Good {
		row("verdict", "good: the manifest lists it; the proof of dealing takes the whole share")
	} else if n.Intact && n.Detail != "" {
		row("verdict", "%s: %s", n.Verdict, n.Detail)
	}
	return b.String()
}
