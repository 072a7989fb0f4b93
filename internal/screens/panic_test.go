//go:build unix

package screens

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/creack/pty"
	"golang.org/x/term"
)

func TestAPanicInTheBackgroundRestoresTheTerminal(t *testing.T) {
	master, tty, err := pty.Open()
	if err != nil {
		t.Skip(err)
	}
	defer master.Close()
	output := make(chan string)
	go func() {
		data, _ := io.ReadAll(master)
		output <- string(data)
	}()
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("TERM", "xterm")
	t.Setenv("TEA_DEBUG", "true")
	defer func(stderr *os.File) { os.Stderr = stderr }(os.Stderr)
	os.Stderr = tty

	before, _ := term.GetState(int(tty.Fd()))
	c := newCollecting(newDialog(t.Context(), false), Recovery{})
	defer c.close()
	c.start("failing", false, func(context.Context) func() { panic("on purpose") })
	err = runModel(newModel(c.dialog), tty, tty)
	after, _ := term.GetState(int(tty.Fd()))
	tty.Close()

	out := <-output
	if !errors.Is(err, tea.ErrProgramPanic) || !strings.Contains(out, "on purpose") {
		t.Errorf("got %v, and %q", err, out)
	}
	if *before != *after || strings.LastIndex(out, "\x1b[?1049h") > strings.LastIndex(out, "\x1b[?1049l") {
		t.Error("the terminal was not restored")
	}
	if logs, _ := filepath.Glob("*"); logs != nil {
		t.Errorf("it left %v", logs)
	}
}
