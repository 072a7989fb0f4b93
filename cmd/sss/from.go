package main

import (
	"bytes"
	"context"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sss/sss/internal/interop"
	"github.com/sss/sss/internal/prompt"
	"github.com/sss/sss/shamir"
)

// otherTool is the flags that name another tool's shares, and the shares once read.
type otherTool struct {
	cmd   *cobra.Command
	name  string
	k     int
	kFlag string // the name of the flag that sets k

	pile      interop.Pile
	threshold interop.Threshold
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

// vet checks the flags, before anyone has typed a key.
func (t *otherTool) vet(paths []string) error {
	switch name := strings.ToLower(t.name); {
	case !t.changed("from"):
		return usagef("%s goes with --from: the shares of sss carry their own threshold", t.kOption())
	case name == "vault" || name == "openbao":
		t.pile.Format = interop.Vault
	case name == "gfshare":
		t.pile.Format = interop.GFShare
	default:
		return usagef("--from takes vault (also for OpenBao) or gfshare; for the shares of sss, leave it out")
	}
	for _, flag := range []string{"expect", "key", "budget", "tui", "plain"} {
		if t.changed(flag) {
			return usagef("--%s is for the shares of sss, and does not go with --from: leave it out", flag)
		}
	}
	switch {
	case t.changed(t.kFlag) && (t.k < 2 || t.k > shamir.MaxHolders):
		return usagef("%s is how many %ss recover the secret: use 2 to %d", t.kOption(), t.pile.Format.Noun(), shamir.MaxHolders)
	case t.pile.Format == interop.GFShare && (len(paths) == 0 || slices.Contains(paths, "-")):
		return usagef("gfshare keeps a share's number in its file's name, so standard input will not do: name the files, or their folder")
	case slices.ContainsFunc(paths, isKeyArgument):
		return usagef("a key must not be an argument, where other users and the shell's history can see it: " +
			"put it in a file, pipe it in, or run the command with no input to be asked for it")
	}
	return nil
}

// isKeyArgument reports whether an argument is a key, and so must not be echoed as
// the name of a missing file. Where keys are expected, it need not allow for plain
// names as secretIn does.
func isKeyArgument(arg string) bool {
	_, err := os.Lstat(arg)
	return err != nil && interop.HoldsVaultKey([]byte(arg))
}

// gather reads the shares and settles their threshold. If nothing gives that, it
// assumes the fallback, unless that is 0. Defer close before calling it.
func (t *otherTool) gather(ctx context.Context, paths []string, fallback int) error {
	if err := t.vet(paths); err != nil {
		return err
	}
	t.bar = newProgressBar()
	t.pile.Progress = t.bar.update
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	for _, path := range paths {
		var err error
		switch {
		case path != "-":
			err = t.pile.AddPath(ctx, path)
		case prompt.IsTerminal(os.Stdin):
			var text []byte
			if text, err = askLines(ctx); err == nil {
				err = t.pile.AddText(ctx, "stdin", bytes.NewReader(text))
				clear(text)
			}
		default:
			err = t.pile.AddText(ctx, "stdin", os.Stdin)
		}
		if err != nil {
			return err
		}
	}
	return t.settleThreshold(fallback)
}

func (t *otherTool) settleThreshold(fallback int) error {
	switch stated := t.pile.Stated(); {
	case t.changed(t.kFlag):
		t.threshold = interop.Threshold{K: t.k, Origin: interop.Given}
		if i := slices.IndexFunc(stated, func(k int) bool { return k != t.k }); i >= 0 {
			say("the input says that the threshold is %d, but %s says %d", stated[i], t.kOption(), t.k)
		}
	case len(stated) > 1:
		return usagef("the input gives the threshold as both %d and %d: give the keys of one set, or add %s K", stated[0], stated[1], t.kOption())
	case len(stated) == 1 && stated[0] == 1:
		return usagef("the input says that the threshold is 1: such a key is not a share, but the secret itself")
	case len(stated) == 1:
		t.threshold = interop.Threshold{K: stated[0], Origin: interop.Stated}
		say("the threshold is %d, as the input says", stated[0])
	case fallback > 0:
		t.threshold = interop.Threshold{K: fallback, Origin: interop.Assumed}
		say("assuming that the old threshold is %d, like the new one; if it is not, add %s K", fallback, t.kOption())
	case t.pile.Format == interop.Vault:
		return usagef("the keys do not say how many of them are needed: add %s K, the threshold that 'vault status' shows", t.kOption())
	default:
		return usagef("the shares do not say how many of them are needed: add %s K, the number that gfsplit got as -n (3 by default)", t.kOption())
	}
	return nil
}

func (t *otherTool) close() {
	if t.bar != nil {
		t.bar.erase()
	}
	t.pile.Close()
}
