package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/app/handout/card"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/shamir"
)

// A dealing is what split and reshare have in common: the new set, and where its
// shares go.
type dealing struct {
	handout.Plan
	cmd        *cobra.Command
	cards, kit bool
	guided     bool // a form asks for whatever is missing
	recipients string
	dealt      shamir.Fingerprint // once the shares are out
}

func (d *dealing) addFlags(cmd *cobra.Command) {
	d.cmd = cmd
	flags := cmd.Flags()
	flags.IntVarP(&d.Scheme.Threshold, "threshold", "k", 0, "any `K` shares recover the secret (at least 2)")
	flags.IntVarP(&d.Scheme.Holders, "shares", "n", 0, "deal `N` shares (at most 255)")
	flags.IntVar(&d.Scheme.Parts, "parts", shamir.DefaultParts, "a trace is one of `T` equal parts of a share (2 to 8)")
	flags.StringVarP(&d.Dir, "output", "o", "", "write a new file for each holder into `DIR`")
	addHoldersFlag(cmd, &d.Names, "the holders' `NAMES`, with commas between; they imply -n")
	flags.StringVar(&d.Manifest, "manifest", "", "also write a manifest, by which one share can be checked alone, to this new `FILE`")
	flags.StringVar(&d.Title, "title", "", "what the secret is, in a line of `TEXT` for the manifest and the cards")
	addNoteFlag(cmd, &d.Note)
	flags.BoolVar(&d.kit, "kit", false, "write a folder for each holder: share, card, recovery page and instructions")
	addRecipientsFlag(cmd, &d.recipients)
	flags.BoolVar(&d.cards, "cards", false, "also write a printable page for each holder")
	flags.BoolVar(&d.Binary, "binary", false, "write binary shares, however short the secret")
	flags.BoolVar(&d.Check, "check", false, "read binary shares or the locked file back before finishing (text shares always are)")
	cmd.MarkFlagDirname("output")
	cmd.MarkFlagsMutuallyExclusive("cards", "binary")
	cmd.MarkFlagsMutuallyExclusive("kit", "binary")
	cmd.MarkFlagsMutuallyExclusive("recipients", "binary")
	cmd.MarkFlagsMutuallyExclusive("recipients", "holders")
}

func addHoldersFlag(cmd *cobra.Command, names *[]string, help string) {
	cmd.Flags().Func("holders", help, func(list string) error {
		for name := range strings.SplitSeq(list, ",") {
			*names = append(*names, strings.TrimSpace(name))
		}
		return nil
	})
}

// vetLabels checks what is to go into a manifest.
func vetLabels(labels ...string) error {
	if slices.ContainsFunc(labels, func(l string) bool { return len(l) > manifest.MaxLabel || !utf8.ValidString(l) }) {
		return usagef("a title or a name must be UTF-8, of at most %d bytes", manifest.MaxLabel)
	}
	return nil
}

func today() string { return time.Now().Format(time.DateOnly) }

var errEmptyName = usagef("--holders has an empty name: put one comma between each two")

var errBinaryManifest = errors.New("binary shares have no manifest, since its proof needs each share in memory and 48 times as much again: " +
	"split with --lock instead, which gives short text shares for a file of any size")

var errEmptySecret = usagef("the secret is empty: there is nothing to split")

func (d *dealing) hasCards() bool { return d.cards || d.kit }

// readRecipients obeys --recipients, which even if empty must not leave shares in the clear.
func (d *dealing) readRecipients(ctx context.Context) error {
	if !d.cmd.Flags().Changed("recipients") {
		return nil
	}
	holders, err := readHolders(ctx, d.recipients)
	if err != nil {
		return err
	} else if d.cmd.Flags().Changed("shares") && d.Scheme.Holders != len(holders) {
		return usagef("--recipients has %s, but -n is %d: leave -n out", termtext.Count(len(holders), "holder"), d.Scheme.Holders)
	}
	for _, h := range holders {
		d.Names = append(d.Names, h.Name)
	}
	d.encryptTo(holders)
	return nil
}

func (d *dealing) encryptTo(holders []keys.Holder) {
	d.Encrypt = func(holder int, file []byte) ([]byte, error) {
		encrypted, err := keys.Encrypt(holders[holder-1].Recipient, file)
		if err != nil {
			return nil, fmt.Errorf("nothing was written, since the share of %s could not be encrypted: %w", advice.Holder(holder, d.Name(holder-1)), err)
		}
		return encrypted, nil
	}
}

