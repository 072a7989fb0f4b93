// Package mockplugin is an age plugin for tests, which the test binary runs as age-plugin-mock.
// It encrypts nothing: its stanza holds the file key as it is.
package mockplugin

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"filippo.io/age"
	"filippo.io/age/plugin"
)

// PIN is what the plugin accepts. It answers any other with the error WrongPIN.
const (
	PIN      = "493817"
	WrongPIN = "wrong PIN: 1 try remaining\x1b[2J"
)

// DirVariable names the environment variable that has the folder given to [Install].
const DirVariable = "AGE_PLUGIN_MOCK_DIR"

// A Key lists what the plugin does before it uses the key, with spaces between: "pin" asks for the
// PIN, "confirm" asks whether to go on, and "touch" waits for [Touch].
type Key string

// Identity returns the line of an identity file.
func (k Key) Identity() string { return plugin.EncodeIdentity("mock", []byte(k)) }

// Recipient returns the public key.
func (k Key) Recipient() string { return plugin.EncodeRecipient("mock", []byte(k)) }

// Wrap encrypts to the key without starting the plugin.
func (k Key) Wrap(fileKey []byte) ([]*age.Stanza, error) {
	return []*age.Stanza{{Type: "mock", Args: strings.Fields(string(k)), Body: fileKey}}, nil
}

// Install puts the plugin into a folder, which must be on the PATH and in [DirVariable].
func Install(dir string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	return os.Symlink(self, filepath.Join(dir, "age-plugin-mock"))
}

// Touch ends the wait of the plugin in a folder.
func Touch(dir string) error { return os.WriteFile(filepath.Join(dir, "touched"), nil, 0o600) }

// Count returns how often the plugin in a folder has logged an event: "start" or "wrong-pin".
func Count(dir, event string) int {
	log, _ := os.ReadFile(filepath.Join(dir, "log"))
	return strings.Count(string(log), event+"\n")
}

func logEvent(event string) {
	f, err := os.OpenFile(filepath.Join(os.Getenv(DirVariable), "log"), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err == nil {
		fmt.Fprintln(f, event)
		f.Close()
	}
}

// RunIfCalled runs the plugin and exits, if the program was started under the plugin's name.
func RunIfCalled() {
	if filepath.Base(os.Args[0]) != "age-plugin-mock" {
		return
	}
	logEvent("start")
	p, _ := plugin.New("mock")
	p.HandleIdentity(func(data []byte) (age.Identity, error) { return token{p, Key(data)}, nil })
	p.HandleRecipient(func(data []byte) (age.Recipient, error) { return token{p, Key(data)}, nil })
	os.Exit(p.Main())
}

type token struct {
	*plugin.Plugin
	key Key
}

func (t token) Wrap(fileKey []byte) ([]*age.Stanza, error) {
	if err := t.unlock(); err != nil {
		return nil, err
	}
	return t.key.Wrap(fileKey)
}

func (t token) Unwrap(stanzas []*age.Stanza) ([]byte, error) {
	for _, s := range stanzas {
		if s.Type == "mock" && Key(strings.Join(s.Args, " ")) == t.key {
			return s.Body, t.unlock()
		}
	}
	return nil, age.ErrIncorrectIdentity
}

func (t token) unlock() error {
	steps := map[string]func() error{"pin": t.askPIN, "confirm": t.confirm, "touch": t.awaitTouch}
	for step := range strings.FieldsSeq(string(t.key)) {
		if err := steps[step](); err != nil {
			return err
		}
	}
	return nil
}

func (t token) askPIN() error {
	pin, err := t.RequestValue("Enter the PIN", true)
	if err == nil && pin != PIN {
		logEvent("wrong-pin")
		return errors.New(WrongPIN)
	}
	return err
}

func (t token) confirm() error {
	yes, err := t.Confirm("Use the token?", "Go on", "Cancel")
	if err == nil && !yes {
		return errors.New("declined")
	}
	return err
}

func (t token) awaitTouch() error {
	if err := t.DisplayMessage("touch your token"); err != nil {
		return err
	}
	dir := os.Getenv(DirVariable)
	for {
		if _, err := os.Stat(filepath.Join(dir, "touched")); err == nil {
			return nil
		}
		if _, err := os.Stat(dir); err != nil { // the test is over
			return err
		}
		time.Sleep(10 * time.Millisecond)
	}
}
