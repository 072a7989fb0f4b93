//go:build unix

package main

import (
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"golang.org/x/term"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

// A console is the program on a pseudo-terminal of 80×24, which answers no query.
type console struct {
	*testing.T
	cmd         *exec.Cmd
	master, tty *os.File
	modes       term.State
	ended       chan struct{} // once all output is in

	mu     sync.Mutex
	screen *vt.Emulator
	raw    []byte
	mark   int // in raw, of the last input
}

// atConsole runs a shell command in dir. It should end in an exec of sss.
func atConsole(t *testing.T, dir, command string) *console {
	master, tty, err := pty.Open()
	if err != nil {
		t.Skip(err)
	}
	pty.Setsize(master, &pty.Winsize{Cols: 80, Rows: 24})
	modes, _ := term.GetState(int(tty.Fd()))
	c := &console{T: t, cmd: exec.Command("sh", "-c", command), master: master, tty: tty, modes: *modes,
		ended: make(chan struct{}), screen: vt.NewEmulator(80, 24)}
	c.cmd.Dir, c.cmd.Stdin, c.cmd.Stdout, c.cmd.Stderr = dir, tty, tty, tty
	c.cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "TERM=xterm-256color", "GORACE=atexit_sleep_ms=0", "GOCOVERDIR=" + t.TempDir()}
	c.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := c.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go io.Copy(io.Discard, c.screen)
	go func() {
		defer close(c.ended)
		io.Copy(c, master)
	}()
	t.Cleanup(func() {
		c.cmd.Process.Kill()
		tty.Close()
		master.Close()
	})
	return c
}

func (c *console) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.raw = append(c.raw, p...)
	return c.screen.Write(p)
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), "") }

func (c *console) await(look func() string, texts []string) string {
	c.Helper()
	for deadline := time.Now().Add(20 * time.Second); ; time.Sleep(5 * time.Millisecond) {
		c.mu.Lock()
		shown, missing := look(), ""
		c.mu.Unlock()
		for _, text := range texts {
			if !strings.Contains(squeeze(shown), squeeze(text)) {
				missing = text
			}
		}
		if missing == "" {
			return shown
		} else if time.Now().After(deadline) {
			c.Fatalf("no %q in:\n%s", missing, shown)
		}
	}
}

// shows waits for the texts to be on the screen, and returns it.
func (c *console) shows(texts ...string) string { c.Helper(); return c.await(c.screen.String, texts) }

// types sends keys, and waits for the screen to answer.
func (c *console) types(keys string, answer ...string) string {
	c.Helper()
	c.mu.Lock()
	c.mark = len(c.raw)
	c.mu.Unlock()
	if _, err := io.WriteString(c.master, keys); err != nil {
		c.Fatal(err)
	}
	return c.shows(answer...)
}

// replies sends a line, and waits for new output that has the texts.
func (c *console) replies(line string, answer ...string) string {
	c.Helper()
	c.types(line + "\r")
	return c.await(func() string { return string(c.raw[c.mark:]) }, answer)
}

// exits waits for the exit code. The terminal must then be as it was found, with
// nothing private on it or in its scrollback.
func (c *console) exits(code int, private ...string) {
	c.Helper()
	defer time.AfterFunc(20*time.Second, func() { c.cmd.Process.Kill() }).Stop()
	c.cmd.Wait()
	modes, err := term.GetState(int(c.tty.Fd())) // some systems revoke it
	c.tty.Close()
	<-c.ended
	left := c.screen.String()
	if got := c.cmd.ProcessState.ExitCode(); got != code {
		c.Fatalf("exit code %d, want %d:\n%s", got, code, left)
	}
	raw := string(c.raw)
	if err == nil && *modes != c.modes || c.screen.IsAltScreen() || c.screen.CursorHidden() ||
		strings.LastIndex(raw, "\x1b[?2004h") > strings.LastIndex(raw, "\x1b[?2004l") {
		c.Error("the terminal was not restored")
	}
	for _, line := range c.screen.Scrollback().Lines() {
		left += line.String()
	}
	for _, text := range private {
		if strings.Contains(squeeze(left), squeeze(text)) {
			c.Errorf("%q was left on the terminal:\n%s", text, left)
		}
	}
}

func (c *console) file(name string) string {
	c.Helper()
	data, err := os.ReadFile(filepath.Join(c.cmd.Dir, name))
	if err != nil {
		c.Fatal(err)
	}
	return string(data)
}

// A rehearsal is a seeded set as text, by holder number.
type rehearsal struct {
	secret                  string
	whole, trace, rest, lie []string
}

func rehearse(t *testing.T, k, n, size int) rehearsal {
	secret, shares, err := shamir.Scheme{Threshold: k, Holders: n}.Sample(4, size)
	if err != nil {
		t.Fatal(err)
	}
	lies, _ := cheaters.Random.Forge(rand.New(rand.NewPCG(1, 2)), shares)
	r := rehearsal{string(secret), []string{""}, []string{""}, []string{""}, []string{""}}
	for i, s := range shares {
		whole, _ := s.MarshalText()
		lie, _ := lies[i].Trace().MarshalText()
		trace, rest, _ := strings.Cut(string(whole), ":")
		r.whole, r.trace, r.rest, r.lie = append(r.whole, string(whole)), append(r.trace, trace), append(r.rest, rest), append(r.lie, string(lie))
	}
	return r
}

// slip changes one character of a share.
func slip(text string, at int) string {
	if text[at] == 'x' {
		return text[:at] + "y" + text[at+1:]
	}
	return text[:at] + "x" + text[at+1:]
}
