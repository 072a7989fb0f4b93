package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/sys/outfile"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

// An unlocking is the value of --unlock, and the file once it is open.
type unlocking struct {
	cmd  *cobra.Command
	path string
	file *os.File
	data *io.SectionReader
}

func (u *unlocking) addFlag(cmd *cobra.Command, help string) {
	u.cmd = cmd
	cmd.Flags().StringVar(&u.path, "unlock", "", help)
}

// given holds even for an empty value, which must not show the passphrase instead.
func (u *unlocking) given() bool { return u.cmd.Flags().Changed("unlock") }

// open fails before anyone has typed a share. Defer close before calling it.
func (u *unlocking) open(ctx context.Context) error {
	if !u.given() {
		return nil
	}
	return u.openFile(ctx)
}

func (u *unlocking) openFile(ctx context.Context) (err error) {
	if u.file, err = infile.Open(ctx, u.path); err != nil {
		return fmt.Errorf("--unlock: %w", err)
	}
	at, size, ok := infile.Extent(u.file)
	if !ok {
		return fmt.Errorf("--unlock: %s is empty, or no ordinary file: give the .age file that split --lock wrote", u.path)
	}
	u.data = io.NewSectionReader(u.file, at, size)
	return nil
}

func (u *unlocking) close() { u.file.Close() }

// with calls use with the locked file, ready to be read.
func (u *unlocking) with(ctx context.Context, secret *shamir.Secret, bar *progressBar, use func(*lock.File) error) error {
	f, err := lock.Open(ctx, u.data, secret)
	if err != nil {
		return fmt.Errorf("%w; leave out --unlock", err)
	}
	defer f.Clear()
	defer bar.erase()
	f.Progress = bar.update
	if err := use(f); err != nil {
		return fmt.Errorf("%s was not unlocked: %w", u.path, err)
	}
	return nil
}

// write sends the contents out, once the digest matches.
func (u *unlocking) write(ctx context.Context, secret *shamir.Secret, bar *progressBar, out output) error {
	return u.with(ctx, secret, bar, func(f *lock.File) error {
		if out.isStream() {
			return out.writeSecret(ctx, u.data.Size(), func(w io.Writer) error { return f.Stream(ctx, w) })
		}
		return outfile.WriteNew(ctx, string(out), func(hidden io.Writer) error { return f.Draft(ctx, hidden) })
	})
}
