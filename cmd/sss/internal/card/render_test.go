//go:build render

package card

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/sss/sss/shamir"
)

// TestPrinted prints cards with Chromium, and reads them back with poppler and zbar.
// A missing tool fails it.
func TestPrinted(t *testing.T) {
	longestLarge := 182 // bytes of secret, at 2 parts
	for _, c := range []struct {
		label       string
		parts, size int
		name, style string
	}{
		{"passphrase", 2, 13, "Alice Example", ""},
		{"large type", 2, longestLarge, strings.Repeat("W", longName), ""},
		{"limit", 2, Limit(2), strings.Repeat("<h1>﷽Z\u0351\u036b\u0343\u036a", 200), ""},
		{"8 parts", 8, Limit(8), strings.Repeat("Wolfgang ", 30), ""},
		{"widest font", 2, Limit(2), strings.Repeat("W", 500), `body { font-family: "DejaVu Sans" }`},
	} {
		secret, shares := deal(t, shamir.Scheme{Threshold: 2, Holders: shamir.MaxHolders, Parts: c.parts}, c.size)
		t.Run(c.label, func(t *testing.T) {
			t.Parallel()
			var scanned, copied, laidOut []string
			for i, paper := range []string{"A4", "letter"} {
				s, dir := shares[254-i], t.TempDir()
				page := string(must(Page(s, c.name)))
				if large := strings.Contains(page, `class="large"`); large != (c.size <= longestLarge) {
					t.Errorf("large type: %v", large)
				}
				printPDF(t, dir, withStyle(page, fmt.Sprintf("@page { size: %s } %s", paper, c.style)))
				info := run(t, dir, "pdfinfo", "card.pdf")
				if !regexp.MustCompile(`Pages: +1\n(.*\n)*Page size: .*\(` + paper + `\)`).MatchString(info) {
					t.Errorf("not one sheet of %s:\n%s", paper, info)
				}
				run(t, dir, "pdftoppm", "-r", "150", "-gray", "-png", "-singlefile", "card.pdf", "card")
				scanned = append(scanned, run(t, dir, "zbarimg", "--quiet", "--raw", "--nodbus", "card.png"))
				copied = append(copied, run(t, dir, "pdftotext", "card.pdf", "-"))
				laidOut = append(laidOut, run(t, dir, "pdftotext", "-layout", "card.pdf", "-"))
			}
			recovers(t, "zbarimg", secret, scanned)
			recovers(t, "pdftotext", secret, copied)
			recovers(t, "pdftotext -layout", secret, laidOut)
		})
	}
}

// withStyle adds a style sheet, in place of the choices in a print dialogue. The
// page's policy stays in force.
func withStyle(page, style string) string {
	page = strings.Replace(page, "style-src ", "style-src "+styleHash(style)+" ", 1)
	return strings.Replace(page, "</head>", "<style>"+style+"</style></head>", 1)
}

func printPDF(t *testing.T, dir, page string) {
	if err := os.WriteFile(filepath.Join(dir, "card.html"), []byte(page), 0o600); err != nil {
		t.Fatal(err)
	}
	browser := "chromium-headless-shell"
	if _, err := exec.LookPath(browser); err != nil {
		browser = "chromium"
	}
	args := []string{"--headless", "--disable-gpu", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--disable-quic", "--no-first-run", "--user-data-dir=" + filepath.Join(dir, "profile"), "--print-to-pdf=card.pdf"}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // or it does not start
	}
	run(t, dir, browser, append(args, "file://"+filepath.Join(dir, "card.html"))...)
}

func run(t *testing.T, dir, tool string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, tool, args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", tool, err, &stderr)
	}
	return string(out)
}
