package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/handout"
)

type lockOptions struct {
	with string
	out  output
}

func lockCommand() *cobra.Command {
	var o lockOptions
	cmd := &cobra.Command{
		Use:   "lock --with LOCK-KEY -o OUT.age PATH...",
		Short: "Lock a new edition of the contents, which the old shares open",
		Long: `Pack files and folders as a zip, and encrypt that to the lock key which
'sss split --new-key' wrote. It takes no share and no holder: the shares that
were dealt then open this edition too, with 'sss recover --unlock OUT.age'.

Compare the code that it shows with the one that you wrote down. A lock key that
somebody has swapped would lock your files for them.`,
		Example: `  sss lock --with lock-key.txt -o papers-2031.age will.pdf accounts`,
		RunE:    func(cmd *cobra.Command, args []string) error { return o.run(cmd.Context(), args) },
	}
	cmd.Flags().StringVar(&o.with, "with", "", "the set's lock key is in this `FILE`")
	cmd.Flags().StringVarP((*string)(&o.out), "output", "o", "", "write the edition to this new `OUT.age`")
	return cmd
}

func (o *lockOptions) run(ctx context.Context, paths []string) error {
	switch {
	case o.with == "":
		return usagef("say which set this is for: add --with and the file that split --new-key wrote")
	case o.out.isStream():
		return usagef("add -o and the name of a new file, such as papers.age")
	case len(paths) == 0:
		return usagef("name the files and folders to lock")
	}
	key, err := handout.ReadLockKey(ctx, o.with)
	if err != nil {
		return err
	}

	collectEarly()
	bar := newProgressBar()
	request := handout.EditionRequest{Key: key, Paths: paths, Into: string(o.out), Progress: bar.update}
	made, err := request.Write(ctx)
	bar.erase()
	if err != nil {
		return err
	}
	sayAll(advice.EditionMade(made))
	return nil
}
