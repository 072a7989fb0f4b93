package screens

import (
	"io"
	"strings"
	"testing"

	"github.com/sss/sss/internal/term/prompt"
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
		d := dialogue{dialog: &dialog{ctx: t.Context()}, tty: prompt.New(strings.NewReader(test.typed+"\r"), io.Discard)}
		err := d.ask(screen{first: 1, noDefault: test.noDefault, back: set("back"), choices: []choice{
			{do: set("unnamed")}, {word: "no", do: set("no")}, {word: "yes", do: set("yes")}, {word: "save", do: set("save")},
		}})
		if got != test.want || err != nil {
			t.Errorf("%+v chose %q, %v", test, got, err)
		}
	}
}

func TestPlainAnswersAreTheOnesThatCount(t *testing.T) {
	p := newDealingForm(newDialog(t.Context(), true), Dealing{Basic: true, Secret: []byte("s")})
	p.threshold.set("4") // as for a reshare
	for _, test := range []struct{ typed, screen string }{
		{"1", "holders"}, {"5", "threshold"}, {"", "delivery"}, {"back", "threshold"}, {"9", "threshold"}, {"5", "delivery"},
	} {
		d := dialogue{dialog: p.dialog, tty: prompt.New(strings.NewReader(test.typed+"\r"), io.Discard)}
		if err := d.ask(p.screen()); err != nil || p.screen().name != test.screen {
			t.Fatalf("%q led to %s, %v", test.typed, p.screen().name, err)
		} else if k := p.answers().Scheme.Threshold; test.typed == "" && k != 4 {
			t.Errorf("Enter made the threshold %d", k)
		}
	}
}

func TestARefusedAnswerIsNotShownAgain(t *testing.T) {
	const phrase = "legal winner thank year"
	var shown strings.Builder
	d := dialogue{dialog: newDealingForm(newDialog(t.Context(), true), Dealing{}).dialog}
	for _, typed := range []string{"file", phrase, written(t, "file", "s"), "", phrase, "quit"} {
		sc := d.next()
		if sc.field != nil && strings.Contains(sc.field.value(), phrase) {
			t.Errorf("the prompt for %s shows the refused answer", sc.name)
		}
		d.tty = prompt.New(strings.NewReader(typed+"\r"), &shown)
		if err := d.ask(sc); err != nil {
			t.Fatal(err)
		} else if d.job != nil {
			d.wait(d.job)
		}
	}
	if strings.Count(shown.String(), "Path: ") != 2 || strings.Count(shown.String(), "Holders [5]: ") != 2 {
		t.Errorf("it asked:\n%s", &shown)
	}
}
