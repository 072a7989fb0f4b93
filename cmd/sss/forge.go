package main

import (
	"context"
	cryptorand "crypto/rand"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

func forgeCommand() *cobra.Command {
	var out output
	var in input
	var strategy cheaters.Builtin
	cmd := &cobra.Command{
		Use:   "forge [FILE...]",
		Short: "Turn shares into well-formed lies, for a rehearsal",
		Long: `Print one lie for each share or trace, with valid checksums and, unless the
strategy is foreign, the true fingerprint. Those given together collude, and use
only what they know. Most lies are as sensitive as the truth.

` + describeStrategies(),
		Example: `  (sed -n 2p traces | sss forge; sed 2d traces) | sss recover
  sss forge --strategy shift share-1.txt share-2.txt > lies
  sss forge -o false.sss share-3.sss`,
		RunE: func(cmd *cobra.Command, args []string) error { return forge(cmd.Context(), out, &in, strategy, args) },
	}
	cmd.Flags().StringVarP((*string)(&out), "output", "o", "", "write to this new `FILE`")
	addStrategyFlag(cmd, &strategy, cheaters.Random)
	in.addFlags(cmd)
	return cmd
}

// ruleStrategies apply only to a set that has a rule.
var ruleStrategies = []cheaters.Builtin{cheaters.Leaves, cheaters.OtherRule}

func describeStrategies() string {
	lines := []string{"Strategies:"}
	for _, s := range cheaters.Builtins() {
		lines = append(lines, fmt.Sprintf("  %-12s %s", s, s.Description()))
	}
	lines = append(lines, "Only under a rule:")
	for _, s := range ruleStrategies {
		lines = append(lines, fmt.Sprintf("  %-12s %s", s, s.Description()))
	}
	return strings.Join(lines, "\n")
}

func addStrategyFlag(cmd *cobra.Command, strategy *cheaters.Builtin, byDefault cheaters.Builtin) {
	cmd.Flags().StringVar((*string)(strategy), "strategy", byDefault.Name(), "lie by this `STRATEGY`")
	var choices []cobra.Completion
	for _, s := range append(cheaters.Builtins(), ruleStrategies...) {
		choices = append(choices, cobra.CompletionWithDesc(s.Name(), s.Description()))
	}
	cmd.RegisterFlagCompletionFunc("strategy", cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

func forge(ctx context.Context, out output, in *input, strategy cheaters.Builtin, paths []string) error {
	if err := strategy.Validate(); err != nil {
		return usage(err)
	}
	if err := out.check(); err != nil {
		return err
	}
	return in.withShares(ctx, paths, func(found []shamir.Contribution) error {
		for _, c := range found {
			// Its header may claim any length, and the lie would have it.
			if _, err := c.Share.Check(ctx); err != nil {
				return fmt.Errorf("%s: %w: a lie is made from an intact share", c.Source, err)
			}
		}
		var seed [32]byte
		cryptorand.Read(seed[:])
		own, binary := sharesOf(found)
		lies, err := strategy.Forge(rand.New(rand.NewChaCha8(seed)), own)
		if errors.Is(err, cheaters.ErrInapplicable) {
			return usagef("%s: %w", strategy, err)
		} else if err != nil {
			return err
		}
		defer shamir.Shares(lies).Clear()
		return emit(ctx, out, lies, binary, nil)
	})
}
