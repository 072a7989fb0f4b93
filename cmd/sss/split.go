package main

import (
	"bytes"
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/blocking"
	"github.com/sss/sss/internal/intake"
	"github.com/sss/sss/internal/prompt"
	"github.com/sss/sss/internal/shelltext"
)

type splitOptions struct {
	dealing
	plain bool
}

func splitCommand() *cobra.Command {
	var o splitOptions
	cmd := &cobra.Command{
		Use:   "split -k K -n N [FILE]",
		Short: "Split a secret into shares",
		Long: `Split a secret into N shares, any K of which recover it. The secret is FILE or
standard input, byte for byte, or is asked for at a terminal. With no -k and -n,
split guides you.

A secret of up to 64 KiB gives text shares: a line for each holder on standard
output, or with -o a file for each. A longer one gives binary shares, and needs -o.`,
		Example: `  sss split
  printf 'correct horse' | sss split -k 3 -n 7 > shares
  sss split -k 2 --holders home,bank,lawyer -o shares --cards key.txt
  tar c photos | sss split -k 3 -n 5 -o shares --check`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd.Context(), append(args, "-")[0]) },
	}
	o.addFlags(cmd)
	cmd.Flags().BoolVar(&o.plain, "plain", false, "be guided line by line, as for a screen reader")
	return cmd
}

func (o *splitOptions) run(ctx context.Context, path string) error {
	if err := o.readRecipients(ctx); err != nil {
		return err
	}
	atTerminal := prompt.IsTerminal(os.Stdin)
	if flags := o.cmd.Flags(); atTerminal && !flags.Changed("threshold") && !flags.Changed("shares") {
		return o.guide(ctx, path)
	}
	if err := o.vet(); err != nil {
		return err
	}
	if path == "-" && atTerminal {
		secret, err := askSecret(ctx)
		if err != nil {
			return err
		}
		defer clear(secret)
		return o.deal(ctx, bytes.NewReader(secret), int64(len(secret)))
	}
	f, err := openSecret(ctx, path)
	if err != nil {
		return err
	}
	defer f.Close()
	if _, size, ok := intake.Extent(f); ok {
		return o.deal(ctx, f, size)
	}
	var piped shelltext.Watcher
	defer piped.Clear()
	if err := o.deal(ctx, io.TeeReader(blocking.Reader(ctx, f), &piped), 0); err != nil {
		return err
	}
	const advice = "as PowerShell makes it, and was split that way: if you did not mean that, split it again from the prompt or from a file"
	if piped.IsUTF16() {
		say("warning: the secret looks like UTF-16 text, %s", advice)
	} else if piped.EndsInCRLF() {
		say("warning: the secret ends in a Windows line break (CRLF), %s", advice)
	}
	return nil
}

// openSecret opens the file to be split, or standard input for "-".
func openSecret(ctx context.Context, path string) (*os.File, error) {
	if path == "-" {
		return os.Stdin, nil
	}
	f, err := intake.Open(ctx, path)
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		// What does not look like a path may be the secret itself.
		if strings.Contains(path, " ") || filepath.Ext(path) == "" && !filepath.IsAbs(path) {
			path = "the file to split"
		}
		return nil, fmt.Errorf("cannot open %s: %w (the argument names a file; to type the secret, leave it out)", path, pathErr.Err)
	} else if err != nil {
		return nil, err
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		f.Close()
		return nil, usagef("%s is a folder: pack it first, as in 'tar c FOLDER | sss split ...'", path)
	}
	return f, nil
}

func askSecret(ctx context.Context) ([]byte, error) {
	tty, err := prompt.Open()
	if err != nil {
		return nil, err
	}
	defer tty.Close()
	defer tty.Drain()
	secret, err := tty.Hidden(ctx, "Secret (hidden): ")
	if err == io.EOF || err == nil && len(secret) == 0 {
		return nil, errEmptySecret
	} else if err != nil {
		return nil, err
	}
	again, err := tty.Hidden(ctx, "Once more: ")
	defer clear(again)
	switch {
	case err != nil && err != io.EOF:
	case subtle.ConstantTimeCompare(secret, again) == 0:
		err = errors.New("the two entries differ, so nothing was split: try again, or give a secret of several lines as a file")
	case bytes.IndexByte(secret, 0x1b) >= 0:
		err = errors.New("an arrow or function key went into the secret, so nothing was split: type it again, using only Backspace to correct it")
	default:
		return secret, nil
	}
	clear(secret)
	return nil, err
}
