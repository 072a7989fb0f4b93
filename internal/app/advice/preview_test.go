package advice

import (
	"reflect"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

func TestPreview(t *testing.T) {
	type facts struct {
		count                       uint64
		shown, survives             int
		first, indispensable, alone []int
	}
	for text, want := range map[string]facts{
		"a and (b or c)": {2, 2, 0, []int{1, 2}, []int{1}, []int{}},
		"(a and b) or c": {2, 2, 1, []int{3}, []int{}, []int{3}},
		"2 of (a, b, c)": {3, 3, 1, []int{1, 2}, []int{}, []int{}},
		"3 of (a, b, c, d, e, f, g) or (h and i)": {36, 20, 5, []int{8, 9}, []int{}, []int{}},
	} {
		scheme, names, _ := shamir.ParseRule(text)
		p, err := NewPreview(scheme, names)
		if err != nil {
			t.Fatal(err)
		}
		got := facts{p.GroupCount, len(p.Groups), p.Survives, p.Groups[0], p.Indispensable, p.Alone}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", text, got, want)
		}
	}
}

func TestTheCaretIsUnderTheFault(t *testing.T) {
	long := strings.Repeat("王", 80)
	for text, fault := range map[string]string{
		"a and b or c":                   "or c",
		"王小明 and Zoe\u0308 or c":         "or c",
		"a and\r\n\tb\nor c":             "or c",
		long + " and b or " + long:       "or 王",
		"x" + long + " and b or " + long: "or 王",
		"a and \x1b[2Jb":                 `\x1b`,
		"a and":                          "",
	} {
		_, _, err := shamir.ParseRule(text)
		lines := PlaceInRule(err)
		under := ansi.TruncateLeft(lines[0], strings.Index(lines[1], "^"), "")
		isPlaced := strings.HasPrefix(under, fault) && (fault != "" || under == "")
		if !isPlaced || ansi.StringWidth(lines[0]) > 79 || termtext.Escape(lines[0]) != lines[0] {
			t.Errorf("%q gives\n%s\n%s", text, lines[0], lines[1])
		}
	}
}
