package main

import (
	"bytes"
	"context"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/foreign"
	"github.com/sss/sss/internal/term/prompt"
	"github.com/sss/sss/shamir"
)

// otherTool is the flags that name another tool's shares, and the shares once read.
type otherTool struct {
	cmd   *cobra.Command
	name  string
	k     int
	kFlag string // the name of the flag that sets k

	input     foreign.Input
	threshold foreign.Threshold
	bar       *progressBar
}

// addFlags adds --from and a flag for its threshold, which is -k if the command has
// no other use for that.
func (t *otherTool) addFlags(cmd *cobra.Command, ownsK bool) {
	t.cmd = cmd
	flags := cmd.Flags()
	flags.StringVar(&t.name, "from", "", "take the shares of another `TOOL`: vault (also for OpenBao) or gfshare")
	if t.kFlag = "threshold"; ownsK {
		flags.IntVarP(&t.k, t.kFlag, "k", 0, "with --from, any `K` shares recover the secret (default: as Vault's output says)")
	} else {
		t.kFlag = "from-threshold"
		flags.IntVar(&t.k, t.kFlag, 0, "with --from, the old threshold `K` (default: as Vault's output says, or else -k)")
	}
	cmd.RegisterFlagCompletionFunc("from", cobra.FixedCompletions([]cobra.Completion{
		cobra.CompletionWithDesc("vault", "unseal or recovery keys of Vault or OpenBao"),
		cobra.CompletionWithDesc("gfshare", "files made by gfsplit"),
	}, cobra.ShellCompDirectiveNoFileComp))
}

func (t *otherTool) given() bool { return t.changed("from") || t.changed(t.kFlag) }

func (t *otherTool) changed(flag string) bool { return t.cmd.Flags().Changed(flag) }

// kOption returns the threshold's flag as people type it.
func (t *otherTool) kOption() string {
	if t.kFlag == "threshold" {
		return "-k"
	}
	return "--" + t.kFlag
}

// checkFlags runs before any input is read, so that nobody types keys in vain.
func (t *otherTool) checkFlags(paths []string) error {
	if !t.changed("from") {
		return usagef("%s goes with --from: the shares of sss carry their own threshold", t.kOption())
	} else if t.input.Tool = foreign.Lookup(t.name); t.input.Tool == nil {
		return usagef("--from takes vault (also for OpenBao) or gfshare; for the shares of sss, leave it out")
	}
	for _, flag := range []string{"expect", "key", "identity", "budget", "unlock", "tui", "plain"} {
		if t.changed(flag) {
			return usagef("--%s is for the shares of sss, and does not go with --from: leave it out", flag)
		}
	}
	switch info := t.input.Tool.Info(); {
	case t.changed(t.kFlag) && (t.k < 2 || t.k > shamir.MaxHolders):
		return usagef("%s is how many %ss recover the secret: use 2 to %d", t.kOption(), info.Noun, shamir.MaxHolders)
	case info.XInName && (len(paths) == 0 || slices.Contains(paths, "-")):
		return usagef("%s keeps a share's number in its file's name, so standard input will not do: name the files, or their folder", info.Name)
	case slices.ContainsFunc(paths, isKeyArgument):
		return usagef("a key must not be an argument, where other users and the shell's history can see it: " +
			"put it in a file, pipe it in, or run the command with no input to be asked for it")
	}
	return nil
}

// isKeyArgument reports whether an argument is a key, and so must not be echoed as
// the name of a missing file. It is stricter than secretIn, since keys are expected here.
func isKeyArgument(arg string) bool {
	_, err := os.Lstat(arg)
	return err != nil && foreign.HoldsVaultKey([]byte(arg))
}

// gather reads the shares and chooses their threshold, as
// [foreign.Input.ChooseThreshold] does. Defer close before calling it.
func (t *otherTool) gather(ctx context.Context, paths []string, fallback int) error {
	if err := t.checkFlags(paths); err != nil {
		return err
	}
	t.bar = newProgressBar()
	t.input.Progress = t.bar.update
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	for _, path := range paths {
		var err error
		switch {
		case path != "-":
			err = t.input.AddPath(ctx, path)
		case prompt.IsTerminal(os.Stdin):
			var text []byte
			if text, err = askLines(ctx); err == nil {
				err = t.input.AddText(ctx, "stdin", bytes.NewReader(text))
				clear(text)
			}
		default:
			err = t.input.AddText(ctx, "stdin", os.Stdin)
		}
		if err != nil {
			return err
		}
	}
	threshold, notes, err := t.input.ChooseThreshold(t.kOption(), t.k, fallback)
	if err != nil {
		return usagef("%w", err)
	}
	t.threshold = threshold
	sayAll(notes)
	return nil
}

func (t *otherTool) close() {
	if t.bar != nil {
		t.bar.erase()
	}
	t.input.Close()
}
