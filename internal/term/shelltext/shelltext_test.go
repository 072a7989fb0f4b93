package shelltext

import (
	"slices"
	"testing"
)

func TestWatcher(t *testing.T) {
	for text, want := range map[string][2]bool{ // CRLF, UTF-16
		"":                       {},
		"pass\n":                 {},
		"a\r\nb":                 {},
		"\x00\x00\x00\x00":       {},
		"a\x00\x00b":             {},
		"pass\r\n":               {true, false},
		"\xff\xfe\x3f\x04":       {false, true},
		"\xfe\xff\x04\x3f":       {false, true},
		"p\x00w\x00\r\x00\n\x00": {false, true},
		"\x00p\x00w":             {false, true},
	} {
		for size := 1; size < 10; size++ {
			var w Watcher
			for chunk := range slices.Chunk([]byte(text), size) {
				w.Write(chunk)
			}
			if got := [2]bool{w.EndsInCRLF(), w.IsUTF16()}; got != want {
				t.Errorf("%q in writes of %d: %v", text, size, got)
			}
		}
	}
}
