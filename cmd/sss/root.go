package main

import (
	"context"
	"errors"
	"regexp"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sss/sss/cmd/sss/internal/vaulttext"
	"github.com/sss/sss/internal/prompt"
)

// version is set by the release script.
var version string

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

func rootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "sss",
		Short: "Shamir secret sharing that survives cheaters",
		Long: `sss splits a secret into shares, recovers it even when some holders lie, and
names the liars. To recover, holders need only send a trace: the first part of
their share.

Secrets and shares come from files, standard input or a hidden prompt, never
from arguments. Data goes to standard output, and messages to standard error.

Exit codes: 0 done, also when liars were corrected; 1 not recovered, or an I/O
error; 2 wrong usage; 3 (verify) recoverable, but not all is well.`,
		Example: `  sss split                                   # be guided
  sss split -k 3 -n 5 -o shares key.txt       # five files, any three recover
  sss recover                                 # be guided
  sss recover -o key.txt shares`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	group := func(id, title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: id, Title: title})
		for _, cmd := range commands {
			cmd.GroupID = id
			root.AddCommand(cmd)
		}
	}
	group("use", "Split and recover:", splitCommand(), traceCommand(), recoverCommand(), verifyCommand(), inspectCommand())
	group("keep", "Look after a set:", requestCommand(), reissueCommand(), reshareCommand(), cardCommand())
	group("study", "Plan and rehearse:", append(studyCommands(), forgeCommand())...)
	return root
}

var (
	shareInArgument = regexp.MustCompile(`(?i)sss1[ -]?p([ -]?[a-z0-9]){60}`)
	flagName        = regexp.MustCompile(`^(--[a-z-]+=|-[a-z]=?)`)
)

// secretIn says what an argument seems to hold that no error may quote, if anything.
func secretIn(arg string) string {
	if prompt.Unknown(arg) == "" {
		return ""
	}
	switch text := []byte(prompt.Unknown(flagName.ReplaceAllString(arg, ""))); {
	case shareInArgument.Match(text):
		return "a share"
	case vaulttext.Resembles(text):
		return "a token or a key"
	case prompt.MayBeShare(text):
		return "a part of a share"
	}
	return ""
}

func execute(ctx context.Context, args []string) error {
	// Before anything can quote it in an error.
	for i, arg := range args {
		if what := secretIn(arg); what != "" {
			return usagef("%s must not be an argument, where other users and the shell's history can see it: "+
				"put it in a file, pipe it in, or run the command with no input to be asked for it%s"+
				"If argument %d is meant as a file, there is none of that name, and a new one needs a plainer name.", what, newline, i+1)
		}
	}
	root, started := rootCommand(), false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !started {
		lines := strings.FieldsFunc(strings.ReplaceAll(err.Error(), "\t", "  "), func(r rune) bool { return r == '\n' })
		return usagef("%s%sRun '%s --help' for usage.", strings.Join(lines, newline), newline, cmd.CommandPath())
	}
	return err
}
