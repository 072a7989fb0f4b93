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
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/sss/sss/internal/blocking"
)

// MaxLine is the longest line, in bytes: ample for any text share.
const MaxLine = 1 << 20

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
	afterCR      bool // a line feed that follows ends no further line
}

// Open takes over the controlling terminal.
func Open() (*Terminal, error) {
	in, out, closeTTY, err := OpenTTY()
	if err != nil {
		return nil, err
	}
	state, err := term.MakeRaw(int(in.Fd()))
	if err != nil {
		closeTTY()
		return nil, fmt.Errorf("cannot hide what is typed at this terminal: %w", err)
	}
	t := New(in, out)
	t.restore = func() {
		term.Restore(int(in.Fd()), state)
		closeTTY()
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

// Drain throws away the remainder of a paste, which would otherwise reach the shell.
// Only Close may follow it.
func (t *Terminal) Drain() {
	for more := true; more; {
		ctx, cancel := context.WithTimeout(context.Background(), 100*time.Millisecond)
		clear(t.pending)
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

func (t *Terminal) fill(ctx context.Context) error {
	n, err := blocking.Reader(ctx, t.in).Read(t.buf)
	if t.pending = t.buf[:n]; n > 0 {
		return nil
	}
	return err
}

// Hidden asks for a line and does not show it. The caller should clear it. Ctrl-C
// gives [context.Canceled], and Ctrl-D on an empty line [io.EOF].
func (t *Terminal) Hidden(ctx context.Context, question string) ([]byte, error) {
	io.WriteString(t, question)
	defer io.WriteString(t, "\n")
	line := make([]byte, 0, MaxLine) // growing would strew copies
	fail := func(err error) ([]byte, error) {
		clear(line)
		return nil, err
	}
	for {
		if len(t.pending) == 0 {
			if err := t.fill(ctx); err != nil {
				return fail(err)
			}
			continue
		}
		c, afterCR := t.pending[0], t.afterCR
		t.pending[0], t.pending, t.afterCR = 0, t.pending[1:], c == '\r'
		switch {
		case c >= ' ' && c != 0x7f && len(line) < MaxLine: // all that a secret is usually made of
			line = append(line, c)
		case c == '\n' && afterCR:
		case c == '\r' || c == '\n':
			return line, nil
		case c == 'C'-'@':
			return fail(context.Canceled)
		case c == 'D'-'@' && len(line) == 0:
			return fail(io.EOF)
		case c == 'D'-'@':
		case c == 'U'-'@':
			clear(line)
			line = line[:0]
		case c == 0x7f || c == '\b':
			_, size := utf8.DecodeLastRune(line)
			clear(line[len(line)-size:])
			line = line[:len(line)-size]
		case len(line) == MaxLine:
			return fail(errors.New("the line is too long for a prompt: put it in a file"))
		default:
			line = append(line, c)
		}
	}
}
