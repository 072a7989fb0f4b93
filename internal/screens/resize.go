package screens

import (
	"context"
	"os"
	"time"

	tea "charm.land/bubbletea/v2"
	"golang.org/x/term"
)

// watchSize sends the terminal's size at first and whenever it changes, until it is
// stopped. Windows has no signal for that, and Bubble Tea sees the console's own resize
// events only if it reads standard input itself, without the inputFilter.
func watchSize(terminal *os.File, send func(tea.Msg)) (stop func()) {
	ctx, stop := context.WithCancel(context.Background())
	fd := int(terminal.Fd())
	go func() {
		var last tea.WindowSizeMsg
		for ticks := time.Tick(100 * time.Millisecond); ctx.Err() == nil; <-ticks {
			width, height, err := term.GetSize(fd)
			if size := (tea.WindowSizeMsg{Width: width, Height: height}); err == nil && size != last {
				last = size
				send(size)
			}
		}
	}()
	return stop
}
