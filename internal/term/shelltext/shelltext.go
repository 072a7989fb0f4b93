// Package shelltext notices what PowerShell does to text that it pipes to a program.
//
// The text is secret. Branches depend on its length and on the findings, which the
// user is told, but not on any one byte.
package shelltext

import "crypto/subtle"

// A Watcher keeps the first and the last bytes that are written to it. Clear it
// after use.
type Watcher struct {
	head [32]byte
	n    int // of head that are filled
	tail [2]byte
}

func (w *Watcher) Write(p []byte) (int, error) {
	w.n += copy(w.head[w.n:], p)
	for _, c := range p[max(0, len(p)-len(w.tail)):] {
		w.tail = [2]byte{w.tail[1], c}
	}
	return len(p), nil
}

// Clear overwrites what was kept.
func (w *Watcher) Clear() { *w = Watcher{} }

func equal(b []byte, s string) int { return subtle.ConstantTimeCompare(b, []byte(s)) }

// EndsInCRLF reports whether the text ends in a carriage return and a line feed.
func (w *Watcher) EndsInCRLF() bool { return equal(w.tail[:], "\r\n") == 1 }

// IsUTF16 reports whether the text begins with a byte order mark of UTF-16, or with
// characters that each have one zero byte, all on the same side.
func (w *Watcher) IsUTF16() bool {
	if w.n < 4 {
		return false
	}
	little, big := 1, 1
	for i := 1; i < w.n; i += 2 {
		first, second := subtle.ConstantTimeByteEq(w.head[i-1], 0), subtle.ConstantTimeByteEq(w.head[i], 0)
		little &= second &^ first
		big &= first &^ second
	}
	return little|big|equal(w.head[:2], "\xff\xfe")|equal(w.head[:2], "\xfe\xff") == 1
}
