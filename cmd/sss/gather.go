package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// A gathering is the input of a command that recovers.
type gathering struct {
	input
	bar *progressBar
}

func (g *gathering) addFlags(cmd *cobra.Command) {
	g.input.addFlags(cmd)
	g.bar = newProgressBar()
	g.collector.Progress = g.bar.update
	cmd.Flags().Var((*budget)(&g.collector.Budget), "budget", "try up to `N` subsets when decoding fails; 0 for none (default: about a million)")
}

// A budget is the value of --budget, in the terms of [shamir.Collector].
type budget int64

func (*budget) String() string { return "" }
func (*budget) Type() string   { return "int" }

func (b *budget) Set(text string) error {
	n, err := strconv.ParseInt(text, 0, 64)
	if err != nil || n < 0 {
		return errors.New("--budget is a number of subsets: use 0 or more")
	}
	*b = budget(cmp.Or(n, -1))
	return nil
}

func (g *gathering) close() {
	g.bar.erase()
	g.input.close()
}

// recover gathers and recovers, and says what it found.
func (g *gathering) recover(ctx context.Context, paths []string) (*shamir.Secret, *shamir.Report, error) {
	if err := g.gather(ctx, paths); err != nil {
		return nil, nil, err
	}
	secret, report, err := g.collector.Recover(ctx)
	return secret, report, g.conclude(report, err, false)
}

// conclude says the findings of a recovery, and adds the next step to its error.
func (g *gathering) conclude(r *shamir.Report, err error, everything bool) error {
	g.bar.erase()
	if errors.Is(err, context.Canceled) {
		return err
	}
	sayFindings(advice.Findings(r, everything))
	if err == nil {
		return nil
	}
	if locked := g.intake.Locked; locked != nil {
		sayFinding("not searched for shares, since locked: %s", termtext.Name(termtext.List(locked, 3)))
	}
	lines := advice.Flags(r, err)
	if _, notDigits := shamir.ParseFingerprint(g.expect); lines == nil && r.Need != nil && g.expect != "" && notDigits != nil && r.ManifestCode == "" && !slices.Contains(g.cmd.Flags().Args(), g.expect) {
		lines = append(lines, "--expect takes only the fingerprint and parameters from "+g.expect+": to count its share, name it among the files too")
	}
	return followedBy(err, lines...)
}
