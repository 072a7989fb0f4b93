package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/enc/bip39"
	"github.com/sss/sss/internal/sys/blocking"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/term/prompt"
	"github.com/sss/sss/internal/term/shelltext"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

type splitOptions struct {
	dealing
	plain, phrase bool
}

func splitCommand() *cobra.Command {
	var o splitOptions
	cmd := &cobra.Command{
		Use:   "split -k K -n N [FILE|FOLDER]",
		Short: "Split a secret into shares",
		Long: `Split a secret into N shares, any K of which recover it. The secret is FILE or
standard input, byte for byte, or is asked for at a terminal. With no -k and -n,
split guides you.

A secret of up to 64 KiB gives text shares: a line for each holder on standard
output, or with -o a file for each. A longer one gives binary shares, and needs -o.
With --bip39 or --lock, every share has 160 characters and fits a card.`,
		Example: `  sss split
  printf 'correct horse' | sss split -k 3 -n 7 > shares
  sss split -k 2 --holders home,bank,lawyer -o shares --cards --bip39
  sss split -k 3 -n 5 -o shares --lock photos.age --check photos`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd.Context(), append(args, "-")[0]) },
	}
	o.addFlags(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&o.phrase, "bip39", false, "the secret is a wallet phrase of 12 to 24 English words")
	flags.StringVar(&o.Lock, "lock", "", "encrypt the file or folder into this new `OUT.age`, and split its key")
	flags.BoolVar(&o.plain, "plain", false, "be guided line by line, as for a screen reader")
	cmd.MarkFlagsMutuallyExclusive("bip39", "lock", "binary")
	return cmd
}

func (o *splitOptions) run(ctx context.Context, path string) error {
	flags, atTerminal := o.cmd.Flags(), prompt.IsTerminal(os.Stdin)
	if flags.Changed("lock") && output(o.Lock).isStream() {
		return usagef("--lock takes the name of a new file, such as backup.age")
	} else if o.Lock != "" && path == "-" && atTerminal {
		return usagef("--lock is for a file or a folder: name it, or pipe it in")
	} else if err := o.readRecipients(ctx); err != nil {
		return err
	}
	if atTerminal && !flags.Changed("threshold") && !flags.Changed("shares") {
		return o.guide(ctx, path)
	} else if err := o.vet(); err != nil {
		return err
	}
	return o.split(ctx, path)
}

func (o *splitOptions) split(ctx context.Context, path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() && o.Lock != "" && path != "-" {
		return o.dealWith(ctx, shamir.LockedFile, func() (handout.Result, error) { return o.LockFolder(ctx, path) })
	} else if path == "-" && prompt.IsTerminal(os.Stdin) {
		ask := askSecret
		if o.phrase {
			ask = askPhrase
		}
		secret, err := ask(ctx)
		if err != nil {
			return err
		}
		defer clear(secret)
		return o.splitFrom(ctx, bytes.NewReader(secret), int64(len(secret)))
	}
	f, err := openSecret(ctx, path)
	if err != nil {
		return err
	}
	defer f.Close()
	src, err := secretReader(ctx, f, path)
	if err != nil {
		return err
	}
	if _, size, ok := infile.Extent(f); ok {
		return o.splitFrom(ctx, src, size)
	}
	var piped shelltext.Watcher
	defer piped.Clear()
	if err := o.splitFrom(ctx, io.TeeReader(src, &piped), 0); err != nil || o.phrase {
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

// splitFrom deals the secret in src, whose size is 0 if unknown, as the flags say.
func (o *splitOptions) splitFrom(ctx context.Context, src io.Reader, size int64) error {
	if o.Lock != "" {
		return o.dealWith(ctx, shamir.LockedFile, func() (handout.Result, error) { return o.LockFile(ctx, src, size) })
	}
	const longestPhrase = 4096
	start, err := infile.ReadAtMost(src, longestPhrase)
	if err != nil {
		return fmt.Errorf("reading the secret: %w", err)
	}
	defer clear(start)
	if o.phrase && len(start) == longestPhrase {
		return errors.New("that is too long for a wallet phrase: give just its words")
	} else if o.phrase {
		return o.dealWith(ctx, shamir.WalletPhrase, func() (handout.Result, error) { return o.DealPhrase(ctx, start) })
	} else if len(start) < longestPhrase {
		src = bytes.NewReader(nil) // a terminal or a pipe is not asked again after its end
	}
	if err = o.deal(ctx, io.MultiReader(bytes.NewReader(start), src), size); err == nil && bip39.IsPhrase(start) {
		say("The secret is a wallet phrase, and was split byte for byte. With --bip39, its shares would have 160 characters.")
	}
	return err
}

// secretReader reads what openSecret opened. A file must not change while it is read, and the wait
// for a pipe ends with ctx.
func secretReader(ctx context.Context, f *os.File, path string) (io.Reader, error) {
	if blocking.IsPipe(f) {
		return blocking.Reader(ctx, f), nil
	}
	if path == "-" {
		path = ""
	}
	watched, err := lock.Watch(f, path)
	if err != nil {
		return nil, err
	}
	if _, _, sized := infile.Extent(f); !sized {
		return blocking.Reader(ctx, watched), nil // some files of the kernel wait like a pipe
	}
	return watched, nil
}

// openSecret opens the file to be split, or standard input for "-".
func openSecret(ctx context.Context, path string) (*os.File, error) {
	if path == "-" {
		return os.Stdin, nil
	}
	f, err := infile.Open(ctx, path)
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
		return nil, usagef("%s is a folder: add --lock OUT.age, or pack it first, as in 'tar c FOLDER | sss split ...'", path)
	}
	return f, nil
}
