//go:build render

package card

import (
	"regexp"
	"testing"

	"github.com/sss/sss/shamir"
)

// The longest back of a set with a rule fits the shorter paper, in a wide font.
func TestPrintedBackOfARule(t *testing.T) {
	_, shares := deal(t, shamir.Scheme{Rule: "a and (b or c)", Parts: 8}, 9)
	page := string(must(Page(shares[0], Labels{})))
	dir := t.TempDir()
	printPDF(t, dir, withStyle(page, `@page { size: letter } body { font-family: "DejaVu Sans" }`))
	if info := run(t, dir, "pdfinfo", "card.pdf"); !regexp.MustCompile(`Pages: +2\n`).MatchString(info) {
		t.Errorf("not two sides:\n%s", info)
	}
}
