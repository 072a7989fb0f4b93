package screens

import (
	"fmt"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/shamir"
)

func TestTheTreeOfARuleFillsIn(t *testing.T) {
	t.Parallel()
	const estate = "(spouse and 1 of (kid1, kid2, kid3)) or (lawyer and 2 of (kid1, kid2, kid3))"
	secret, shares, err := shamir.Scheme{Rule: estate}.Sample(1, 20)
	if err != nil {
		t.Fatal(err)
	}
	s := sample{string(secret), shares}
	u, _ := recovering(t, Recovery{Start: contributions(shares[1])})
	u.sees("● One of these (met): ● holder 2 ○ holder 3", "holder 1, or of holder 5 plus one more of holders 3 and 4")
	u.enters(s.trace(1), "All of these (1 in): ◐ holder 1")
	u.enters(s.rest(1), recovered, "✓ holder 1")
}

func TestTheTreeOfAnyRuleFitsItsRoom(t *testing.T) {
	var pairs, crowd []string
	chain := "y or z"
	for i := range 32 {
		pairs = append(pairs, fmt.Sprintf("(a%d and b%[1]d)", i))
		crowd = append(crowd, fmt.Sprint("c", i))
		chain = fmt.Sprintf("d%d %s (%s)", i, []string{"and", "or"}[i%2], chain)
	}
	for _, text := range []string{
		"5 of (" + strings.Join(pairs, ", ") + ")", "boss and 9 of (" + strings.Join(crowd, ", ") + ")", chain,
	} {
		scheme, names, err := shamir.ParseRule(text)
		if err != nil {
			t.Fatal(err)
		}
		names[0] = "\x1b[2J"
		scheme.Parts = 2
		r := &shamir.Report{Set: shamir.Set{Scheme: scheme}}
		for holder := 1; holder <= scheme.Holders; holder += 3 {
			r.Contributions = append(r.Contributions, shamir.Finding{Holder: holder, Kind: shamir.KindShare})
		}
		rows := drawRule(advice.FillingOf(r, names), 78, 8)
		drawn := strings.Join(rows, "\n")
		if len(rows) > 8 || strings.Contains(drawn, "…") || strings.Contains(drawn, names[0]) {
			t.Errorf("got\n%s", ansi.Strip(drawn))
		}
	}
}
