package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/intake"
	"github.com/sss/sss/internal/safefile"
	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
)

// A dealing is what split and reshare have in common: the new set, and where its
// shares go.
type dealing struct {
	cmd                  *cobra.Command
	scheme               shamir.Scheme
	names                []string // none, or one for each holder
	dir                  string
	binary, check, cards bool
}

func (d *dealing) addFlags(cmd *cobra.Command) {
	d.cmd = cmd
	flags := cmd.Flags()
	flags.IntVarP(&d.scheme.Threshold, "threshold", "k", 0, "any `K` shares recover the secret (at least 2)")
	flags.IntVarP(&d.scheme.Holders, "shares", "n", 0, "deal `N` shares (at most 255)")
	flags.IntVar(&d.scheme.Parts, "parts", shamir.DefaultParts, "a trace is one of `T` equal parts of a share (2 to 8)")
	flags.StringVarP(&d.dir, "output", "o", "", "write a new file for each holder into `DIR`")
	flags.Func("holders", "the holders' `NAMES`, with commas between; they imply -n", func(list string) error {
		for name := range strings.SplitSeq(list, ",") {
			d.names = append(d.names, strings.TrimSpace(name))
		}
		return nil
	})
	flags.BoolVar(&d.cards, "cards", false, "also write a printable page for each holder")
	flags.BoolVar(&d.binary, "binary", false, "write binary shares, however short the secret")
	flags.BoolVar(&d.check, "check", false, "read binary shares back before finishing (text shares always are)")
	cmd.MarkFlagDirname("output")
	cmd.MarkFlagsMutuallyExclusive("cards", "binary")
}

var errEmptySecret = usagef("the secret is empty: there is nothing to split")

// vet checks the flags, before anyone has typed a secret.
func (d *dealing) vet() error {
	flags := d.cmd.Flags()
	if !flags.Changed("shares") && len(d.names) > 0 {
		d.scheme.Holders = len(d.names)
	}
	if d.dir == "-" {
		d.dir = ""
	}
	switch {
	case d.scheme.Threshold == 0 && !flags.Changed("threshold"), d.scheme.Holders == 0 && !flags.Changed("shares"):
		return usagef("say how many shares to make and how many recover: add, for example, -k 3 -n 5")
	case d.scheme.Parts == 0:
		return usagef("a share cannot have 0 parts: use 2 to 8")
	case d.scheme.Validate() != nil:
		return usage(d.scheme.Validate())
	case len(d.names) > 0 && len(d.names) != d.scheme.Holders:
		return usagef("--holders has %s, but -n is %d: name every holder", termtext.Count(len(d.names), "name"), d.scheme.Holders)
	case slices.Contains(d.names, ""):
		return usagef("--holders has an empty name: put one comma between each two")
	case d.dir == "" && (d.cards || d.binary):
		return usagef("cards and binary shares are files: add -o DIR")
	}
	if info, err := os.Stat(d.dir); d.dir == "" {
		return nil
	} else if err != nil {
		return safefile.CheckFolder(d.dir)
	} else if !info.IsDir() {
		return fmt.Errorf("%s is a file, and -o takes a folder: choose another name", d.dir)
	}
	// Shares of two sets in one folder are an accident waiting to happen.
	for _, path := range slices.Concat(d.paths(textSuffix), d.paths(binarySuffix), d.paths(cardSuffix)) {
		if err := safefile.Vacant(path); err != nil {
			return err
		}
	}
	return safefile.CheckFolder(d.dir)
}

const (
	textSuffix   = ".txt"
	binarySuffix = ".sss"
	cardSuffix   = ".html"
)

func (d *dealing) name(i int) string {
	if len(d.names) == 0 {
		return ""
	}
	return d.names[i]
}

