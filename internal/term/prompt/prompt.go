// Package prompt asks for lines at a terminal.
//
// It reads in raw mode, because a terminal in line mode cuts long pastes, and stays
// in raw mode between questions, so that what is typed ahead is never echoed.
package prompt

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"

	"github.com/muesli/cancelreader"
	"golang.org/x/term"
)

// ErrNoTerminal means that the process has no terminal to ask at.
var ErrNoTerminal = errors.New("there is no terminal")

// OpenTTY returns the two ends of the controlling terminal, and a function that
// closes them. Failing that it returns standard input and error, if both are one.
func OpenTTY() (in, out *os.File, closeTTY func(), err error) {
	inName, outName := "/dev/tty", "/dev/tty"
	if runtime.GOOS == "windows" {
		inName, outName = "CONIN$", "CONOUT$"
	}
	if in, err = os.OpenFile(inName, os.O_RDWR, 0); err == nil {
		if out, err = os.OpenFile(outName, os.O_RDWR, 0); err == nil {
			return in, out, func() { in.Close(); out.Close() }, nil
		}
		in.Close()
	}
	if IsTerminal(os.Stdin) {
		return os.Stdin, os.Stderr, func() {}, nil
	}
	return nil, nil, nil, ErrNoTerminal
}

// IsTerminal reports whether f is a terminal.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// A Terminal is a terminal in raw mode. Close puts it back.
type Terminal struct {
	in      io.Reader
	out     io.Writer
	restore func()

	buf, pending []byte
	reading      chan readResult // not nil while a read owns buf
	afterCR      bool            // the last byte was CR, so an LF now is part of the same line end
}

type readResult struct {
	n   int
	err error
}

// Open takes over the controlling terminal.
func Open() (*Terminal, error) {
	in, out, closeTTY, err := OpenTTY()
	if err != nil {
		return nil, err
	}
	return takeOver(in, out, closeTTY)
}

func takeOver(in, out *os.File, closeTTY func()) (*Terminal, error) {
	keys, err := cancelreader.NewReader(Keys(in))
	if err != nil {
		closeTTY()
		return nil, fmt.Errorf("cannot read from this terminal: %w", err)
	}
	release := func() { keys.Close(); closeTTY() }
	state, err := term.MakeRaw(int(in.Fd()))
	if err != nil {
		release()
		return nil, fmt.Errorf("cannot hide what is typed at this terminal: %w", err)
	}
	t := New(keys, out)
	t.restore = func() {
		keys.Cancel() // or a pending read would take a line meant for the shell
		term.Restore(int(in.Fd()), state)
		go func() {
			if t.reading != nil {
				<-t.reading
				clear(t.buf)
			}
			release()
		}()
	}
	return t, nil
}

// New returns a Terminal on any pair of streams.
func New(in io.Reader, out io.Writer) *Terminal {
	return &Terminal{in: in, out: out, restore: func() {}, buf: make([]byte, 4096)}
}

// Close restores the terminal, and forgets what was typed ahead.
func (t *Terminal) Close() {
	clear(t.pending)
	t.restore()
}

// DrainGap is the pause after which no more of a paste is expected.
const DrainGap = 2 * PasteGap

// Drain throws away the remainder of a paste, which would otherwise reach the shell.
// Only Close may follow it.
func (t *Terminal) Drain() {
	for more := true; more; {
		ctx, cancel := context.WithTimeout(context.Background(), DrainGap)
		clear(t.pending)
		t.pending = nil
		more = t.fill(ctx) == nil
		cancel()
	}
}

// Write shows text, with the line ends that raw mode needs.
func (t *Terminal) Write(p []byte) (int, error) {
	for line := range bytes.Lines(p) {
		line, ended := bytes.CutSuffix(line, []byte("\n"))
		if _, err := t.out.Write(line); err != nil {
			return 0, err
		}
		if ended {
			io.WriteString(t.out, "\r\n")
		}
	}
	return len(p), nil
}

// Width returns the number of columns, or 80 if that is unknown.
func (t *Terminal) Width() int {
	if f, ok := t.out.(*os.File); ok {
		if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
			return width
		}
	}
	return 80
}

// fill reads more input into pending. If ctx ends first, the read goes on, and the next
// call takes its result.
func (t *Terminal) fill(ctx context.Context) error {
	if t.reading == nil {
		done := make(chan readResult, 1)
		t.reading = done
		go func() {
			var r readResult
			for r.n == 0 && r.err == nil {
				r.n, r.err = t.in.Read(t.buf)
			}
			done <- r
		}()
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case r := <-t.reading:
		old := t.pending
		t.pending, t.reading = slices.Concat(old, t.buf[:r.n]), nil
		clear(old)
		if clear(t.buf); r.n > 0 {
			return nil
		}
		return r.err
	}
}

// Interrupted waits for Ctrl-C, and reports whether it came before ctx ended. If
// not, what was typed meanwhile is kept for the next question.
func (t *Terminal) Interrupted(ctx context.Context) bool {
	for {
		if i := bytes.IndexByte(t.pending, ctrlC); i >= 0 {
			clear(t.pending[:i])
			t.pending = t.pending[i+1:]
			return true
		}
		if t.fill(ctx) != nil {
			return false
		}
	}
}
