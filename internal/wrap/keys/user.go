package keys

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/sss/sss/internal/core/format"
)

// A User is whoever can be told things, and asked for a passphrase or a PIN. No two of its
// functions are called at the same time. They must escape the text that they show.
type User struct {
	// Context, unless nil, ends when the user stops the work. Ask must then return.
	Context context.Context
	// Say shows a message.
	Say func(text string)
	// Waiting shows a message that is true only until the next one, or until the work ends.
	Waiting func(text string)
	// Ask hides the answer, which the caller clears. It fails if there is nobody to ask, and with
	// [ErrSkipped] if the user declines. After Ctrl-D, it declines further questions by itself.
	Ask func(Question) ([]byte, error)
}

// A Question is put to a [User].
type Question struct {
	Text string
	Hint string // how to answer it, or to skip it; may be empty
}

// ErrSkipped matches the error for a file that the user chose not to open.
var ErrSkipped = errors.New("you skipped it")

var errStopped = format.Errorf(context.Canceled, "you stopped the work")

const skipHint = "Enter skips this file, and Ctrl-D all such questions"

func (u User) context() context.Context {
	if u.Context == nil {
		return context.Background()
	}
	return u.Context
}

// askOrSkip asks a question that an empty answer declines.
func (u User) askOrSkip(text string) ([]byte, error) {
	answer, err := u.Ask(Question{Text: text, Hint: skipHint})
	if err == nil && len(answer) == 0 {
		return nil, ErrSkipped
	}
	return answer, err
}

// confirm asks until the user chooses one of two options. The label no may be empty.
func (u User) confirm(text, yes, no string) (bool, error) {
	hint := fmt.Sprintf("type y for %q, or n for %q", yes, no)
	if no == "" {
		hint = fmt.Sprintf("type y for %q, or n to decline", yes)
	}
	for {
		answer, err := u.Ask(Question{Text: text, Hint: hint})
		if err != nil {
			return false, err
		}
		choseYes, ok := parseChoice(string(answer), yes, no)
		clear(answer)
		if ok {
			return choseYes, nil
		}
		u.Say("that is neither answer: type y or n")
	}
}

// parseChoice reads the answer to a confirmation. A label counts before y, yes, n and no.
func parseChoice(answer, yes, no string) (choseYes, ok bool) {
	answer = strings.TrimSpace(answer)
	is := func(word string) bool { return strings.EqualFold(answer, strings.TrimSpace(word)) }
	switch {
	case answer == "":
		return false, false
	case is(no):
		return false, true
	case is(yes), is("y"), is("yes"):
		return true, true
	}
	return false, is("n") || is("no")
}

// unanswered returns why a file stays closed, given the error of a question.
func unanswered(err error) error {
	switch {
	case errors.Is(err, ErrSkipped):
		return ErrSkipped
	case errors.Is(err, context.Canceled):
		return errStopped
	}
	const advice = "run sss at a terminal, or decrypt it first, with age -d"
	return fmt.Errorf("needs a passphrase or a PIN, but %w: %s", err, advice)
}
