//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"filippo.io/age"

	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/internal/wrap/keys/mockplugin"
)

func init() { mockplugin.RunIfCalled() }

// An ageDesk is a folder with the mock plugin, and the shares "two" and "three" of a 2-of-3 set.
type ageDesk struct {
	*testing.T
	rehearsal
	dir string
}

func newAgeDesk(t *testing.T) ageDesk {
	t.Parallel()
	d := ageDesk{t, rehearse(t, 2, 3, 20), t.TempDir()}
	if err := mockplugin.Install(d.dir); err != nil {
		t.Fatal(err)
	}
	d.write("two", d.whole[2])
	d.write("three", d.whole[3])
	return d
}

func (d ageDesk) write(name, content string) {
	if err := os.WriteFile(filepath.Join(d.dir, name), []byte(content), 0o600); err != nil {
		d.Fatal(err)
	}
}

// encrypt writes a file with that many encrypted copies of the first share.
func (d ageDesk) encrypt(name string, to age.Recipient, copies int) {
	var all strings.Builder
	for range copies {
		block, err := keys.Encrypt(to, []byte(d.whole[1]))
		if err != nil {
			d.Fatal(err)
		}
		all.Write(block)
	}
	d.write(name, all.String())
}

// token writes the identity "key", and the first share encrypted to it as "one.age".
func (d ageDesk) token(key mockplugin.Key) {
	d.write("key", key.Identity())
	d.encrypt("one.age", key, 1)
}

func (d ageDesk) sss(args string) *console {
	command := fmt.Sprintf(`export PATH="$PWD:$PATH" %s="$PWD"; exec sss %s`, mockplugin.DirVariable, args)
	return atConsole(d.T, d.dir, command)
}

func quickPassphrase(text string) age.Recipient {
	to, _ := age.NewScryptRecipient(text)
	to.SetWorkFactor(1)
	return to
}

// neverShowedPIN fails if any four digits of the PIN were ever sent to the terminal.
func neverShowedPIN(c *console) {
	c.Helper()
	c.mu.Lock()
	defer c.mu.Unlock()
	for i := range len(mockplugin.PIN) - 3 {
		if strings.Contains(string(c.raw), mockplugin.PIN[i:i+4]) {
			c.Errorf("the PIN was shown:\n%q", c.raw)
		}
	}
}

// frontEnds are the flags that choose how recover asks.
var frontEnds = map[string]string{"command": "", "full": "--tui", "plain": "--plain"}

func TestTerminalTalksToAPlugin(t *testing.T) {
	t.Parallel()
	for name, flag := range frontEnds {
		t.Run(name, func(t *testing.T) {
			d := newAgeDesk(t)
			d.token("confirm pin touch")
			c := d.sss("recover " + flag + " -i key -o out one.age two")
			c.shows("Use the token?", `y for "Go on"`)
			c.types("maybe\r", "neither answer")
			if flag != "--tui" { // the prompt follows the message
				afterMessage := func() string {
					_, after, _ := strings.Cut(string(c.raw), "neither")
					return after
				}
				c.await(afterMessage, []string{"Use the token?"})
			}
			c.types("y\r", "Enter the PIN")
			c.types(mockplugin.PIN+"\r", "touch your token")
			if flag == "--tui" { // age gives this notice after five seconds
				c.shows("touch your token", "it may want a touch")
			}
			mockplugin.Touch(d.dir)
			if flag != "" {
				screen := c.shows("Write the secret to the file out")
				if flag == "--tui" && strings.Contains(screen, "may want a touch") {
					t.Errorf("the notice stayed:\n%s", screen)
				}
				c.types("\r")
			}
			c.exits(0)
			neverShowedPIN(c)
			if c.file("out") != d.secret {
				t.Error("the secret is wrong")
			}
		})
	}
}

func TestTerminalShowsAPluginsWholeError(t *testing.T) {
	t.Parallel()
	for name, flag := range frontEnds {
		t.Run(name, func(t *testing.T) {
			d := newAgeDesk(t)
			d.token("pin")
			c := d.sss("recover " + flag + " -i key one.age two")
			c.shows("Enter the PIN")
			c.types("0\r", `wrong PIN: 1 try remaining\x1b[2J`)
		})
	}
}

func TestTerminalStopsWaitingForAPlugin(t *testing.T) {
	d := newAgeDesk(t)
	d.token("touch")
	c := d.sss("recover --tui -i key one.age two")
	c.shows("touch your token", "Esc to stop")
	c.types("\x1b", "you stopped it")
	c.types(keyCtrlC)
	c.exits(1)
}

func TestTerminalSkipsAFileOrAll(t *testing.T) {
	t.Parallel()
	for name, flag := range frontEnds {
		t.Run(name, func(t *testing.T) {
			d := newAgeDesk(t)
			d.token("pin")
			for _, name := range []string{"a.age", "b.age", "c.age"} {
				d.encrypt(name, quickPassphrase("unknown"), 30)
			}
			c := d.sss("recover " + flag + " -i key -o out a.age b.age c.age one.age two three")
			c.shows("Passphrase of a.age")
			c.types("\r", "Passphrase of b.age")
			c.types("\x04")
			if flag != "" {
				c.shows("Write the secret to the file out")
				c.types("\r")
			}
			c.exits(0, "Passphrase of c.age", "Enter the PIN")
		})
	}
}

func TestTerminalAsksNothingAgainAfterAKey(t *testing.T) {
	d := newAgeDesk(t)
	identity, _ := age.GenerateX25519Identity()
	d.write("key", identity.String())
	d.encrypt("opened.age", quickPassphrase("right"), 1)
	d.encrypt("skipped.age", quickPassphrase("other"), 1)
	d.encrypt("keyed.age", identity.Recipient(), 1)
	c := d.sss("recover --tui opened.age skipped.age keyed.age")
	c.shows("Passphrase of opened.age")
	c.types("right\r", "Passphrase of skipped.age")
	c.types("\r", "A key is needed")
	c.types("key\r", "1 of 2 shares", "you skipped it")
	c.types("skipped.age\r", "Passphrase of skipped.age") // the user has asked for it again
}

func TestTerminalDealsToAPlugin(t *testing.T) {
	d := newAgeDesk(t)
	identity, _ := age.GenerateX25519Identity()
	d.write("team", fmt.Sprintf("Ada %s\nBob %s\n", mockplugin.Key("confirm pin").Recipient(), identity.Recipient()))
	c := d.sss("split -k 2 --recipients team -o shares two")
	c.shows("Use the token?")
	c.types("yes\r", "Enter the PIN")
	c.types(mockplugin.PIN + "\r")
	c.exits(0)
	neverShowedPIN(c)
	if !strings.Contains(c.file("shares/share-1-Ada.age"), "AGE ENCRYPTED FILE") {
		t.Error("the share is not encrypted")
	}
}
