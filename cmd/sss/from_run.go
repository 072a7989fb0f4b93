package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sss/sss/internal/interop"
	"github.com/sss/sss/internal/outfile"
	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
)

func (o *recoverOptions) recoverOtherTool(ctx context.Context, paths []string) error {
	t := &o.from
	defer t.close()
	err := t.gather(ctx, paths, 0)
	if err != nil {
		return err
	}
	var secret *interop.Secret
	var report *interop.Report
	if o.out.isStream() {
		secret, report, err = t.pile.Recover(ctx, t.threshold)
		defer secret.Clear()
	} else {
		err = outfile.WriteNew(ctx, string(o.out), func(hidden io.Writer) (err error) {
			report, err = t.pile.Draft(ctx, t.threshold, hidden)
			return err
		})
	}
	if report == nil {
		return err
	}
	if err = t.conclude(report, err, false); err == nil {
		sayAssurance(report)
		if secret != nil {
			err = o.out.writeSecret(ctx, report.Size, func(w io.Writer) error { return secret.Stream(ctx, w) })
		}
	}
	if t.bar.erase(); ctx.Err() != nil {
		return err
	}
	return both(err, o.writeReport(ctx, report))
}

func (o *verifyOptions) verifyOtherTool(ctx context.Context, paths []string) error {
	t := &o.from
	defer t.close()
	if err := t.gather(ctx, paths, 0); err != nil {
		return err
	}
	report, err := t.pile.Verify(ctx, t.threshold)
	if report.Certainty == interop.Unchecked {
		report.Recovered, report.Route = false, ""
		err = fmt.Errorf("%s; add one more %s to notice a bad one, and two to name it", report.Assurance, report.Format.Noun())
	}
	if err = t.conclude(report, err, !o.json); o.json && ctx.Err() == nil {
		err = both(err, output("").writeJSON(ctx, report))
	}
	if err != nil {
		return err
	}
	if !o.json {
		say("%s", report.Assurance)
	}
	bad := 0
	for _, f := range report.Contributions {
		if f.Verdict == shamir.Wrong || f.Verdict == shamir.Damaged || f.Verdict == shamir.Foreign {
			bad++
		}
	}
	if bad > 0 {
		return exitError{exitFindings, fmt.Errorf("a secret can be recovered, but %d of %d %ss cannot be relied on", bad, len(report.Contributions), report.Format.Noun())}
	}
	return nil
}

func (o *reshareOptions) reshareOtherTool(ctx context.Context, paths []string) error {
	t := &o.from
	defer t.close()
	if err := t.gather(ctx, paths, o.dealing.scheme.Threshold); err != nil {
		return err
	}
	secret, report, err := t.pile.Recover(ctx, t.threshold)
	if err = t.conclude(report, err, false); err != nil {
		return err
	}
	defer secret.Clear()
	sayAssurance(report)
	old := report.K
	if report.Fits > 0 {
		old = min(old, report.Fits)
	}
	t.bar.enabled = false // dealing has a bar of its own
	if err := o.redeal(ctx, old, report.Size, func(w io.Writer) error { return secret.Stream(ctx, w) }); err != nil {
		return err
	}
	if report.Certainty == interop.Unchecked {
		say("But first try the secret from the new shares: it could not be checked, and may be wrong.")
	}
	if report.Format == interop.Vault {
		say("Vault itself takes only its own keys, so keep enough of them for as long as it is in use.")
	} else {
		say(destroyOldShares)
	}
	return nil
}

// conclude says what is out of the ordinary in a report, or with everything set all
// of it, and adds the next step to the error.
func (t *otherTool) conclude(r *interop.Report, err error, everything bool) error {
	if t.bar.erase(); errors.Is(err, context.Canceled) {
		return err
	}
	saySkipped(r.Skipped)
	repeats, folded := map[string]int{}, 0
	for _, f := range r.Contributions {
		switch repeats[f.Detail]++; {
		case f.Verdict != shamir.Wrong && f.Detail != "" && repeats[f.Detail] > maxNotes:
			folded++
		case f.Unread:
			say("%s was not read: %s", f.Name(), strings.TrimPrefix(f.Detail, "it cannot be read: "))
		case f.Verdict == shamir.Duplicate:
			say("%s is a duplicate: %s", f.Name(), f.Detail)
		case f.Detail != "":
			say("%s is %s: %s", f.Name(), f.Verdict, f.Detail)
		case everything:
			say("%s is %s", f.Name(), f.Verdict)
		}
	}
	if folded > 0 {
		say("and %d more like these, which verify --json lists", folded)
	}
	if r.Recovered && r.Format == interop.Vault && r.Size != interop.VaultSecretSize {
		say("these keys hold a secret of %s; those of Vault itself hold %d", termtext.Count(r.Size, "byte"), interop.VaultSecretSize)
	}
	hint := fmt.Sprintf("The %ss look as if their threshold is %d, not %d: try %s %d.", r.Format.Noun(), r.Fits, r.K, t.kOption(), r.Fits)
	switch {
	case r.Fits == 0:
	case err == nil:
		say("%s", hint)
	default:
		return fmt.Errorf("%w%s%s", err, newline, hint)
	}
	return err
}

func sayAssurance(r *interop.Report) {
	if r.Certainty == interop.Unchecked {
		say("warning: %s", r.Assurance)
	} else {
		say("%s", r.Assurance)
	}
}
