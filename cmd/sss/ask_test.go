//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"filippo.io/age"

	"github.com/sss/sss/internal/wrap/keys"
)

func TestTerminalTakesAPhraseAcrossAnEmptyLine(t *testing.T) {
	t.Parallel()
	const half = "poverty divorce mixed crunch mimic throw false fence invest ripple random trap" // a phrase by itself
	c := atConsole(t, t.TempDir(), "exec sss split -k 2 -n 2 --bip39 -o shares")
	c.shows("line 1:")
	c.types(half+"\r\rpear bless clock couple copper hill filter abandon forum girl claim fault\r\r\r", "has 24 words")
	c.exits(0, "poverty")
}

func TestTerminalStopsAtAPassphrase(t *testing.T) {
	t.Parallel()
	r, dir := rehearse(t, 2, 2, 20), t.TempDir()
	to, _ := age.NewScryptRecipient("right")
	to.SetWorkFactor(2)
	file, _ := keys.Encrypt(to, []byte(r.whole[1]))
	os.WriteFile(filepath.Join(dir, "one.age"), file, 0o600)
	os.WriteFile(filepath.Join(dir, "two"), []byte(r.whole[2]), 0o600)
	os.WriteFile(filepath.Join(dir, "both"), []byte(strings.Join(r.whole[1:], "\n")), 0o600)

	c := atConsole(t, dir, "exec sss verify one.age two")
	c.shows("Passphrase of one.age")
	c.types("right\r", "can be recovered")
	c.exits(0, "right")

	c = atConsole(t, dir, "exec sss recover both one.age")
	c.shows("Passphrase of one.age")
	c.types(keyCtrlC, "interrupted")
	c.exits(1, r.secret)
}
