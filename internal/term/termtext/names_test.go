package termtext

import (
	"os/exec"
	"strings"
	"testing"
)

func TestPaddingInANameIsShown(t *testing.T) {
	for name, want := range map[string]string{
		"My share  (1).txt":                      "My share  (1).txt",
		"a" + strings.Repeat(" ", 70) + "good":   "a␣…␣good",
		"a\u2800\u3000\u3164b\u00a0\u00a0\u00a0": "a␣…␣b␣…␣",
	} {
		if got := Name(name); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOnlyTheFirstRowBeginsAtTheMargin(t *testing.T) {
	for line, want := range map[string]string{
		"twenty letters, just":              "twenty letters, just",
		"skipped ____________holder 2 lied": "skipped\n    ____________hold\n    er 2 lied",
		"skipped 漢字漢字漢字 lied":               "skipped 漢字漢字漢字\n    lied",
	} {
		if got := Hang(line, 20); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAQuotedPathIsOneWordToTheShell(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip(err)
	}
	for _, isPOSIX := range []bool{true, false} {
		for _, path := range []string{"a/b.age", "Zoë's will.age", "$(echo x).age", "a;echo`echo x`", `a\'; echo x`, `a" & b`, "*", "~"} {
			quoted := quotePath(path, "NAME", isPOSIX)
			got, err := exec.Command(shell, "-c", "printf '[%s]' "+quoted).Output()
			if err != nil || string(got) != "["+path+"]" && (isPOSIX || quoted != "NAME") {
				t.Errorf("%s, written %s, gives %s: %v", path, quoted, got, err)
			}
		}
	}
}

func TestPathsThatCannotBeQuoted(t *testing.T) {
	for path, want := range map[string][2]string{
		"":           {"NAME", "NAME"},
		"a\nb":       {"NAME", "NAME"},
		"-o":         {"./-o", "./-o"},
		`C:\a b.age`: {`'C:'\\'a b.age'`, `"C:\a b.age"`},
		"%PATH%":     {"'%PATH%'", "NAME"},
		"a”; b":      {"'a”; b'", "NAME"},
	} {
		if got := [2]string{quotePath(path, "NAME", true), quotePath(path, "NAME", false)}; got != want {
			t.Errorf("%q: got %q, want %q", path, got, want)
		}
	}
}
