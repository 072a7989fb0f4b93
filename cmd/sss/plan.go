package main

import (
	"github.com/spf13/cobra"

	"github.com/sss/sss/cmd/sss/internal/study"
	"github.com/sss/sss/shamir"
)

func planCommand() *cobra.Command {
	var scheme shamir.Scheme
	var size int64
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "plan -k K -n N",
		Short: "Show what a choice of k, n and parts survives and costs",
		Long: `For each number of parts, and each number of holders who turn up, show how many
liars are survived and how much is downloaded: with traces, and with whole shares.

Traces take more holders than whole shares, and never survive more liars. More
parts make a trace smaller but call for more holders and a longer salt, so for a
short secret they can cost more than they save.

With many holders the table skips rows, and --json has them all.`,
		Example: `  sss plan -k 3 -n 5
  sss plan -k 5 -n 12 --parts 4 --size 1000000000
  sss plan -k 3 -n 7 --json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			switch flags := cmd.Flags(); {
			case !flags.Changed("threshold") || !flags.Changed("shares"):
				return usagef("say how many shares to plan for and how many recover: add, for example, -k 3 -n 5")
			case scheme.Parts == 0 && flags.Changed("parts"):
				return usagef("a share cannot have 0 parts: use 2 to 8")
			}
			plan, err := study.NewPlan(scheme, size)
			if err != nil {
				return usage(err)
			}
			return printTable(cmd.Context(), plan, asJSON)
		},
	}
	flags := cmd.Flags()
	flags.IntVarP(&scheme.Threshold, "threshold", "k", 0, "any `K` shares recover the secret (at least 2)")
	flags.IntVarP(&scheme.Holders, "shares", "n", 0, "there are `N` holders (at most 255)")
	flags.IntVar(&scheme.Parts, "parts", 0, "only for shares of `T` parts (default: 2 to 8)")
	flags.Int64Var(&size, "size", 32, "the secret has so many `BYTES`")
	flags.BoolVar(&asJSON, "json", false, "print the rows as JSON")
	return cmd
}
