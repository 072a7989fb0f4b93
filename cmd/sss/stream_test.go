//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/sss/sss/internal/app/advice"
)

// withSets returns a folder with text shares in t, and binary shares in b.
func withSets(t *testing.T) string {
	t.Parallel()
	dir := t.TempDir()
	aside(t, dir, `printf 'pass word' > text; printf '\0\1\2' > blob; mkfifo fifo
		sss split -k 2 -n 3 -o t text && sss split -k 2 -n 3 -o b --binary blob`)
	return dir
}

func TestOutputsMayBeStreams(t *testing.T) {
	dir := withSets(t)
	for command, want := range map[string]string{
		"recover t -o":                       "pass word",
		"recover -o /dev/null t --report":    `"recovered": true`,
		"trace t/share-1.txt -o":             "sss1",
		"forge t/share-1.txt -o":             "sss1",
		"reissue --holder 4 t -o":            "sss1",
		"card t/share-1.txt -o":              "<html",
		"figure --svg":                       "<svg",
		"recover --from vault -k 2 vault -o": "hi",
	} {
		out := aside(t, dir, `set -e; printf '686901\n686902\n' > vault
			run() { sss `+command+` "$1" 2>/dev/null; }
			echo kept > got; run /dev/stdout >> got; run /dev/fd/3 3>> got > /dev/null; run /dev/stdout | cat >> got
			cat fifo >> got & run fifo > /dev/null; wait; run /dev/zero > /dev/null; cat got`)
		if !strings.HasPrefix(out, "kept\n") || strings.Count(out, want) != 4 {
			t.Errorf("%s: %q appears %d times in:\n%.500s", command, want, strings.Count(out, want), out)
		}
	}
}

func TestAStreamGetsNothingUnverified(t *testing.T) {
	dir := withSets(t)
	aside(t, dir, `sss forge -o lie b/share-1.sss
		for n in 1 2 3; do head -c 3000000 /dev/zero > g.00$n; done; printf x >> g.001; printf y >> g.002; printf y >> g.003`)
	for _, input := range []string{"lie b/share-2.sss", "--from gfshare -k 2 g.00?"} {
		if out, _ := shell(t, dir, "sss recover -o /dev/fd/3 "+input+" 3>&1 2>/dev/null; echo $?"); out != "1\n" {
			t.Errorf("%s: %.20q", input, out)
		}
	}
}

func TestTerminalByAnyNameGetsNoBinary(t *testing.T) {
	dir := withSets(t)
	for _, name := range []string{"/dev/stdout", "/dev/stderr", "/dev/tty"} {
		for command, code := range map[string]int{"recover b": 1, "trace b/share-1.sss": 2, "reissue --holder 4 b": 2, "card t/share-1.txt": 2} {
			c := atConsole(t, dir, "exec sss "+command+" -o "+name)
			c.shows("add -o FILE")
			c.exits(code)
		}
	}
}

func TestTerminalGuidedRecoveryToAStream(t *testing.T) {
	c := atConsole(t, withSets(t), "exec sss recover --tui -o /dev/fd/3 t 3> got")
	c.shows("Send the secret")
	c.types("\r")
	if c.exits(0, "pass word"); c.file("got") != "pass word" {
		t.Errorf("got %q", c.file("got"))
	}
}

func TestTerminalAsksNothingForAnUnwritableOutput(t *testing.T) {
	dir := withSets(t)
	for _, command := range []string{"split -k 2 -n 2 -o text/x", "reshare -k 2 -n 2 -o text/x/y", "recover -o /dev/fd/3 3< text", "recover --report /dev/fd/4", "trace -o " + strings.Repeat("n-", 200)} {
		c := atConsole(t, dir, "exec sss "+command)
		c.shows("cannot write")
		c.exits(1)
	}
}

// unprivileged runs a script as nobody if the tests run as root, to whom all is open.
func unprivileged(t *testing.T, setup, script string) string {
	dir, err := os.MkdirTemp("", "sss") // t.TempDir is private
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(dir)
	aside(t, dir, `cp "$(command -v sss)" sss; chmod 755 sss; chmod 777 .; `+setup)
	cmd := exec.Command("sh", "-c", script)
	cmd.Dir, cmd.Env = dir, []string{"PATH=" + dir + string(filepath.ListSeparator) + os.Getenv("PATH"), "GORACE=atexit_sleep_ms=0", "GOCOVERDIR=" + dir}
	if os.Geteuid() == 0 {
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	}
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		t.Skip(err)
	}
	return string(out)
}

func TestAnUnprivilegedUser(t *testing.T) {
	t.Parallel()
	// A process that cannot be traced must still reach its own descriptors.
	out := unprivileged(t, "", `exec 2> log; printf 'pass word' | sss split -k 2 -n 2 /dev/stdin > shares
		cat shares | sss recover -o /dev/stdout /dev/fd/3 3<&0; sss recover -o /dev/fd/3 /dev/stdin 3>&1 < shares`)
	if out != "pass wordpass word" {
		t.Errorf("through /dev/fd: %q", out)
	}
	out = unprivileged(t, "mkdir -m 555 shut; mkfifo -m 444 fifo", `for o in shut/x fifo; do
		for c in recover trace card forge 'reissue --holder 1'; do sss $c -o $o; done; done; sss split -k 2 -n 2 -o shut; sss reshare -k 2 -n 2 -o shut/x`)
	if strings.Count(out, "permission denied") != 12 {
		t.Errorf("without permission:\n%s", out)
	}
}

func TestAnotherUsersPipeInASharedFolder(t *testing.T) {
	dir := withSets(t)
	if err := os.Chown(filepath.Join(dir, "fifo"), 65533, -1); err != nil {
		t.Skip(err)
	}
	if out, code := shell(t, dir, "chmod 777 .; sss recover -o fifo t 3<> fifo"); code != exitFailed || !strings.Contains(out, "already exists") {
		t.Errorf("exit %d:\n%s", code, out)
	}
}

func TestWhatPowerShellPipes(t *testing.T) {
	t.Parallel()
	for secret, want := range map[string]string{`pw\r\n`: "CRLF", `\377\376p\0w\0`: "UTF-16"} {
		out := aside(t, t.TempDir(), `printf '`+secret+`' > want; cat want | sss split -k 2 -n 2 -o s && sss recover s | cmp - want`)
		if !strings.Contains(out, want) {
			t.Errorf("%s:\n%s", secret, out)
		}
	}
}

func TestRepeatedNotesOnKeysAreFolded(t *testing.T) {
	out, _ := shell(t, t.TempDir(), `yes 'Unseal Key 1:' | head -n 1012 | sss recover --from vault -k 2`)
	if strings.Count(out, "\n") > advice.MaxNotes+2 || !strings.Contains(out, "and 1000 more") {
		t.Errorf("%.2000s", out)
	}
}
