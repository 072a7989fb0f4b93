package main

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/screens"
	"github.com/sss/sss/internal/term/prompt"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/shamir"
)

func hasTerminal() bool {
	_, _, closeTTY, err := prompt.OpenTTY()
	if err == nil {
		closeTTY()
	}
	return err == nil
}

// guided returns a recovery that reads as the prepared input does, but asks on its own screens.
// For that, the context that it runs in must carry the ring.
func (in *input) guided(plain bool) screens.Recovery {
	c := &in.collector
	return screens.Recovery{
		Plain: plain, Expect: c.Expect, ExpectSet: c.ExpectSet, ExpectManifest: c.ExpectManifest, Budget: c.Budget,
		ReadText: in.intake.Bytes, ReadPath: in.intake.Path, Request: in.intake.NewRequest, AddKey: in.addIdentity,
		Prompts: func(_ func(string) ([]byte, error), needKey func(string)) {
			in.intake.NewDecrypter = func() func(string, []byte) ([]byte, error) {
				return reportingMissingKeys(in.ring.ForFile(), needKey)
			}
		},
	}
}

func reportingMissingKeys(decrypt unwrap.Decrypter, needKey func(name string)) unwrap.Decrypter {
	return func(name string, file []byte) ([]byte, error) {
		plain, err := decrypt(name, file)
		if errors.Is(err, keys.ErrNoKey) {
			needKey(name)
		}
		return plain, err
	}
}

// home shows the menu, and returns the arguments of the command that was chosen there, if any.
func home(ctx context.Context, plain bool) ([]string, error) {
	var in input
	defer in.close()
	in.intake.NewDecrypter = in.ring.ForFile
	task, lines, err := screens.Home{Reading: in.guided(plain)}.Run(keys.NewContext(ctx, &in.ring))
	sayAll(lines)
	args := map[screens.Task][]string{screens.Protect: {"split"}, screens.Recover: {"recover"}}[task]
	if args != nil && plain {
		args = append(args, "--plain")
	}
	return args, err
}

// guide recovers through package screens, and then says what recover says without it.
func (o *recoverOptions) guide(ctx context.Context, paths []string) error {
	if !hasTerminal() {
		return usagef("there is no terminal to guide you at: leave out --tui and --plain, and give the shares as files or on standard input")
	} else if err := o.prepare(ctx); err != nil {
		return err
	}
	recovery := o.guided(o.plain)
	recovery.Open = slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return path == "-" })
	if !prompt.IsTerminal(os.Stdin) && (len(paths) == 0 || slices.Contains(paths, "-")) {
		var err error
		if recovery.Start, err = o.load(ctx, nil); err != nil {
			return err
		}
	}
	var blank dealing
	blank.addFlags(&cobra.Command{})
	recovery.Offer = blank.offer(ctx)
	var reshared []outcome
	recovery.Reshare = func(ctx context.Context, secret *shamir.Secret, old *shamir.Report, plan screens.Plan) (shamir.Fingerprint, error) {
		fresh := &reshareOptions{gathering: gathering{bar: &progressBar{}}, dealing: blank}
		fresh.intake.Locked = slices.Concat(o.intake.Locked, []string{o.unlock.path})
		err := fresh.dealing.follow(ctx, plan)
		if err == nil {
			err = fresh.reshare(ctx, secret, old.Threshold)
		}
		if err == nil {
			reshared = append(reshared, outcome{old.Fingerprint, []string{"The new shares are in " + plan.Folder + ".", "Their new fingerprint: " + fresh.dealing.dealt.String()}})
		}
		return fresh.dealing.dealt, err
	}
	if o.unlock.given() {
		recovery.Send = func(ctx context.Context, secret *shamir.Secret) error {
			return o.unlock.write(ctx, secret, o.bar, o.out)
		}
		recovery.Locked = o.unlock.path
	} else if !o.out.isStream() {
		recovery.Output = string(o.out)
	} else if !o.out.isStdout() || !o.out.isTerminal() {
		recovery.Send = o.send
	}

	result, err := recovery.Run(keys.NewContext(ctx, &o.ring))
	var written []outcome
	for _, path := range result.Saved {
		written = append(written, outcome{result.From[path], []string{"wrote the secret to " + path}})
	}
	for _, path := range result.Unlocked {
		written = append(written, outcome{result.From[path], []string{"wrote the contents of the locked file to " + path}})
	}
	// A new fingerprint comes last, so that nobody writes down the old one.
	defer sayOutcomes(append(written, reshared...), result.Report.Fingerprint)
	if err = o.conclude(result.Report, err, false); errors.Is(err, context.Canceled) {
		return err
	}
	if result.Report.Recovered {
		say("%s", advice.Recovery(result.Report))
		if !o.unlock.given() && result.Unlocked == nil {
			sayAll(advice.Use(result.Report.SecretKind, o.intake.LockedFile()))
		}
	}
	return both(err, o.writeReport(ctx, result.Report))
}

// An outcome tells what was done with the secret of a set.
type outcome struct {
	set   shamir.Fingerprint
	lines []string
}

// sayOutcomes warns of any whose set was given up for another, since it may have been a liar's.
func sayOutcomes(outcomes []outcome, final shamir.Fingerprint) {
	for _, o := range outcomes {
		if sayAll(o.lines); o.set != final {
			say("warning: that came from the set %s, which did not count in the end", o.set)
		}
	}
}

func (o *recoverOptions) send(ctx context.Context, secret *shamir.Secret) error {
	return o.out.writeSecret(ctx, secret.Size(), func(w io.Writer) error {
		return secret.Stream(ctx, &meteredWriter{w, o.bar, shamir.Progress{Stage: shamir.Writing, Total: secret.Size()}})
	})
}