// paths returns a file name for each holder. They sort in holder order.
func (d *dealing) paths(suffix string) (paths []string) {
	for i := range d.scheme.Holders {
		words := strings.FieldsFunc(d.name(i), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !unicode.IsMark(r) })
		number := fmt.Sprintf("share-%0*d", len(fmt.Sprint(d.scheme.Holders)), i+1)
		base := fmt.Sprintf("%.50s", strings.Join(append([]string{number}, words...), "-"))
		paths = append(paths, filepath.Join(d.dir, base+suffix))
	}
	return paths
}

// deal splits the secret in src, whose size is 0 if unknown, and says how it went.
func (d *dealing) deal(ctx context.Context, src io.Reader, size int64) error {
	start, err := intake.ReadAtMost(src, shamir.MaxTextSecret+1)
	if err != nil {
		return fmt.Errorf("reading the secret: %w", err)
	}
	defer clear(start)
	var set shamir.Set
	suffix := textSuffix
	switch long := len(start) > shamir.MaxTextSecret; {
	case len(start) == 0:
		return errEmptySecret
	case !long && !d.binary:
		set, err = d.dealText(ctx, start)
	case d.dir == "":
		return usagef("the secret is over %s, the limit for text shares: add -o DIR, to write a binary share for each holder", termtext.Size(shamir.MaxTextSecret))
	case d.cards:
		return usage(errTooLongForCard(d.scheme))
	default:
		suffix = binarySuffix
		err = safefile.InFolder(d.dir, func() (err error) {
			set, err = d.dealBinary(ctx, io.MultiReader(bytes.NewReader(start), src), size)
			return err
		})
	}
	if err == nil {
		d.saySummary(set, suffix)
	}
	return err
}

func (d *dealing) dealText(ctx context.Context, secret []byte) (shamir.Set, error) {
	shares, err := d.scheme.Split(secret)
	if err != nil {
		return shamir.Set{}, err
	}
	defer shares.Clear()
	if d.dir != "" {
		return shares[0].Set(), d.writeText(ctx, secret, shares)
	}
	lines := make([][]byte, len(shares))
	defer clearAll(lines)
	for i, s := range shares {
		if lines[i], err = shareLine(s); err != nil {
			return shamir.Set{}, err
		}
	}
	if err := proveText(ctx, secret, lines); err != nil {
		return shamir.Set{}, err
	}
	return shares[0].Set(), output("").writeAll(ctx, slices.Concat(lines...))
}

// writeText writes a file for each holder, and a card if asked: all, or none.
func (d *dealing) writeText(ctx context.Context, secret []byte, shares shamir.Shares) error {
	paths, files := d.paths(textSuffix), make([][]byte, 0, 2*len(shares))
	defer func() { clearAll(files) }()
	for i, s := range shares {
		text, err := shareFile(s, d.name(i))
		if err != nil {
			return err
		}
		files = append(files, text)
	}
	if err := proveText(ctx, secret, files); err != nil {
		return err
	}
	for i := 0; d.cards && i < len(shares); i++ {
		page, err := cardPage(shares[i], d.name(i))
		if err != nil {
			return err
		}
		paths, files = append(paths, d.paths(cardSuffix)[i]), append(files, page)
	}
	return safefile.InFolder(d.dir, func() error { return safefile.WriteFiles(paths, files) })
}

func (d *dealing) dealBinary(ctx context.Context, src io.Reader, size int64) (shamir.Set, error) {
	collectEarly()
	var files []*safefile.File
	var dst []io.WriterAt
	for _, path := range d.paths(binarySuffix) {
		f, err := safefile.Create(path)
		if err != nil {
			return shamir.Set{}, err
		}
		defer f.Discard()
		files, dst = append(files, f), append(dst, f)
	}
	bar := newProgressBar()
	defer bar.erase()
	set, err := d.scheme.SplitStream(ctx, dst, src, func(p shamir.Progress) {
		p.Total = size
		bar.update(p)
	})
	if err == nil {
		err = safefile.Sync(files...)
	}
	if err == nil && d.check {
		err = proveBinary(ctx, files, set, bar)
	}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return set, err
	}
	return set, safefile.Commit(files...)
}
