package main

import (
	"context"
	"errors"
	"fmt"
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
own checksums, without showing its secret part. It takes one share alone. An
intact share may still be a lie: 'sss verify' tells that, given enough of them.

The exit code is 1 if anything is damaged, or if there is no share.`,
		Example: `  sss inspect my-share.txt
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

	unread bool
}

func inspect(ctx context.Context, in *input, paths []string, asJSON bool) error {
	defer in.close()
	if err := in.gather(ctx, paths); err != nil {
		return err
	}
	found, skipped := in.collector.Contributions()
	sayAll(advice.Skipped(skipped))
	all, paragraphs, damaged := []inspection{}, []string{}, 0
	for _, c := range found {
		n, err := inspection{Source: c.Source, Mends: c.Mends, unread: errors.Is(c.Err, intake.ErrUnreadable)}, c.Err
		if s := c.Share; !s.IsZero() {
			n.Holder, n.Kind, n.Form, n.Set, n.TracesNeeded = s.Holder(), s.Kind(), "text", s.Set(), s.Set().TracesNeeded()
			if s.IsBinary() {
				n.Form = "binary"
				n.Damage, err = s.Check(ctx)
			}
			if !in.expects(s) {
				err = errors.New(notExpected)
			}
		}
		if errors.Is(err, context.Canceled) {
			return err
		}
		if n.Intact = err == nil; !n.Intact {
			n.Detail = err.Error()
			damaged++
		}
		all, paragraphs = append(all, n), append(paragraphs, n.describe())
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
		row("what", "the %s of holder %d, in %s form", advice.Kind(n.Kind), n.Holder, n.Form)
		row("set", "%d-of-%d, in %d parts", n.Threshold, n.Holders, n.Parts)
		row("fingerprint", "%s", n.Fingerprint)
		row("to recover", "%s", advice.Quorum(n.Scheme))
		_, most := n.SecretSize()
		row("secret", "at most %s", termtext.Size(most))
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
	return b.String()
}