// vet checks the flags, before anyone has typed a secret.
func (d *dealing) vet() error {
	flags := d.cmd.Flags()
	if !flags.Changed("shares") && len(d.Names) > 0 {
		d.Scheme.Holders = len(d.Names)
	}
	if d.Dir == "-" {
		d.Dir = ""
	}
	switch nowhere := d.Dir == "" && !d.guided; {
	case d.Scheme.Threshold == 0 && !flags.Changed("threshold"), d.Scheme.Holders == 0 && !flags.Changed("shares"):
		return usagef("say how many shares to make and how many recover: add, for example, -k 3 -n 5")
	case d.Scheme.Parts == 0:
		return usagef("a share cannot have 0 parts: use 2 to 8")
	case d.Scheme.Validate() != nil:
		return usage(d.Scheme.Validate())
	case len(d.Names) > 0 && len(d.Names) != d.Scheme.Holders:
		return usagef("--holders has %s, but -n is %d: name every holder", termtext.Count(len(d.Names), "name"), d.Scheme.Holders)
	case slices.Contains(d.Names, ""):
		return errEmptyName
	case nowhere && d.kit:
		return usagef("a kit is a folder for each holder: add -o DIR")
	case nowhere && (d.cards || d.Binary):
		return usagef("cards and binary shares are files: add -o DIR")
	case nowhere && d.Encrypt != nil:
		return usagef("--recipients writes a file for each holder: add -o DIR")
	case flags.Changed("manifest") && output(d.Manifest).isStream():
		return usagef("--manifest takes the name of a new file")
	case d.Manifest != "" && d.Binary:
		return usage(errBinaryManifest)
	case d.Manifest == "" && !d.hasCards() && flags.Changed("title") && !d.guided:
		return usagef("a title goes on cards and into a manifest: add --cards, --kit or --manifest FILE")
	case !d.hasCards() && flags.Changed("note") && !d.guided:
		return usagef("a note goes on the cards: add --cards or --kit")
	case d.hasCards() && vetCardLabels(d.Title, d.Note) != nil:
		return vetCardLabels(d.Title, d.Note)
	case d.Manifest != "" && vetLabels(append([]string{d.Title}, d.Names...)...) != nil:
		return vetLabels(append([]string{d.Title}, d.Names...)...)
	}
	if d.Date = today(); d.kit {
		var built bool
		if d.Page, built = recoveryPage(); !built {
			return errNoPage
		}
	}
	return d.Vet()
}

// deal splits the secret in src, whose size is 0 if unknown, and says how it went.
func (d *dealing) deal(ctx context.Context, src io.Reader, size int64) error {
	return d.dealWith(ctx, "", func() (handout.Result, error) { return d.Deal(ctx, src, size) })
}

// pointToLock is the size of a part from which shares are a burden.
const pointToLock = 32 << 10

// dealWith calls a method of the plan that deals a secret of the kind, and says how it went.
func (d *dealing) dealWith(ctx context.Context, kind shamir.SecretKind, deal func() (handout.Result, error)) error {
	collectEarly()
	bar := newProgressBar()
	d.Progress, d.Print = bar.update, func(lines []byte) error { return output("").writeAll(ctx, lines) }
	if info, err := os.Stdout.Stat(); err == nil {
		d.PrintsTo = info
	}
	if d.hasCards() {
		d.Card = func(s shamir.Share, name string, r handout.Result) ([]byte, error) {
			labels := card.Labels{Name: name, Title: d.Title, Note: d.Note, Date: d.Date, ManifestCode: r.Manifest.Code()}
			if r.Locked != nil {
				labels.Locked = r.Locked.Name
			}
			return cardPage(s, labels)
		}
	}
	r, err := deal()
	switch bar.erase(); {
	case errors.Is(err, handout.ErrEmpty):
		return errEmptySecret
	case errors.Is(err, handout.ErrTooLong) && d.hasCards():
		return usage(errTooLongForCard(d.Scheme))
	case errors.Is(err, handout.ErrTooLong) && d.Manifest != "":
		return usagef("the secret is over %s, and %w", termtext.Size(shamir.MaxTextSecret), errBinaryManifest)
	case errors.Is(err, handout.ErrTooLong) && d.Encrypt != nil:
		return usagef("the secret is over %s, and --recipients is for text shares: add --lock OUT.age, which gives those for a file of any size", termtext.Size(shamir.MaxTextSecret))
	case errors.Is(err, handout.ErrTooLong):
		return usagef("the secret is over %s, the limit for text shares: add -o DIR, to write a binary share for each holder, or --lock OUT.age, for short shares of one encrypted file", termtext.Size(shamir.MaxTextSecret))
	case err != nil:
		return err
	case d.kit:
		say("Wrote %d kits, %s to %s: a folder for each holder, ready for a USB stick or a mail.", r.Holders, r.Paths[0], r.Paths[r.Holders-1])
		if kind == shamir.LockedFile && !r.Locked.InKits() {
			say("warning: the kits have no copy of the locked file, which %s: tell the holders where it is kept.", map[bool]string{true: "was not among the input as a file of its own", false: "is over " + termtext.Size(handout.MaxKitFile)}[r.Locked == nil])
		}
	case r.Paths != nil:
		say("Wrote %d shares, %s to %s.", r.Holders, r.Paths[0], r.Paths[r.Holders-1])
	case len(d.Names) > 0:
		say("The lines are for %s, in that order.", termtext.List(d.Names, r.Holders))
	}
	if d.Encrypt != nil {
		if len(d.Names) > 0 {
			say("They are for %s.", termtext.List(d.Names, r.Holders))
		}
		say("Each is encrypted to its holder's key: 'age -d' opens it, and so does 'sss inspect -i KEY'.")
	}
	if d.cards && !d.kit {
		say("Beside each is a card to print, ending in %s.", handout.CardSuffix+map[bool]string{true: handout.AgeSuffix}[d.Encrypt != nil])
		say(keepThePage)
	}
	d.dealt = r.Fingerprint
	sayAll(advice.Dealt(r.Set))
	if d.Lock != "" {
		say("")
		say("Wrote the locked file, %s.", d.Lock)
		say("%s", r.Contents.Summary())
	}
	if r.Words > 0 {
		say("")
		say("The phrase that was split has %d words: check that yours has as many.", r.Words)
	}
	sayAll(advice.Kept(kind))
	if r.PartSize > pointToLock {
		say("Each share is as large as the secret. With --lock OUT.age, one encrypted file and short shares would do.")
	}
	if r.Manifest != nil {
		say("")
		sayManifest(r.Manifest, d.Manifest)
	}
	for _, warning := range r.Contents.Warnings() {
		say("warning: %s", warning)
	}
	return nil
}
