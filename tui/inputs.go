package tui

import (
	"cmp"
	"context"
	"errors"

	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/screens"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/shamir"
)

// inputs returns a new session that reads through the caller's functions. The caller of this closes it.
func (r Recovery) inputs() screens.Inputs {
	reader := &callersReader{readText: r.ReadText, readPath: r.ReadPath}
	if reader.readText == nil {
		reader.readText = shamir.Parse
	}
	if r.Prompts != nil {
		r.Prompts(reader.passphrase, reader.needKey)
	}
	s := new(session.Session)
	s.Reader.Instead = reader.read
	return screens.Inputs{Session: s, Files: r.ReadPath != nil, Ring: &reader.ring, AddKey: r.AddKey}
}

// A callersReader joins the functions of a [Recovery] to the screens.
type callersReader struct {
	readText func(name string, text []byte) ([]shamir.Contribution, error)
	readPath func(ctx context.Context, path string) ([]shamir.Contribution, error)

	// The ring has no keys. The screens give it the user, whom it is only here to reach.
	ring keys.Ring

	// These are about the present reading.
	answered string // the last question that got an answer
	needsKey string // the first file that no key opened
}

func (r *callersReader) read(ctx context.Context, in session.Input) (*session.Reading, error) {
	r.answered = ""
	r.needsKey = ""
	var found []shamir.Contribution
	var err error
	if in.IsPath {
		found, err = r.readPath(ctx, in.Name)
	} else {
		found, err = r.readText(in.Name, in.Text)
	}
	return &session.Reading{Contributions: found, NeedsKey: r.needsKey}, err
}

// passphrase waits for the user's answer, which is empty if they give none.
func (r *callersReader) passphrase(question string) ([]byte, error) {
	user := r.ring.User
	if user.Ask == nil {
		return nil, errors.New("nothing is being read")
	}
	if question == r.answered {
		user.Say("That is not its passphrase.")
	}
	answer, err := user.Ask(keys.Question{Text: question})
	if len(answer) > 0 {
		r.answered = question
	}
	if errors.Is(err, keys.ErrSkipped) {
		return nil, nil
	}
	return answer, err
}

func (r *callersReader) needKey(name string) { r.needsKey = cmp.Or(r.needsKey, name) }
