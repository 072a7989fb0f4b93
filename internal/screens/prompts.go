package screens

import (
	"cmp"
	"context"
	"errors"

	"github.com/sss/sss/internal/wrap/keys"
)

// prompts is what [Recovery.Prompts] is given. Its fields are about the present run of a reading.
type prompts struct {
	reader  *reader
	last    string // the last question that got an answer
	keyless string // the first file that no key opened
}

// passphrase waits for the user's answer, which is empty if they give none.
func (p *prompts) passphrase(question string) ([]byte, error) {
	user := p.reader.user
	if user.Ask == nil {
		return nil, errors.New("nothing is being read")
	}
	if question == p.last {
		user.Say("That is not its passphrase.")
	}
	answer, err := user.Ask(keys.Question{Text: question})
	if len(answer) > 0 {
		p.last = question
	}
	if errors.Is(err, keys.ErrSkipped) {
		return nil, nil
	}
	return answer, err
}

func (p *prompts) needKey(name string) { p.keyless = cmp.Or(p.keyless, name) }

// attempt runs a reading, and runs it again after each key that the user adds for it.
func (c *collecting) attempt(work func(context.Context) (then func())) {
	c.startReading(c.askingForKeys(work))
}

// askingForKeys returns work that ends by asking for a key, if a file needed one.
func (c *collecting) askingForKeys(work func(context.Context) (then func())) func(context.Context) func() {
	again := func() { c.continueReading(c.askingForKeys(work)) }
	return func(ctx context.Context) func() {
		c.asked.last, c.asked.keyless = "", ""
		then := work(ctx)
		done := func() {
			c.at = c.main
			then()
		}
		keyless := c.asked.keyless
		if keyless == "" || c.AddKey == nil || c.reader.skipping.Load() || ctx.Err() != nil {
			return done
		}
		return func() { c.askKey(keyless, again, done) }
	}
}

func (c *collecting) askKey(name string, again, skip func()) {
	f := c.newField(pathField, "Key file")
	add := func(path string) {
		c.continueReading(func(ctx context.Context) func() {
			err := c.AddKey(ctx, path)
			switch {
			case err == nil:
				return again
			case c.reader.skipping.Load():
				return skip
			}
			return func() {
				c.failed("That key cannot be used", err)
				c.askKey(name, again, skip)
			}
		})
	}
	c.at = func() screen {
		sc := screen{
			name: "key", step: min(1, len(c.steps)), heading: "A key is needed", back: skip,
			body:    []line{linef(normal, "%s is encrypted to its holder's own key.", name)},
			next:    "Give the file of that private key, or go back to do without this share.",
			hint:    "It is an age identity, or an SSH key such as ~/.ssh/id_ed25519.",
			actions: []action{skipAll.does(skip)},
		}
		return c.openScreen(sc, f, add)
	}
}
