package tui

import (
	"io"
	"strings"
	"testing"

	"github.com/sss/sss/internal/prompt"
)

func TestAnswersToAPlainMenu(t *testing.T) {
	for _, test := range []struct {
		typed     string
		noDefault bool
		want      string
	}{
		{"1", false, "unnamed"},
		{" 3 ", false, "yes"},
		{"YES", false, "yes"},
		{"y", false, "yes"},
		{"N", true, "no"},
		{"save", false, "save"},
		{"s", false, ""},
		{"5", false, ""},
		{"", false, "no"},
		{"", true, ""},
		{"back", false, "back"},
	} {
		got := ""
		set := func(name string) func() { return func() { got = name } }
		d := dialogue{session: &session{ctx: t.Context()}, tty: prompt.New(strings.NewReader(test.typed+"\r"), io.Discard)}
		err := d.ask(screen{first: 1, noDefault: test.noDefault, back: set("back"), choices: []choice{
			{do: set("unnamed")}, {word: "no", do: set("no")}, {word: "yes", do: set("yes")}, {word: "save", do: set("save")},
		}})
		if got != test.want || err != nil {
			t.Errorf("%+v chose %q, %v", test, got, err)
		}
	}
}
