package prompt

import (
	"context"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestPasteJoinsLinesThatArriveTogether(t *testing.T) {
	for typed, want := range map[string]string{
		"a\r":              "a",
		"a\r\n":            "a",
		"a\r\nb\n\nc\rd\r": "a\nb\n\nc\nd",
		"a\r\x03":          "a",
	} {
		got, err := New(strings.NewReader(typed), io.Discard).Paste(t.Context(), "")
		if string(got) != want || err != nil {
			t.Errorf("%q gave %q, %v", typed, got, err)
		}
	}
}

func TestAPasteThatIsTooLongIsReadToItsEnd(t *testing.T) {
	tty := New(strings.NewReader(strings.Repeat("x", MaxLine+9)+"\rmore\r"), io.Discard)
	if _, err := tty.Paste(t.Context(), ""); err != ErrTooLong {
		t.Error(err)
	}
	if line, err := tty.Paste(t.Context(), ""); err != io.EOF {
		t.Errorf("then came %q, %v", line, err)
	}
}

func TestVisible(t *testing.T) {
	var shown strings.Builder
	tty := New(iotest.OneByteReader(strings.NewReader("ax\x7f\t\r")), &shown)
	got, _ := tty.Visible(t.Context(), "? ", func(typed string) string { return typed + "\x1b" })
	if string(got) != "aa\x1b" || shown.String() != "? ax\b \ba\\x1b\r\n" {
		t.Errorf("got %q, and showed %q", got, &shown)
	}

	for _, pasted := range []string{strings.Repeat("s", 100), "q84af0khtkxw554p75ccfe8zdupu989vcj6jfszz"} {
		shown.Reset()
		New(strings.NewReader(pasted+"\r"), &shown).Visible(t.Context(), "? ", nil)
		if shown.String() != "? \r\n" {
			t.Errorf("a paste showed %q", &shown)
		}
	}
}

func TestInterruptedKeepsWhatIsTypedAhead(t *testing.T) {
	r, w := io.Pipe()
	tty := New(r, io.Discard)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		io.WriteString(w, "ab")
		cancel()
	}()
	if tty.Interrupted(ctx) {
		t.Error("interrupted without Ctrl-C")
	}
	go io.WriteString(w, "c\r\x03")
	if line, err := tty.Hidden(t.Context(), ""); string(line) != "abc" {
		t.Errorf("got %q, %v", line, err)
	}
	if !tty.Interrupted(t.Context()) {
		t.Error("Ctrl-C was missed")
	}
}

func TestControlCharacters(t *testing.T) {
	for _, test := range []struct {
		typed, want string
		err         error
	}{
		{"aé\x7fb\bc\r", "ac", nil},
		{"\x7fab\x15c\r", "c", nil},
		{"a\x04\r", "a", nil},
		{"a\x04b\t\x1b\r", "a\x04b\t\x1b", nil},
		{"\x04a\r", "", io.EOF},
		{"a\x03b\r", "", context.Canceled},
		{strings.Repeat("x", MaxLine+1) + "\x7f\x7f\r", "", ErrTooLong},
		{strings.Repeat("x", MaxLine+1) + "\x15a\r", "a", nil},
	} {
		got, err := New(strings.NewReader(test.typed), io.Discard).Hidden(t.Context(), "")
		if string(got) != test.want || err != test.err {
			t.Errorf("%.20q gave %.20q, %v", test.typed, got, err)
		}
	}
}

func TestAnAbandonedAnswerIsOverwritten(t *testing.T) {
	var a answer
	a.Insert([]byte("secret")...)
	text := a.Text
	New(strings.NewReader("\x03"), io.Discard).read(t.Context(), &a)
	if strings.Trim(string(text), "\x00") != "" {
		t.Errorf("%q is left", text)
	}
}
