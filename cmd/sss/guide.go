package main

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/sss/sss/internal/advice"
	"github.com/sss/sss/internal/keys"
	"github.com/sss/sss/internal/prompt"
	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tui"
)

// guide recovers through package tui, and then says what recover says without it.
func (o *recoverOptions) guide(ctx context.Context, paths []string) error {
	_, _, closeTTY, err := prompt.OpenTTY()
	if err != nil {
		return usagef("there is no terminal to guide you at: leave out --tui and --plain, and give the shares as files or on standard input")
	}
	closeTTY()
	if err := o.prepare(ctx); err != nil {
		return err
	}
	recovery := tui.Recovery{
		Plain: o.plain, Expect: o.collector.Expect, ExpectSet: o.collector.ExpectSet, ExpectManifest: o.collector.ExpectManifest, Budget: o.collector.Budget,
		ReadText: o.intake.Bytes, ReadPath: o.intake.Path, Request: o.intake.NewRequest,
	}
	if prompt.IsTerminal(os.Stdin) {
		paths = slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return path == "-" })
	}
	if len(paths) > 0 || !prompt.IsTerminal(os.Stdin) {
		if recovery.Start, err = o.load(ctx, paths); err != nil {
			return err
		}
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

	o.ring.User = keys.User{Say: func(string) {}, Ask: func(string) ([]byte, error) {
		return nil, errors.New("name the file on the command line, where that is asked for")
	}}
	result, err := recovery.Run(ctx)
	for _, path := range result.Saved {
		defer say("wrote the secret to %s", path)
	}
	if err = o.conclude(result.Report, err, false); errors.Is(err, context.Canceled) {
		return err
	}
	if result.Report.Recovered {
		say("%s", advice.Recovery(result.Report))
		if !o.unlock.given() {
			sayAll(advice.Use(result.Report.SecretKind, o.intake.LockedFile()))
		}
	}
	return both(err, o.writeReport(ctx, result.Report))
}

func (o *recoverOptions) send(ctx context.Context, secret *shamir.Secret) error {
	return o.out.writeSecret(ctx, secret.Size(), func(w io.Writer) error {
		return secret.Stream(ctx, &meteredWriter{w, o.bar, shamir.Progress{Stage: shamir.Writing, Total: secret.Size()}})
	})
}
