package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/app/handout/card"
	"github.com/sss/sss/shamir"
)

type cardOptions struct {
	out    output
	input  input
	labels card.Labels
	named  bool
}

func cardCommand() *cobra.Command {
	var o cardOptions
	cmd := &cobra.Command{
		Use:   "card -o FILE [SHARE]",
		Short: "Make a page to print from a share",
		Long: fmt.Sprintf(`Make a page to print from the share in the file SHARE, or on standard input. It
shows the holder, the threshold, the fingerprint, the share, a QR code, and
instructions for an heir. Its back tells a programmer how to recover without sss.
It is one HTML file, for both sides of an A4 or Letter sheet: print it from a browser.

A card holds the share of a secret of up to %d bytes, or fewer with more than
%d parts. The file is as sensitive as the share, and printers may keep a copy.`, card.Limit(shamir.DefaultParts), shamir.DefaultParts),
		Example: `  sss card -o alice.html share-1-alice.txt
  sss card -o bank.html --name 'Box 114, Union Bank' share-2.txt`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			o.named = cmd.Flags().Changed("name") // even if empty: that leaves the name out
			return o.run(cmd.Context(), append(args, "-")[0])
		},
	}
	flags := cmd.Flags()
	flags.StringVarP((*string)(&o.out), "output", "o", "", "write the page to this new `FILE`")
	flags.StringVar(&o.labels.Name, "name", "", "the holder's `NAME` (default: the one in the comments of SHARE)")
	flags.StringVar(&o.labels.Title, "title", "", "what the secret is, in a line of `TEXT`")
	addNoteFlag(cmd, &o.labels.Note)
	o.input.addFlags(cmd)
	return cmd
}

func (o *cardOptions) run(ctx context.Context, path string) error {
	if o.out.isTerminal() {
		return usagef("a card is a page for a browser: add -o FILE%s", handout.CardSuffix)
	}
	if err := cmp.Or(vetCardLabels(o.labels.Title, o.labels.Note), o.out.check()); err != nil {
		return err
	}
	return o.input.withShares(ctx, []string{path}, func(found []shamir.Contribution) error {
		if len(found) > 1 {
			return usagef("a card is for one holder, and there are %d shares here: give one at a time", len(found))
		}
		share := found[0].Share
		if o.labels.Date = today(); !o.named {
			o.labels.Name = handout.NameIn(ctx, path, share.Holder())
		}
		if err := o.takeManifest(ctx, found[0]); err != nil {
			return err
		}
		page, err := cardPage(share, o.labels)
		if errors.Is(err, card.ErrNotWhole) {
			return fmt.Errorf("%s has only a trace: give the whole share, or rebuild it with 'sss reissue'", found[0].Source)
		} else if err != nil {
			return err
		}
		if err := o.out.writeAll(ctx, page); err != nil || o.out.isStream() {
			return err
		}
		say("Wrote the card of holder %d to %s. Open it in a browser, and print it.", share.Holder(), o.out)
		say(keepThePage)
		if ext := strings.ToLower(filepath.Ext(string(o.out))); ext != handout.CardSuffix && ext != ".htm" {
			say("It is an HTML page: for a browser to show it, its name must end in %s.", handout.CardSuffix)
		}
		return nil
	})
}

// takeManifest gives the card the code of the share's manifest, and the labels of a trusted one.
func (o *cardOptions) takeManifest(ctx context.Context, c shamir.Contribution) error {
	trusted := o.input.session.Trust().Manifest()
	m := cmp.Or(trusted, c.Manifest)
	if m.Set() != c.Share.Set() || c.Share.Holder() > m.Set().Holders {
		return nil
	}
	if o.input.session.Status().InspectOne(ctx, c).Standing.Fails() {
		return fmt.Errorf("%s does not pass its manifest, so it gets no card: 'sss inspect' says more", c.Source)
	}
	if o.labels.ManifestCode = m.Code(); trusted != nil {
		if o.labels.Title = cmp.Or(o.labels.Title, m.Title); !o.named && m.Names != nil {
			o.labels.Name = m.Names[c.Share.Holder()-1]
		}
	}
	return nil
}

const keepThePage = "A card sends an heir to recover.html: keep a copy with it ('sss page -o recover.html')."

func addNoteFlag(cmd *cobra.Command, note *string) {
	cmd.Flags().StringVar(note, "note", "", "`TEXT` for the card: what this opens, whom to call, where the page and the locked file are kept")
}

func vetCardLabels(title, note string) error {
	if utf8.RuneCountInString(title) > card.MaxTitle || utf8.RuneCountInString(note) > card.MaxNote {
		return usagef("a card has room for a title of %d characters, and a note of %d: shorten them", card.MaxTitle, card.MaxNote)
	} else if !slices.Equal(handout.Inert(title, note), []string{title, note}) {
		return usagef("the title or the note reads as a share or a manifest, which would confuse a recovery: reword it")
	}
	return nil
}

// cardPage returns the card of a share, which the caller should clear.
func cardPage(s shamir.Share, l card.Labels) ([]byte, error) {
	inert := handout.Inert(l.Name, l.Title, l.Note, l.Locked)
	l.Name, l.Title, l.Note, l.Locked = inert[0], inert[1], inert[2], inert[3]
	page, err := card.Page(s, l)
	if errors.Is(err, card.ErrTooLong) {
		return nil, usage(errTooLongForCard(s.Set().Scheme))
	}
	return page, err
}

func errTooLongForCard(s shamir.Scheme) error {
	parts, fewer := cmp.Or(s.Parts, shamir.DefaultParts), ""
	if parts > shamir.DefaultParts {
		fewer = fmt.Sprintf(" with %d parts (%d with %d)", parts, card.Limit(shamir.DefaultParts), shamir.DefaultParts)
	}
	return fmt.Errorf("%w: the limit is %d bytes%s; split it with --lock OUT.age, which encrypts it and gives short shares of the key",
		card.ErrTooLong, card.Limit(parts), fewer)
}
