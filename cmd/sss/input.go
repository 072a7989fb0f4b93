package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/blocking"
	"github.com/sss/sss/internal/intake"
	"github.com/sss/sss/internal/prompt"
	"github.com/sss/sss/internal/seal"
	"github.com/sss/sss/shamir"
)

// load reads contributions from files and folders. No path, or "-", stands for
// standard input, and at a terminal for a hidden prompt.
func load(ctx context.Context, in *intake.Intake, paths []string) (all []shamir.Contribution, err error) {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	for _, path := range paths {
		var found []shamir.Contribution
		switch {
		case path != "-":
			found, err = in.Path(ctx, path)
		case prompt.IsTerminal(os.Stdin):
			var text []byte
			if text, err = askLines(ctx); err == nil {
				found, err = in.Bytes("stdin", text)
				clear(text)
			}
		default:
			found, err = in.File(ctx, "stdin", os.Stdin)
		}
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}

// askLines reads hidden lines at the terminal, up to Ctrl-D or two empty ones. A
// single empty line may be in the middle of a paste.
func askLines(ctx context.Context) ([]byte, error) {
	tty, err := prompt.Open()
	if err != nil {
		return nil, err
	}
	defer tty.Close()
	defer tty.Drain()
	fmt.Fprintln(tty, "Type or paste shares; they stay hidden. End with Ctrl-D, or two empty lines.")
	text := make([]byte, 0, 4*prompt.MaxLine)
	for n, empty := 1, 0; empty < 2; n++ {
		line, err := tty.Hidden(ctx, fmt.Sprintf("line %d: ", n))
		if err == io.EOF {
			break
		}
		if err == nil && len(text)+len(line) >= cap(text) {
			err = errors.New("that is too much for a prompt: put it in a file")
		}
		if err != nil {
			clear(text)
			clear(line)
			return nil, err
		}
		if empty++; len(line) > 0 {
			empty = 0
		}
		text = append(append(text, line...), '\n')
		clear(line)
	}
	return text, nil
}

// readSmall returns a file that should be short, such as a key or a request.
func readSmall(ctx context.Context, path string) ([]byte, error) {
	f, err := blocking.Do(ctx, func() (*os.File, error) { return os.Open(path) })
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return intake.ReadAtMost(blocking.Reader(ctx, f), 1<<20)
}

// keyFiles is the value of --key.
type keyFiles []string

func (k *keyFiles) addFlag(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar((*[]string)(k), "key", nil, "open sealed replies with this `FILE` from 'sss request'")
}

// load gives the keys to in.
func (k keyFiles) load(ctx context.Context, in *intake.Intake) error {
	for _, path := range k {
		text, err := readSmall(ctx, path)
		if err != nil {
			return fmt.Errorf("--key: %w", err)
		}
		key, err := seal.ParseKey(text)
		if clear(text); err != nil {
			return fmt.Errorf("--key %s: %w", path, err)
		}
		in.Keys = append(in.Keys, key)
	}
	return nil
}

// withShares is for commands that do something to each share. It calls use with all
// that are usable, after saying what was not. A file that cannot be read is an error.
func withShares(ctx context.Context, keys keyFiles, paths []string, use func([]shamir.Contribution) error) error {
	var in intake.Intake
	defer in.Close()
	if err := keys.load(ctx, &in); err != nil {
		return err
	}
	var c shamir.Collector
	defer c.Clear()
	found, err := load(ctx, &in, paths)
	if err == nil {
		err = c.Add(found...)
	}
	if err != nil {
		return err
	}
	found, skipped := c.Contributions()
	saySkipped(skipped)
	var usable []shamir.Contribution
	for _, e := range found {
		if errors.Is(e.Err, intake.ErrUnreadable) {
			return fmt.Errorf("%s: %w", e.Source, e.Err)
		}
		sayMends(e.Source, e.Mends)
		if e.Err != nil {
			say("%s: %v", e.Source, e.Err)
		}
		if !e.Share.IsZero() {
			usable = append(usable, e)
		}
	}
	if len(usable) == 0 {
		return errNoShare
	}
	return use(usable)
}

var errNoShare = errors.New("there is no readable share or trace in the input")
