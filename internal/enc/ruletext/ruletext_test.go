package ruletext

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/math/rule"
)

func TestRulesAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]struct{ rule, names string }{
		"(spouse and 1 of (kid1, kid2, kid3)) or (lawyer and 2 of (kid1, kid2, kid3))": {
			"(#1 and (#2 or #3 or #4)) or (#5 and 2 of (#2, #3, #4))", "spouse|kid1|kid2|kid3|lawyer"},
		"4 of (spouse*3, kid1, kid2, kid3)":             {"4 of (#1*3, #2, #3, #4)", "spouse|kid1|kid2|kid3"},
		"a and (b and c)":                               {"#1 and (#2 and #3)", "a|b|c"},
		"((a)) AND b and c":                             {"#1 and #2 and #3", "a|b|c"},
		"2 OF(Ada  King * 2,b or c,ADA KING)":           {"2 of (#1*2, #2 or #3, #1)", "Ada King|b|c"},
		`Bank of Wales and "Smith and ""Sons"", 2"`:     {"#1 and #2", `Bank of Wales|Smith and "Sons", 2`},
		"O'Brien and ‘Zoë or not’ and ΝΊΚΟΣ\nand νίκος": {"4 of (#1, #2, #3*2)", "O'Brien|Zoë or not|ΝΊΚΟΣ"},
		"2 of（王芳，李明、Box 114）":                           {"2 of (#1, #2, #3)", "王芳|李明|Box 114"},
		"2 of (1, 2, 3)":                                {"2 of (#1, #2, #3)", "1|2|3"},
	} {
		p, err := Parse(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := Format(p.Rule, nil); got != want.rule || strings.Join(p.Names, "|") != want.names {
			t.Errorf("%s: got %s, with %q", text, got, p.Names)
		}
	}
}

// In each text, ^ stands before the place that the error must point at.
func TestAnErrorPointsAtItsPlace(t *testing.T) {
	for _, marked := range []string{
		"^", "^a", "^a and A", "a and b ^or c", "a or b ^and c", "a and ^", "a and ^or b", "^(a and b", "a and b^)", "a^, b",
		"^(a, b)", "^two of (a, b, c)", "^4 of (a, b, c)", "^0 of (a, b)", "1 of ^(a)", "2 of ^a, b", "2 of (a, ^)", "2 of (a, b, ^, c)",
		"a^*2 and b", "2 of (a and b^*2, c)", "2 of ((a or b)^*2, c)", "2 of (a*^0, b)", "2 of (a*^x, b)", "2 of (a*2 ^and b, c)",
		"2 of (a*60, b*^5)", `a and ^"b`, `a and ^""`, `"a" ^b and c`, "a ^2 of (b, c)", "a and b^\u200b", "a and ^\xff", "(a or b) ^(c or d)",
		strings.Repeat("(", 256) + "^(a",
	} {
		_, err := Parse(strings.Replace(marked, "^", "", 1))
		if e, ok := errors.AsType[*Error](err); !ok || e.At != strings.Index(marked, "^") {
			t.Errorf("%.40q: got %v", marked, err)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	names := []string{"Ada King", "and", "2 of", `"q"`, "a, b", "(x)", "O'Brien", "'t Hooft", "7", "z*2"}
	for range 500 {
		r := rule.Random(random.IntN, len(names), 20)
		for _, used := range [][]string{nil, names[:r.Holders()]} {
			p, err := Parse(Format(r, used))
			if err != nil || p.Rule != r || used != nil && !slices.Equal(p.Names, used) {
				t.Fatalf("%s: got %+v, %v", Format(r, used), p, err)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`(a and 1 of (b*2, "c d")) or e`)
	f.Fuzz(func(t *testing.T, text string) {
		p, err := Parse(text)
		if _, placed := errors.AsType[*Error](err); err != nil && !placed || err == nil && !p.Rule.IsValid() {
			t.Errorf("got %v", err)
		}
	})
}
