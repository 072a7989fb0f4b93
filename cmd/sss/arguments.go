package main

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/foreign/vaulttext"
	"github.com/sss/sss/internal/term/prompt"
)

var (
	shareInArgument = regexp.MustCompile(`(?i)sss1[ -]?[pz]([ -]?[a-z0-9]){60}`)
	isChallenge     = regexp.MustCompile(`(?i)^(--challenge=)?\s*` + session.ChallengePrefix + `v\d+-[^:]{0,100}$`)
	flagName        = regexp.MustCompile(`^(--[a-z-]+=|-[a-z]=?)`)

	// A key of 64 digits cannot be told from a SHA-256 sum, which may name an output.
	keyOrSum = regexp.MustCompile(`[[:alnum:]]{60,}`)
)

// secretIn says what an argument seems to hold that no error may quote, if anything.
func secretIn(arg string) string {
	if prompt.Unknown(arg) == "" || isChallenge.MatchString(arg) {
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

// keyIn is secretIn for an argument that names an input, where a file must exist.
func keyIn(arg string) string {
	if keyOrSum.MatchString(prompt.Unknown(arg)) {
		return "what looks like a key"
	}
	return ""
}

// refuseSecrets fails, without quoting it, on the first of some arguments in which
// find finds something. They are among all.
func refuseSecrets(some, all []string, find func(string) string) error {
	for _, arg := range some {
		if what := find(arg); what != "" {
			return usagef("%s must not be an argument, where other users and the shell's history can see it: "+
				"put it in a file, pipe it in, or run the command with no input to be asked for it%s"+
				"If argument %d is meant as a file, there is none of that name, and a new one needs a plainer name.", what, newline, slices.Index(all, arg)+1)
		}
	}
	return nil
}

// withoutKeys returns an error's text, less whatever it quotes of the arguments that
// may be a key.
func withoutKeys(text string, args []string) string {
	return keyOrSum.ReplaceAllStringFunc(text, func(word string) string {
		if strings.Contains(strings.Join(args, " "), word) {
			return "[not shown: it may be a key]"
		}
		return word
	})
}
