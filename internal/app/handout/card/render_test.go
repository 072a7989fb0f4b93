//go:build render

package card

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sss/sss/shamir"
)

// TestPrinted prints cards with Chromium, and reads them back with poppler and zbar.
// A missing tool fails it.
func TestPrinted(t *testing.T) {
	const wideFont = `body { font-family: "DejaVu Sans" }`
	// Each label ends in a mark, which is lost if the label is clipped.
	longest := func(word string) Labels {
		text := func(n int) string { return string([]rune(strings.Repeat(word, n))[:n-1]) + "¶" }
		return Labels{
			Name: text(maxName), Title: text(MaxTitle), Note: text(MaxNote), Locked: text(maxLocked),
			Date: usual.Date, ManifestCode: usual.ManifestCode,
			Holders: slices.Repeat([]string{strings.Repeat(word, 20)[:20]}, 5), ListHolders: true,
		}
	}
	for _, c := range []struct {
		label       string
		parts, size int // of size 0 is the key of a locked file
		labels      Labels
		style       string
		marks       int
	}{
		{"passphrase", 2, 13, Labels{}, "", 0},
		{"large type", 2, 82, longest("W"), wideFont, 3},
		{"medium type", 2, 182, longest("Wolfgang "), wideFont, 3},
		{"limit", 2, Limit(2), all(strings.Repeat("<h1>﷽Z\u0351\u036b\u0343\u036a", 200)), "", 0},
		{"8 parts", 8, Limit(8), Labels{Name: usual.Name}, "", 0},
		{"widest font", 2, Limit(2), longest(strings.Repeat("W", 40) + " "), wideFont, 3},
		{"locked file", 4, 0, longest("W"), wideFont, 4},
		{"longest back", 8, 0, usual, wideFont, 0},
	} {
		scheme := shamir.Scheme{Threshold: 2, Holders: shamir.MaxHolders, Parts: c.parts}
		secret, shares := deal(t, scheme, max(1, c.size))
		if c.size == 0 {
			secret, shares = dealKey(scheme)
		}
		t.Run(c.label, func(t *testing.T) {
			t.Parallel()
			var scanned, copied, laidOut []string
			for i, paper := range []string{"A4", "letter"} {
				s, dir := shares[254-i], t.TempDir()
				page := string(must(Page(s, c.labels)))
				printPDF(t, dir, withStyle(page, fmt.Sprintf("@page { size: %s } %s", paper, c.style)))
				info := run(t, dir, "pdfinfo", "card.pdf")
				if !regexp.MustCompile(`Pages: +2\n(.*\n)*Page size: .*\(` + paper + `\)`).MatchString(info) {
					t.Errorf("not two sides of %s:\n%s", paper, info)
				}
				run(t, dir, "pdftoppm", "-r", "150", "-gray", "-png", "-singlefile", "card.pdf", "card")
				scanned = append(scanned, run(t, dir, "zbarimg", "--quiet", "--raw", "--nodbus", "card.png"))
				copied = append(copied, run(t, dir, "pdftotext", "card.pdf", "-"))
				laidOut = append(laidOut, run(t, dir, "pdftotext", "-layout", "card.pdf", "-"))
				alone(t, copied[i], false)
				alone(t, laidOut[i], false)
				if marks := strings.Count(copied[i], "¶"); marks != c.marks {
					t.Errorf("%s: %d labels are whole, want %d", paper, marks, c.marks)
				}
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
