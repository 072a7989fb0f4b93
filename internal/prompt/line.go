package prompt

import (
	"context"
	"errors"
	"io"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/sss/sss/internal/termtext"
)

// PasteGap is the silence that ends a paste. A line end that more text follows
// sooner was not typed by hand.
const PasteGap = 50 * time.Millisecond

// ErrTooLong means that more than [MaxLine] bytes came.
var ErrTooLong = errors.New("the line is too long for a prompt: put it in a file")

const (
	ctrlC = 'C' - '@'
	ctrlD = 'D' - '@'
	ctrlU = 'U' - '@'
)

// Hidden asks for a line and does not show it. The caller should clear it. Ctrl-C
// gives [context.Canceled], and Ctrl-D on an empty line [io.EOF].
func (t *Terminal) Hidden(ctx context.Context, question string) ([]byte, error) {
	return t.ask(ctx, question, manner{})
}

// Paste is [Terminal.Hidden], except that lines which arrive together are one
// answer, with a line feed between each two.
func (t *Terminal) Paste(ctx context.Context, question string) ([]byte, error) {
	return t.ask(ctx, question, manner{lines: true})
}

// Visible is [Terminal.Paste] for an answer that is no secret, and shows it as it is
// typed. In case a secret is pasted by mistake, it shows nothing that is long and
// arrives at once. Tab adds what complete, unless nil, returns for the line so far.
func (t *Terminal) Visible(ctx context.Context, question string, complete func(string) string) ([]byte, error) {
	return t.ask(ctx, question, manner{lines: true, echo: true, complete: complete})
}

// Pause waits for Enter, and shows nothing at all. It fails as [Terminal.Hidden] does.
func (t *Terminal) Pause(ctx context.Context) error {
	line, err := t.read(ctx, manner{})
	clear(line)
	return err
}

type manner struct {
	lines, echo bool
	complete    func(string) string
}

// longPaste is fewer bytes than any trace or rest has.
const longPaste = 56

func (t *Terminal) ask(ctx context.Context, question string, m manner) ([]byte, error) {
	io.WriteString(t, question)
	defer io.WriteString(t, "\n")
	return t.read(ctx, m)
}

func (t *Terminal) read(ctx context.Context, m manner) ([]byte, error) {
	line := make([]byte, 0, MaxLine) // growing would strew copies
	fail := func(err error) ([]byte, error) {
		clear(line)
		return nil, err
	}
	var shown string
	for overflow := false; ; {
		if len(t.pending) == 0 {
			if m.echo {
				shown = t.echo(shown, line)
			}
			if err := t.fill(ctx); err != nil {
				return fail(err)
			}
			m.echo = m.echo && len(t.pending) < longPaste && !MayBeShare(t.pending)
			continue
		}
		c, afterCR := t.pending[0], t.afterCR
		t.pending[0], t.pending, t.afterCR = 0, t.pending[1:], c == '\r'
		switch {
		case c >= ' ' && c != 0x7f && len(line) < MaxLine: // all that a secret is usually made of
			line = append(line, c)
		case c == '\n' && afterCR:
		case c == '\r' || c == '\n':
			if m.echo {
				t.echo(shown, line)
				m.echo = false
			}
			if m.lines && t.goesOn(ctx) {
				if overflow = overflow || len(line) == MaxLine; !overflow {
					line = append(line, '\n')
				}
			} else if overflow {
				return fail(ErrTooLong)
			} else {
				return line, nil
			}
		case c == ctrlC:
			return fail(context.Canceled)
		case c == ctrlD && len(line) == 0:
			return fail(io.EOF)
		case c == ctrlD && (len(t.pending) == 0 || t.pending[0] < ' '): // within a paste, it is text
		case c == ctrlU:
			clear(line)
			line = line[:0]
		case c == 0x7f || c == '\b':
			_, size := utf8.DecodeLastRune(line)
			clear(line[len(line)-size:])
			line = line[:len(line)-size]
		case len(line) == MaxLine:
			overflow = true // read on, or the remainder would answer the next question
		case c == '\t' && m.complete != nil:
			line = append(line, m.complete(string(line))...)
			line = line[:min(len(line), MaxLine)]
		default:
			line = append(line, c)
		}
	}
}

// goesOn reports whether more text follows a line end at once.
func (t *Terminal) goesOn(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, PasteGap)
	defer cancel()
	for len(t.pending) > 0 || t.fill(ctx) == nil {
		switch {
		case len(t.pending) == 0:
		case t.pending[0] == '\n' && t.afterCR:
			t.pending, t.afterCR = t.pending[1:], false
		default:
			return t.pending[0] != ctrlC && t.pending[0] != ctrlD
		}
	}
	t.afterCR = false // a later line feed is one of its own
	return false
}

// echo turns what is shown into the line, with nothing but backspaces.
func (t *Terminal) echo(shown string, line []byte) string {
	want := termtext.Escape(string(line))
	for !strings.HasPrefix(want, shown) {
		_, size := utf8.DecodeLastRuneInString(shown)
		shown = shown[:len(shown)-size]
		io.WriteString(t, "\b \b")
	}
	io.WriteString(t, want[len(shown):])
	return want
}
