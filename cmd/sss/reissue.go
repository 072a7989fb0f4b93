package main

import (
	"context"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/shamir"
)

type reissueOptions struct {
	gathering
	holder     int
	name       string
	out        output
	recipients string
	holders    []keys.Holder
	to         *keys.Holder
}

func reissueCommand() *cobra.Command {
	var o reissueOptions
	cmd := &cobra.Command{
		Use:   "reissue --holder I [FILE...]",
		Short: "Rebuild a lost share, or make one for a new holder",
		Long: `Rebuild holder I's share, byte for byte, from k good shares with any number of
false ones among them. A number above n makes a share for a new holder. The
fingerprint and all other shares stay as they are.

A share that was lost still works for whoever finds it. If that matters, or if a
holder has lied, use 'sss reshare'.`,
		Example: `  sss reissue --holder 2 -o share-2.txt share-1.txt share-3.txt share-4.txt
  sss reissue --holder 6 shares`,
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd.Context(), args) },
	}
	flags := cmd.Flags()
	flags.IntVar(&o.holder, "holder", 0, "the number `I` of the holder, from 1 to 255")
	flags.StringVar(&o.name, "name", "", "the holder's `NAME`, for the comments in a text share's file")
	flags.StringVarP((*string)(&o.out), "output", "o", "", "write the share to this new `FILE`, or with --recipients into this folder")
	addRecipientsFlag(cmd, &o.recipients)
	o.addFlags(cmd)
	return cmd
}

func (o *reissueOptions) run(ctx context.Context, paths []string) error {
	defer o.close()
	if o.holder < 1 || o.holder > shamir.MaxHolders {
		return usagef("say whose share to make: add --holder I, with a number from 1 to %d", shamir.MaxHolders)
	}
	if err := o.vetOutput(ctx); err != nil {
		return err
	}
	report, err := o.recover(ctx, paths)
	if err != nil {
		return err
	}
	if !o.cmd.Flags().Changed("name") {
		o.name = report.Trust.Name(o.holder)
	}
	if err := o.chooseRecipient(report.Set); err != nil {
		return err
	} else if err := o.write(ctx, report); err != nil {
		return err
	}
	if o.bar.erase(); o.holder > report.Holders {
		say("made a share for holder %d, who is new to this %d-of-%d set: note that the number is taken", o.holder, report.Threshold, report.Holders)
	} else {
		say("rebuilt the share of holder %d", o.holder)
	}
	say("the fingerprint is still %s", report.Fingerprint)
	return nil
}

func (o *reissueOptions) vetOutput(ctx context.Context) error {
	if !o.cmd.Flags().Changed("recipients") {
		return o.out.check()
	}
	var err error
	if o.holders, err = readHolders(ctx, o.recipients); err != nil {
		return err
	} else if o.intoFolder() {
		return safefile.CheckFolder(string(o.out))
	}
	return o.out.check()
}

func (o *reissueOptions) intoFolder() bool {
	return !o.out.isStream() && filepath.Ext(string(o.out)) != handout.AgeSuffix
}

// chooseRecipient goes by name if one is known, and else by place. A mistake would give another
// holder a second share.
func (o *reissueOptions) chooseRecipient(set shamir.Set) error {
	var lines []int
	for i, h := range o.holders {
		if o.name == h.Name || o.name == "" && (len(o.holders) == 1 || len(o.holders) == max(set.Holders, o.holder) && i+1 == o.holder) {
			lines = append(lines, i)
		}
	}
	switch {
	case o.holders == nil:
	case len(lines) == 1:
		o.to = &o.holders[lines[0]]
		o.name = o.to.Name
	case o.name != "":
		return usagef("--recipients must have exactly one line for %s: if the name has changed, give the new one with --name", advice.Holder(o.holder, o.name))
	default:
		return usagef("--recipients does not say which line is holder %d's: add --name, or give just that line", o.holder)
	}
	return nil
}

// deliver writes a share's file under its holder's key.
func (o *reissueOptions) deliver(ctx context.Context, file []byte, holders int) error {
	encrypted, err := keys.Encrypt(o.to.Recipient, file)
	if err != nil {
		return err
	} else if !o.intoFolder() {
		return o.out.writeAll(ctx, encrypted)
	}
	path := filepath.Join(string(o.out), handout.BaseName(o.holder, holders, o.name)+handout.AgeSuffix)
	if err = safefile.InFolder(string(o.out), func() error { return output(path).writeAll(ctx, encrypted) }); err == nil {
		say("wrote %s, which only the key of %s opens", path, o.to.Name)
	}
	return err
}

// write gives the share the form that the others of its set came in.
func (o *reissueOptions) write(ctx context.Context, view *session.View) error {
	secret, set := view.Secret, view.Set
	if !view.HasTextShares() {
		if o.to != nil {
			return usagef("--recipients is for text shares, and these are binary: leave it out, and pipe the share into age")
		} else if o.out.isTerminal() {
			return errBinaryToTerminal
		}
		return o.out.write(ctx, func(w io.Writer) error { return secret.ReissueStream(ctx, w, o.holder) })
	}
	share, err := secret.Reissue(ctx, o.holder)
	if err != nil {
		return err
	}
	defer share.Clear()
	if o.out.isStdout() && o.to == nil {
		return emit(ctx, o.out, []shamir.Share{share}, false, nil)
	}
	var m *shamir.Manifest // which the new file carries, as the lost one did
	if o.holder <= set.Holders {
		if m, err = view.ProvedManifest(ctx); err != nil {
			return err
		}
	}
	text, err := handout.File(share, o.name, m)
	defer clear(text)
	if err != nil {
		return err
	} else if o.to != nil {
		return o.deliver(ctx, text, set.Holders)
	}
	return o.out.writeAll(ctx, text)
}
