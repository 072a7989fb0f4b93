// Package keys delivers shares under the holders' own keys, with age: any recipient that age
// takes, and any identity. The files are ordinary age files.
package keys

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os/exec"

	"filippo.io/age"
	"filippo.io/age/armor"
	"filippo.io/age/plugin"
)

// A User is whoever can be told things, and asked for a passphrase or a PIN.
type User struct {
	Say func(text string)
	// Ask hides the answer, which the caller clears. It fails if there is nobody to ask.
	Ask func(question string) ([]byte, error)
}

func (u User) forPlugins() *plugin.ClientUI {
	ask := func(name, question string) (string, error) {
		answer, err := u.Ask(fmt.Sprintf("age-plugin-%s: %s", name, question))
		defer clear(answer)
		return string(answer), err
	}
	return &plugin.ClientUI{
		DisplayMessage: func(name, message string) error {
			u.Say(fmt.Sprintf("age-plugin-%s: %s", name, message))
			return nil
		},
		RequestValue: func(name, question string, _ bool) (string, error) { return ask(name, question) },
		Confirm: func(name, question, yes, no string) (bool, error) {
			answer, err := ask(name, fmt.Sprintf("%s (Enter for %q, or n and Enter for %q)", question, yes, no))
			return answer == "" || no == "", err
		},
		WaitTimer: func(name string) { u.Say(fmt.Sprintf("waiting for age-plugin-%s: it may want a touch", name)) },
	}
}

func findPlugin(name string) error {
	if _, err := exec.LookPath("age-plugin-" + name); err != nil {
		return fmt.Errorf("it needs the program age-plugin-%s, which is not on the PATH: install that", name)
	}
	return nil
}

// Encrypt returns an armoured age file.
func Encrypt(to age.Recipient, file []byte) ([]byte, error) {
	var out bytes.Buffer
	text := armor.NewWriter(&out)
	w, err := age.Encrypt(text, to)
	if err != nil {
		return nil, err
	}
	_, err = io.Copy(w, bytes.NewReader(file))
	if err = errors.Join(err, w.Close(), text.Close()); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}
