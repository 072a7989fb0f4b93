package tui

import (
	"bytes"
	"cmp"
	"context"
	"errors"
)

// prompts stands between a reading and the user. A reading never waits for an answer: it
// fails, its question is put, and it is run again.
type prompts struct {
	answers map[string][]byte // empty if the user gave none
	// Of the present run:
	given             map[string]bool
	question, keyless string
}

func (p *prompts) passphrase(question string) ([]byte, error) {
	if answer, ok := p.answers[question]; ok && (!p.given[question] || len(answer) == 0) {
		p.given[question] = true
		return bytes.Clone(answer), nil
	}
	p.question = cmp.Or(p.question, question)
	return nil, errors.New("none was given")
}

func (p *prompts) needKey(name string) { p.keyless = cmp.Or(p.keyless, name) }

func (p *prompts) forget() {
	for _, answer := range p.answers {
		clear(answer)
	}
	p.answers = nil
}

// attempt runs a reading, as often as it takes to get the passphrases and keys that it needs.
func (c *collecting) attempt(work func(context.Context) (then func())) {
	c.start("reading", true, func(ctx context.Context) func() {
		c.asked.given, c.asked.question, c.asked.keyless = map[string]bool{}, "", ""
		then := work(ctx)
		done := func() { c.asked.forget(); c.at = c.main; then() }
		return func() {
			switch again := func() { c.attempt(work) }; {
			case c.asked.question != "":
				c.askPassphrase(c.asked.question, again)
			case c.asked.keyless != "" && c.AddKey != nil:
				c.askKey(c.asked.keyless, again, done)
			default:
				done()
			}
		}
	})
}

func (c *collecting) askPassphrase(question string, again func()) {
	f := c.newField(secretField, "Passphrase")
	if c.asked.given[question] {
		c.note(bad, "That is not its passphrase.")
	}
	answer := func() {
		if c.asked.answers == nil {
			c.asked.answers = map[string][]byte{}
		}
		clear(c.asked.answers[question])
		c.asked.answers[question] = bytes.Clone(f.Text)
		f.reset()
		again()
	}
	c.at = func() screen {
		return screen{name: "passphrase", step: min(1, len(c.steps)), heading: "A passphrase is needed", next: question + ".", field: f,
			enter: action{help: "go on", do: answer}, back: func() { f.reset(); answer() }}
	}
}

func (c *collecting) askKey(name string, again, skip func()) {
	f := c.newField(pathField, "Key file")
	c.at = func() screen {
		sc := screen{
			name: "key", step: min(1, len(c.steps)), heading: "A key is needed", back: skip,
			body: []line{linef(normal, "%s is encrypted to its holder's own key.", name)},
			next: "Give the file of that private key, or go back to do without this share.", hint: "It is an age identity, or an SSH key such as ~/.ssh/id_ed25519.",
		}
		return c.openScreen(sc, f, func(path string) {
			c.attempt(func(ctx context.Context) func() {
				if err := c.AddKey(ctx, path); err != nil {
					return func() { c.failed("That key cannot be used", err); c.askKey(name, again, skip) }
				}
				return again
			})
		})
	}
}
