package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/term/prompt"
	"github.com/sss/sss/internal/term/termtext"
)

// replaceKit rebuilds a holder's kit in a folder, or their share and card if this program has no recovery
// page, and returns what to tell the user. It may ask at the terminal, so no screen may be showing.
func replaceKit(ctx context.Context, holder int, folder string, view *session.View) ([]string, error) {
	request := handout.RebuildRequest{Folder: folder, RecoveryPage: builtPage()}
	request.Holder = holder
	request.Kit = request.RecoveryPage != nil
	return rebuild(ctx, request, view)
}

func rebuild(ctx context.Context, request handout.RebuildRequest, view *session.View) ([]string, error) {
	request.Choose = labelChooser(ctx)
	return view.Rebuild(ctx, request)
}

func givenLabels(flags *pflag.FlagSet) handout.Given {
	return handout.Given{
		Title:     flags.Changed("title"),
		Note:      flags.Changed("note"),
		Anonymous: flags.Changed("anonymous"),
	}
}

// labelChooser returns nil unless there is a user to ask.
func labelChooser(ctx context.Context) handout.Chooser {
	if !prompt.IsTerminal(os.Stdin) {
		return nil
	}
	return func(dispute *handout.Dispute) (int, error) {
		tty, err := prompt.Open()
		if err != nil {
			return 0, err
		}
		defer tty.Close()
		return askWhichClaim(ctx, tty, dispute)
	}
}

// askWhichClaim has no default, since the first claim may be the liar's.
func askWhichClaim(ctx context.Context, tty *prompt.Terminal, dispute *handout.Dispute) (int, error) {
	fmt.Fprintf(tty, "The kits and cards disagree on %s. Any holder can change their own.\n", dispute.Subject)
	options := dispute.Options()
	for i, option := range options {
		fmt.Fprintf(tty, "  %d. %s\n", i+1, termtext.Escape(option))
	}
	for {
		answer, err := tty.Visible(ctx, fmt.Sprintf("Which is right? (1 to %d): ", len(options)), nil)
		if err == io.EOF {
			return 0, fmt.Errorf("nothing was written, since %w", dispute)
		}
		if err != nil {
			return 0, err
		}
		number, err := strconv.Atoi(strings.TrimSpace(string(answer)))
		if err == nil && number >= 1 && number <= len(options) {
			return number - 1, nil
		}
	}
}

// flagsOfLabels say how each label is set on the command line.
var flagsOfLabels = map[handout.Label]string{
	handout.TitleLabel:     "--title TEXT",
	handout.NoteLabel:      "--note TEXT",
	handout.OwnNameLabel:   "--name NAME",
	handout.OtherNameLabel: "--holders NAMES",
	handout.NamingLabel:    "--anonymous or --anonymous=false",
}

// asUsageOfLabels is asUsage for an error that may be a dispute.
func asUsageOfLabels(err error) error {
	dispute, isDispute := errors.AsType[*handout.Dispute](err)
	if !isDispute {
		return asUsage(err)
	}
	refusal := usagef("%v: say what is right with %s. They have:", dispute, flagsOfLabels[dispute.Label])
	return followedBy(refusal, dispute.Options()...)
}
