package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/term/prompt"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/shamir"
)

// An input is what all commands that read shares have in common: their flags, and the
// contributions that they have read.
type input struct {
	cmd        *cobra.Command
	expect     string
	keys       []string
	identities []string

	ring      keys.Ring
	intake    intake.Intake
	collector shamir.Collector
	found     []shamir.Contribution // all that the collector was given
	prepared  bool
}

func (in *input) addFlags(cmd *cobra.Command) {
	in.cmd = cmd
	flags := cmd.Flags()
	flags.StringVar(&in.expect, "expect", "", "count only this `FINGERPRINT|FILE`: the set's fingerprint, or a share or a manifest that you trust")
	flags.StringArrayVar(&in.keys, "key", nil, "open sealed replies with this `FILE` from 'sss request'")
	flags.StringArrayVarP(&in.identities, "identity", "i", nil, "open shares that age has encrypted with this `FILE`: an age identity or an SSH key")
}

// prepare reads what the flags name. Defer close before calling it.
func (in *input) prepare(ctx context.Context) error {
	if in.prepared {
		return nil
	}
	in.prepared = true
	collectEarly()
	for _, path := range in.keys {
		text, err := infile.ReadText(ctx, path)
		if err != nil {
			return fmt.Errorf("--key: %w", err)
		}
		err = in.intake.AddKey(text)
		if clear(text); err != nil {
			return fmt.Errorf("--key %s: %w", path, err)
		}
	}
	in.ring.User = terminalUser(ctx)
	in.intake.NewDecrypter = in.ring.ForFile
	for _, path := range in.identities {
		if err := in.addIdentity(ctx, path); err != nil {
			return cmp.Or(ctx.Err(), fmt.Errorf("--identity %s: %w", path, err))
		}
	}
	if !in.cmd.Flags().Changed("expect") { // even an empty value counts: an unset variable must not turn the check off
		return nil
	}
	var several intake.SeveralSetsError
	switch err := in.intake.Expect(ctx, &in.collector, in.expect); {
	case err == nil, errors.Is(err, context.Canceled):
		return err
	case errors.Is(err, intake.ErrNoSuchFile):
		return usagef("--expect takes a fingerprint, which is 32 hexadecimal digits, or the file of a share or a manifest, and this is neither")
	case errors.As(err, &several):
		return followedBy(usagef("--expect: %w", err), advice.Sets(several.Sets)...)
	default:
		return usagef("--expect: %w", err)
	}
}

func (in *input) addIdentity(ctx context.Context, path string) error {
	text, err := infile.ReadSmall(ctx, path)
	if err != nil {
		return infile.Cause(err)
	}
	defer clear(text)
	return in.ring.Add(path, text, func() []byte { public, _ := infile.ReadSmall(ctx, path+".pub"); return public })
}

func (in *input) close() {
	for _, c := range in.found {
		c.Clear()
	}
	in.collector.Clear()
	in.intake.Close()
	in.ring.Clear()
}

// load reads contributions from files and folders. No path, or "-", stands for
// standard input, and at a terminal for a hidden prompt.
func (in *input) load(ctx context.Context, paths []string) (all []shamir.Contribution, err error) {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	batch := in.intake.NewBatch()
	for _, path := range paths {
		switch {
		case path != "-":
			err = batch.AddPath(ctx, path)
		case prompt.IsTerminal(os.Stdin):
			var text []byte
			text, err = askLines(ctx)
			defer clear(text)
			batch.AddBytes("stdin", text)
		default:
			err = batch.AddFile(ctx, "stdin", os.Stdin)
		}
		if err != nil {
			return nil, err
		}
	}
	defer in.showReading()()
	return batch.Read(ctx)
}

// showReading has a bar name the file that is being read, until the returned function is called.
func (in *input) showReading() (stop func()) {
	bar := newProgressBar()
	if !bar.enabled {
		return func() {}
	}
	in.intake.Progress = bar.reading
	newDecrypter := in.intake.NewDecrypter
	if newDecrypter != nil {
		in.intake.NewDecrypter = func() func(string, []byte) ([]byte, error) {
			decrypt := newDecrypter()
			return func(name string, file []byte) ([]byte, error) {
				bar.erase() // since it may ask for a passphrase
				return decrypt(name, file)
			}
		}
	}
	return func() {
		bar.erase()
		in.intake.Progress = nil
		in.intake.NewDecrypter = newDecrypter
	}
}

// gather is prepare, and then gives the contributions to the collector.
func (in *input) gather(ctx context.Context, paths []string) error {
	if err := in.prepare(ctx); err != nil {
		return err
	}
	found, err := in.load(ctx, paths)
	if err != nil {
		return err
	}
	in.found = found
	return in.collector.Add(found...)
}

// withShares is for commands that do something to each share. It calls use with all
// that are usable, after saying what was not. A file that cannot be read is an error.
func (in *input) withShares(ctx context.Context, paths []string, use func([]shamir.Contribution) error) error {
	defer in.close()
	if err := in.gather(ctx, paths); err != nil {
		return err
	}
	found, skipped := in.collector.Contributions()
	sayFindings(advice.Skipped(skipped))
	var usable []shamir.Contribution
	for _, c := range found {
		if errors.Is(c.Err, intake.ErrUnreadable) {
			return fmt.Errorf("%s: %w", c.Source, c.Err)
		}
		if len(c.Mends) > 0 {
			sayFinding("%s was mended: %s", termtext.Name(c.Source), advice.Mends(c.Mends))
		}
		if c.Err != nil {
			sayFinding("%s: %v", termtext.Name(c.Source), c.Err)
		}
		if !c.Share.IsZero() && intake.Expects(&in.collector, c.Share.Set()) {
			usable = append(usable, c)
		} else if !c.Share.IsZero() {
			sayFinding("skipped %s: %s", termtext.Name(c.Source), advice.NotExpected)
		}
	}
	if len(usable) == 0 {
		return errNoShare
	}
	return use(usable)
}

var errNoShare = errors.New("there is no readable share or trace in the input")
