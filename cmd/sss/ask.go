package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sss/sss/internal/intake"
	"github.com/sss/sss/internal/keys"
	"github.com/sss/sss/internal/prompt"
	"github.com/sss/sss/internal/termtext"
	"github.com/spf13/cobra"
)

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

// terminalUser asks at the controlling terminal, whatever standard input is.
func terminalUser(ctx context.Context) keys.User {
	return keys.User{
		Say: func(text string) { say("%s", text) },
		Ask: func(question string) ([]byte, error) {
			tty, err := prompt.Open()
			if err != nil {
				return nil, errors.New("there is no terminal to ask for a passphrase at")
			}
			defer tty.Close()
			return tty.Hidden(ctx, termtext.Escape(question)+": ")
		},
	}
}

func addRecipientsFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "recipients", "", "encrypt each share with age, to the key after its holder's name on a line of `FILE`")
}

func readHolders(ctx context.Context, path string) ([]keys.Holder, error) {
	text, err := intake.ReadSmall(ctx, path)
	defer clear(text)
	if err != nil {
		return nil, fmt.Errorf("--recipients: %w", err)
	}
	holders, err := keys.ParseHolders(text, terminalUser(ctx))
	if err != nil {
		return nil, usagef("--recipients %s: %w", path, err)
	}
	return holders, nil
}
