//go:build unix

package prompt

import (
	"io"
	"testing"
	"time"

	"github.com/creack/pty"
)

func TestCloseLeavesTheNextLineToTheNextReader(t *testing.T) {
	master, tty, err := pty.Open()
	if err != nil {
		t.Skip(err)
	}
	defer master.Close()
	defer tty.Close()
	released := make(chan struct{})
	terminal, err := takeOver(tty, tty, func() { close(released) })
	if err != nil {
		t.Fatal(err)
	}
	terminal.Drain() // leaves a read pending
	terminal.Close()
	select {
	case <-released:
	case <-time.After(time.Minute):
		t.Fatal("the read is still pending")
	}

	io.WriteString(master, "first\nsecond\n")
	line := make([]byte, 64)
	if n, err := tty.Read(line); string(line[:n]) != "first\n" {
		t.Errorf("the next reader got %q, %v", line[:n], err)
	}
}
