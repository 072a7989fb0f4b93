package main

import (
	"context"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/shamir"
)

type reshareOptions struct {
	gathering
	dealing dealing
	from    otherTool
}

func reshareCommand() *cobra.Command {
	var o reshareOptions
	cmd := &cobra.Command{
		Use:   "reshare -k K -n N [FILE...]",
		Short: "Make a fresh set from an old one, without showing the secret",
		Long: `Recover the secret in memory and split it afresh, after a liar is found or the
holders change. The secret touches neither disk nor screen.

Old and new shares do not mix, but enough old shares still open the secret: have
them destroyed, and if that cannot be trusted, change the secret itself.

New kits get the locked file, if there is one, when it is among the FILEs.`,
		Example: `  sss reshare -k 3 -n 5 -o new-shares old-shares
  sss reshare --from vault --from-threshold 3 -k 4 -n 7 -o shares unseal-keys.txt`,
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd.Context(), args) },
	}
	o.dealing.addFlags(cmd)
	o.addFlags(cmd)
	o.from.addFlags(cmd, false)
	return cmd
}

func (o *reshareOptions) run(ctx context.Context, paths []string) error {
	defer o.close()
	if err := o.dealing.readRecipients(ctx); err != nil {
		return err
	}
	if !o.from.given() {
		if err := o.prepare(ctx); err != nil {
			return err
		}
		o.keepLabels(o.session.Trust().Manifest())
	}
	if err := o.dealing.vet(); err != nil {
		return err
	}
	if o.from.given() {
		return o.reshareOtherTool(ctx, paths)
	}
	view, err := o.recover(ctx, paths)
	if err != nil {
		return err
	}
	say("%s", advice.Recovery(view.Report))
	return o.reshare(ctx, view)
}

func (o *reshareOptions) reshare(ctx context.Context, old *session.View) (err error) {
	secret, oldThreshold := old.Secret, old.Threshold
	o.bar.enabled = false // dealing has a bar of its own
	if secret.Kind() == "" {
		err = o.redeal(ctx, oldThreshold, secret.Size(), func(w io.Writer) error { return secret.Stream(ctx, w) })
	} else {
		err = o.keepKind(ctx, old)
	}
	if err == nil {
		say(destroyOldShares)
	}
	return err
}

// keepLabels takes what the flags leave open from the old set's manifest, if one is trusted.
func (o *reshareOptions) keepLabels(m *shamir.Manifest) {
	d, flags := &o.dealing, o.dealing.cmd.Flags()
	if m == nil {
		return
	} else if !flags.Changed("title") {
		d.Title = m.Title
	}
	switch {
	case d.Names != nil || m.Names == nil:
	case !flags.Changed("shares") || d.Scheme.Holders == len(m.Names):
		d.Names = m.Names
	default:
		say("the manifest names %d holders, and -n is %d: to name them, add --holders", len(m.Names), d.Scheme.Holders)
	}
}

const destroyOldShares = "Have them destroyed; if you cannot be sure of that, change the secret itself."

// redeal deals the size bytes that produce writes, which came from a set with the
// given threshold. If produce fails, even at its very end, nothing is dealt.
func (o *reshareOptions) redeal(ctx context.Context, oldThreshold int, size int64, produce func(io.Writer) error) error {
	r, w := io.Pipe()
	done := make(chan struct{})
	go func() {
		defer close(done)
		w.CloseWithError(produce(w))
	}()
	err := o.dealing.deal(ctx, r, size)
	r.Close()
	<-done
	return sayOldSharesOpen(oldThreshold, err)
}

func (o *reshareOptions) keepKind(ctx context.Context, old *session.View) error {
	secret, oldThreshold := old.Secret, old.Threshold
	if o.dealing.Binary {
		return usagef("the shares of a %s are short text: leave out --binary", secret.Kind())
	}
	shown, err := secret.Bytes(ctx)
	if err != nil {
		return err
	}
	defer clear(shown)
	next := handout.Secret{Shown: shown, Split: func(s shamir.Scheme) (shamir.Shares, error) { return secret.Reshare(ctx, s) }}
	if secret.Kind() == shamir.LockedFile && o.dealing.hasCards() {
		if file, err := old.FindLocked(ctx); err == nil {
			data, closeFile, err := file.Open(ctx)
			if err != nil {
				return err
			}
			defer closeFile()
			next.Locked = &handout.Locked{Name: filepath.Base(file.Name), Data: data}
		}
	}
	err = o.dealing.dealWith(ctx, secret.Kind(), func() (handout.Result, error) { return o.dealing.DealText(ctx, next) })
	if err == nil && secret.Kind() == shamir.LockedFile {
		say("The locked file stays as it is, and the new shares open it.")
	}
	return sayOldSharesOpen(oldThreshold, err)
}

func sayOldSharesOpen(oldThreshold int, err error) error {
	if err == nil {
		say("")
		say("Any %d of the old shares still open the secret.", oldThreshold)
	}
	return err
}
