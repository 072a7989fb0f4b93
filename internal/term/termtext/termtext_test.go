package termtext

import (
	"testing"
	"time"
)

func TestWords(t *testing.T) {
	bar := Meter{Label: "checking", Done: 1 << 29, Total: 1 << 31, Elapsed: 2 * time.Second}
	for _, tc := range [][2]string{
		{Escape("é\x1b[2J\r\n\xff\u202e\u009b"), `é\x1b[2J\r\n\xff\u202e\u009b`},
		{Count(1, "trace"), "1 trace"},
		{Count(0, "trace"), "0 traces"},
		{Holders([]int{2}), "holder 2"},
		{Holders([]int{1, 2, 5}), "holders 1, 2 and 5"},
		{List([]string{"a", "b", "c", "d"}, 3), "a, b and 2 more"},
		{Size(1023), "1023 bytes"},
		{Size(3 << 19), "1.5 MiB"},
		{Size(1<<63 - 1), "8.0 EiB"},
		{bar.Line(79), "checking [======                  ]  25%  256.0 MiB/s  6s left"},
		{bar.Line(30), "checking  25%  256.0 MiB/s  6s"},
		{Meter{Label: "searching", Done: 10, Unit: "subset", Elapsed: time.Second}.Line(79), "searching 10 subsets  10 subsets/s"},
	} {
		if tc[0] != tc[1] {
			t.Errorf("got %q, want %q", tc[0], tc[1])
		}
	}
}

func TestIsPlain(t *testing.T) {
	for text, want := range map[string]bool{"pässword\r\n\tx\n": true, "a\rb": false, "\x1b[0m": false, "\x00": false, "\xff": false, "\u202e": false} {
		if IsPlain([]byte(text)) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}
