//go:build unix

package screens

import (
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/creack/pty"
)

func TestWatchSizeSendsEachNewSize(t *testing.T) {
	master, tty, err := pty.Open()
	if err != nil {
		t.Skip(err)
	}
	defer master.Close()
	defer tty.Close()
	sent := make(chan tea.Msg, 8)
	pty.Setsize(master, &pty.Winsize{Cols: 80, Rows: 24})
	defer watchSize(tty, func(msg tea.Msg) { sent <- msg })()
	for _, want := range []tea.WindowSizeMsg{{Width: 80, Height: 24}, {Width: 80, Height: 40}, {Width: 50, Height: 40}} {
		pty.Setsize(master, &pty.Winsize{Cols: uint16(want.Width), Rows: uint16(want.Height)})
		select {
		case got := <-sent:
			if got != want {
				t.Fatalf("got %v, want %v", got, want)
			}
		case <-time.After(time.Minute):
			t.Fatalf("%v was not sent", want)
		}
	}
}
