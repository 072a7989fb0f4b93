//go:build render

package card

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sss/sss/shamir"
)

// TestPrintedUnderRule prints the fullest fronts that a rule can have. Each must fit one side, with
// all of its rule.
func TestPrintedUnderRule(t *testing.T) {
	const estate = "(spouse and 1 of (kid1, kid2, kid3)) or (lawyer and 2 of (kid1, kid2, kid3))"
	longName := strings.Repeat("Wolfgang ", 10) + "Z"
	const heavy = "9 of (a*8, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s) and "
	var pairs []string
	for i := range 32 {
		pairs = append(pairs, fmt.Sprintf("(Wolfgang %d and Wilhelmina %[1]d)", i))
	}
	for _, c := range []struct {
		label, rule, ending string
		size                int // zero is the most that fits, and −1 the key of a locked file
	}{
		{"medium type", estate, "#5 lawyer", 74},
		{"limit", "a or (b and c)", "#3 c", 0},
		{"locked file", heavy + longName, "Wolfgang Z", -1},
		{"medium type, locked", "3 of (a*2, b, c) and " + longName, "Wolfgang Z", -1},
		{"small type, locked", "6 of (a*5, b, c) and " + longName, "Wolfgang Z", -1},
		{"64 holders", "2 of (" + strings.Join(pairs, ", ") + ")", "#64)", 0},
	} {
		scheme, names, _ := shamir.ParseRule(c.rule)
		scheme.Parts = 2
		size := c.size
		if size <= 0 {
			size = LimitUnderRule(scheme)
		}
		text := func(n int) string { return strings.Repeat("W", n) }
		labels := Labels{Name: text(maxName), Title: text(MaxTitle), Note: text(MaxNote), Holders: names}
		labels.Date = usual.Date
		labels.ManifestCode = usual.ManifestCode
		_, shares := deal(t, scheme, size)
		if c.size < 0 {
			_, shares = dealKey(scheme)
			labels.Locked = text(maxLocked)
			labels.Note = "" // the lines to fill in take the note's place
		}
		t.Run(c.label, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			page := string(must(Page(shares[0], labels)))
			printPDF(t, dir, withStyle(page, `@page { size: letter } body { font-family: "DejaVu Sans" }`))
			front := oneLine(run(t, dir, "pdftotext", "-l", "1", "card.pdf", "-"))
			for _, want := range []string{c.ending, "guard it as you do the card"} {
				if !strings.Contains(front, want) {
					t.Errorf("the front lacks %q", want)
				}
			}
			run(t, dir, "pdftoppm", "-r", "150", "-gray", "-png", "-singlefile", "card.pdf", "card")
			scanned := run(t, dir, "zbarimg", "--quiet", "--raw", "--nodbus", "card.png")
			if !strings.EqualFold(strings.TrimSpace(scanned), string(must(shares[0].MarshalText()))) {
				t.Error("the QR code is not the share")
			}
		})
	}
}
