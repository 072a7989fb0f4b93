package keys

import (
	"errors"
	"fmt"
	"sync"

	"filippo.io/age/plugin"

	"github.com/sss/sss/internal/sys/blocking"
)

// A conversation is what passes between the user and a plugin, during one run of it.
type conversation struct {
	user      User
	skippable bool              // an empty answer declines, and is not passed on
	known     map[string]string // answers to give, once each, without asking
	forbidden error             // unless nil, why the user must not be asked

	given    map[string]string // the last answer to each question
	asked    bool              // the user was asked
	repeated bool              // a known answer was given
	declined bool              // the user's last choice was no
	// refusal is why a question got no answer. age tells the plugin only that it failed, and
	// discards the error.
	refusal error

	mu   sync.Mutex // held during each callback
	over bool
}

// converse calls run, which starts a plugin. age has no way to stop one, so if the user stops the
// work, converse returns and the plugin is left to end by itself. It can no longer reach the user.
func converse[T any](c *conversation, run func(*plugin.ClientUI) (T, error)) (T, error) {
	c.given = map[string]string{}
	ui := &plugin.ClientUI{DisplayMessage: c.display, RequestValue: c.request, Confirm: c.confirm, WaitTimer: c.wait}
	ctx := c.user.context()
	result, err := blocking.Do(ctx, func() (T, error) { return run(ui) })

	c.mu.Lock() // this waits for an open prompt to restore the terminal
	defer c.mu.Unlock()
	c.over = true
	if ctx.Err() != nil {
		c.refusal = ctx.Err()
	}
	return result, err
}

var errOver = errors.New("the conversation is over")

func fromPlugin(name, text string) string { return fmt.Sprintf("age-plugin-%s: %s", name, text) }

func (c *conversation) display(name, message string) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.over {
		return errOver
	}
	c.user.Say(fromPlugin(name, message))
	return nil
}

func (c *conversation) wait(name string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.over {
		c.user.Waiting(fmt.Sprintf("waiting for age-plugin-%s: it may want a touch", name))
	}
}

// beginQuestion returns why the user is not to be asked, or else notes that they are.
func (c *conversation) beginQuestion() error {
	if c.refusal == nil {
		c.refusal = c.forbidden
	}
	if c.refusal == nil {
		c.asked = true
	}
	return c.refusal
}

// request hides even an answer that the plugin calls public: the user may expect to type a PIN.
func (c *conversation) request(name, question string, _ bool) (value string, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.over {
		return "", errOver
	}
	_, again := c.given[question]
	if known, ok := c.known[question]; ok && !again {
		c.given[question] = known
		c.repeated = true
		return known, nil
	}
	if err := c.beginQuestion(); err != nil {
		return "", err
	}
	value, c.refusal = c.askValue(fromPlugin(name, question))
	if c.refusal == nil {
		c.given[question] = value
	}
	return value, c.refusal
}

func (c *conversation) askValue(question string) (value string, err error) {
	var answer []byte
	if c.skippable {
		answer, err = c.user.askOrSkip(question)
	} else {
		answer, err = c.user.Ask(Question{Text: question})
	}
	defer clear(answer)
	return string(answer), err
}

func (c *conversation) confirm(name, question, yes, no string) (choseYes bool, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.over {
		return false, errOver
	}
	if err := c.beginQuestion(); err != nil {
		return false, err
	}
	choseYes, c.refusal = c.user.confirm(fromPlugin(name, question), yes, no)
	c.declined = !choseYes
	return choseYes, c.refusal
}
