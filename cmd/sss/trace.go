package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/wrap/seal"
	"github.com/sss/sss/shamir"
)

type traceOptions struct {
	out     output
	input   input
	request string
	sealed  bool
	whole   bool
}

func traceCommand() *cobra.Command {
	var o traceOptions
	cmd := &cobra.Command{
		Use:   "trace [FILE...]",
		Short: "Print the part of a share that recovery asks for first",
		Long: `Print each share's trace. Of a text share it is everything before the colon, so a
holder needs no computer to make it. A trace is as sensitive as the share.

With --for, seal it so that only whoever made the request can read it. Confirm
the code that is shown with that person, by voice, before you send the reply.`,
		Example: `  sss trace my-share.txt
  sss trace -o backup.trace share-2.sss
  sss trace --for team.request my-share.txt`,
		RunE: func(cmd *cobra.Command, args []string) error {
			o.sealed = cmd.Flags().Changed("for") // even if empty: an unset variable must not turn sealing off
			return o.run(cmd.Context(), args)
		},
	}
	flags := cmd.Flags()
	flags.StringVarP((*string)(&o.out), "output", "o", "", "write to this new `FILE`")
	flags.StringVar(&o.request, "for", "", "seal to the request in this `FILE`")
	flags.BoolVar(&o.whole, "whole", false, "with --for, seal the whole share")
	o.input.addFlags(cmd)
	return cmd
}

func (o *traceOptions) run(ctx context.Context, paths []string) error {
	if o.whole && !o.sealed {
		return usagef("--whole is for sealed replies: add --for NAME.request")
	}
	if err := o.out.check(); err != nil {
		return err
	}
	var request *seal.Request
	if o.sealed {
		text, err := infile.ReadText(ctx, o.request)
		if err != nil {
			return fmt.Errorf("--for: %w", err)
		}
		request, err = session.ParseRequest(text)
		if clear(text); err != nil {
			return fmt.Errorf("--for %s: %w", o.request, err)
		}
		say("Request code: %s", request.Code())
		say("Before you send this reply, have whoever asked for it read you the same code.")
	}
	return o.input.withShares(ctx, paths, func(found []shamir.Contribution) error {
		shares, binary := sharesOf(found)
		defer shares.Clear()
		var warnings []string
		for i, s := range shares {
			if !o.whole {
				warnings = append(warnings, advice.TraceWarnings(s, o.sealed)...)
				shares[i] = s.Trace()
			} else if s.Kind() != shamir.KindShare {
				return fmt.Errorf("%s has only a trace: give the whole share, or leave out --whole", found[i].Source)
			}
		}
		slices.Sort(warnings)
		sayAll(slices.Compact(warnings))
		return emit(ctx, o.out, shares, binary, request)
	})
}
