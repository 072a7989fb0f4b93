package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/intake"
	"github.com/sss/sss/internal/textenc"
	"github.com/sss/sss/shamir"
)

// A gathering is what the commands that recover have in common: their flags, and
// the contributions that they have read.
type gathering struct {
	cmd    *cobra.Command
	expect string
	keys   keyFiles
	budget int64

	intake    intake.Intake
	collector shamir.Collector
	bar       *progressBar
}

func (g *gathering) addFlags(cmd *cobra.Command) {
	g.addKeyFlag(cmd)
	flags := cmd.Flags()
	flags.StringVar(&g.expect, "expect", "", "count only this `FINGERPRINT|FILE`: the set's fingerprint, or a share that you trust")
	flags.Int64Var(&g.budget, "budget", 0, "try up to `N` subsets when decoding fails; 0 for none (default: about a million)")
}

func (g *gathering) addKeyFlag(cmd *cobra.Command) {
	g.cmd = cmd
	g.keys.addFlag(cmd)
}

// prepare reads what the flags name. Defer close before calling it.
func (g *gathering) prepare(ctx context.Context) (err error) {
	collectEarly()
	g.bar = newProgressBar()
	g.collector.Budget, g.collector.Progress = g.budget, g.bar.update
	if g.budget < 0 {
		return usagef("--budget is a number of subsets: use 0 or more")
	} else if g.budget == 0 && g.cmd.Flags().Changed("budget") {
		g.collector.Budget = -1
	}
	if err := g.keys.load(ctx, &g.intake); err != nil {
		return err
	}
	if g.cmd.Flags().Changed("expect") { // even if empty: an unset variable must not turn the check off
		var set shamir.Set
		if set, err = g.expected(ctx); set.Threshold > 0 {
			g.collector.ExpectSet = set
		}
		g.collector.Expect = set.Fingerprint
	}
	return err
}

// expected returns what --expect gives: just a fingerprint, or the set of a share.
func (g *gathering) expected(ctx context.Context) (shamir.Set, error) {
	fingerprint, notDigits := shamir.ParseFingerprint(g.expect)
	if notDigits == nil {
		return shamir.Set{Fingerprint: fingerprint}, nil
	}
	if _, err := os.Stat(g.expect); err != nil {
		return shamir.Set{}, usagef("--expect takes a fingerprint, which is 32 hexadecimal digits, or the file of a share, and this is neither")
	}
	var trusted shamir.Collector
	defer trusted.Clear()
	found, err := g.intake.Path(ctx, g.expect)
	if err == nil {
		err = trusted.Add(found...)
	}
	if err != nil {
		return shamir.Set{}, err
	}
	switch report := trusted.Status(); {
	case len(report.Sets) == 1:
		return report.Set, nil
	case len(report.Sets) > 1:
		return shamir.Set{}, usagef("--expect: %s holds shares of several sets; keep only the one that you trust, or give its fingerprint:%s", g.expect, listSets(report.Sets))
	case len(report.Contributions) > 0:
		return shamir.Set{}, usagef("--expect: %s: %s", report.Contributions[0].Source, report.Contributions[0].Detail)
	}
	if text, err := readSmall(ctx, g.expect); err == nil {
		if fingerprint, err = shamir.ParseFingerprint(string(textenc.ToUTF8(text))); err == nil {
			return shamir.Set{Fingerprint: fingerprint}, nil
		}
	}
	return shamir.Set{}, usagef("--expect: %s holds neither a share nor just a fingerprint", g.expect)
}

// gather is prepare, and then reads the contributions.
func (g *gathering) gather(ctx context.Context, paths []string) error {
	if err := g.prepare(ctx); err != nil {
		return err
	}
	found, err := load(ctx, &g.intake, paths)
	if err != nil {
		return err
	}
	return g.collector.Add(found...)
}

func (g *gathering) close() {
	if g.bar != nil {
		g.bar.erase()
	}
	g.collector.Clear()
	g.intake.Close()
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
	sayFindings(r, everything)
	_, notDigits := shamir.ParseFingerprint(g.expect)
	switch {
	case errors.Is(err, shamir.ErrSeveralSets):
		return fmt.Errorf("%w%sAdd the fingerprint that was written down at the split, or that of a share you trust:%s", err, newline, listSets(r.Sets))
	case r.Disputed && err != nil:
		for _, set := range r.Sets {
			if set.Need != nil {
				err = fmt.Errorf("%w%s  %d-of-%d in %s needs %s", err, newline, set.Threshold, set.Holders, set.Sources[0], set.Need)
			}
		}
		if r.Search != nil && r.Search.CutShort {
			err = fmt.Errorf("%w%sTo search further, add --budget %d", err, newline, 10*max(r.Search.Tried, 100))
		}
		return fmt.Errorf("%w%sOnly one of these is true, and a majority proves nothing. To settle it, add --expect with the file of a share that you trust.", err, newline)
	case errors.Is(err, shamir.ErrTooFew) && r.Threshold == 0 && len(r.Sets) > 0:
		return fmt.Errorf("%w%sThey carry:%s", err, newline, listSets(r.Sets))
	case errors.Is(err, shamir.ErrNoMatch) && r.Search.CutShort:
		return fmt.Errorf("%w%sTo search further, add --budget %d", err, newline, 10*max(r.Search.Tried, 100))
	case r.Need != nil && g.expect != "" && notDigits != nil && !slices.Contains(g.cmd.Flags().Args(), g.expect):
		return fmt.Errorf("%w%s--expect takes only the fingerprint and parameters from %s: to count its share, name it among the files too", err, newline, g.expect)
	}
	return err
}
