package prompt

import (
	"cmp"
	"io"
	"os"
	"unicode/utf16"
	"unicode/utf8"

	console "github.com/charmbracelet/x/windows"
	"golang.org/x/sys/windows"
)

// Keys returns the reader of what is typed at a terminal in raw mode.
//
// A console's own Read lasts until the next key, which it swallows, and Close waits
// for it; package cancelreader can end it only on standard input. So each of these
// reads either takes what is there already, or waits briefly and returns 0, nil. One
// that is abandoned soon ends, and has taken nothing that was typed later.
func Keys(terminal *os.File) io.Reader { return &keyReader{file: terminal} }

// keyWait is the longest wait, in milliseconds. Bubble Tea needs 50 without any read
// returning to tell the Esc key from the start of a sequence.
const keyWait = 100

type keyReader struct {
	file *os.File
	text []byte // taken from the console, and not yet read
	high rune   // the first half of a surrogate pair, or 0
}

func (k *keyReader) Read(p []byte) (int, error) {
	if len(k.text) == 0 {
		conn, err := k.file.SyscallConn()
		if err != nil {
			return 0, err
		}
		closed := conn.Control(func(h uintptr) { err = k.takeOrWait(windows.Handle(h)) })
		if err = cmp.Or(closed, err); err != nil {
			return 0, err
		}
	}
	n := copy(p, k.text)
	clear(k.text[:n])
	k.text = k.text[n:]
	return n, nil
}

func (k *keyReader) takeOrWait(h windows.Handle) error {
	var n uint32
	events := make([]console.InputRecord, 1024)
	defer clear(events)
	if err := console.PeekConsoleInput(h, &events[0], 1, &n); err != nil {
		return err
	}
	if n == 0 {
		_, err := windows.WaitForSingleObject(h, keyWait)
		return err
	}
	if err := console.ReadConsoleInput(h, &events[0], uint32(len(events)), &n); err != nil {
		return err
	}
	k.text = make([]byte, 0, utf8.UTFMax*(n+1)) // full size, since growing would leave copies in memory
	for _, event := range events[:n] {
		if event.EventType != console.KEY_EVENT {
			continue
		}
		// A character entered by its number comes with the release of Alt.
		if key := event.KeyEvent(); key.Char != 0 && (key.KeyDown || key.VirtualKeyCode == console.VK_MENU) {
			for range max(key.RepeatCount, 1) {
				k.add(key.Char)
			}
		}
	}
	return nil
}

// add appends a UTF-16 code unit to the text. Half a pair becomes U+FFFD.
func (k *keyReader) add(unit rune) {
	if high := k.high; high != 0 {
		r := utf16.DecodeRune(high, unit)
		k.text, k.high = utf8.AppendRune(k.text, r), 0
		if r != utf8.RuneError {
			return
		}
	}
	if 0xd800 <= unit && unit < 0xdc00 {
		k.high = unit
	} else {
		k.text = utf8.AppendRune(k.text, unit)
	}
}
