package card

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/cryptotest"

	"rsc.io/qr"

	"github.com/sss/sss/shamir"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// deal returns a secret of the given size and its shares, the same ones each time.
func deal(t *testing.T, scheme shamir.Scheme, size int) ([]byte, shamir.Shares) {
	cryptotest.SetGlobalRandom(t, uint64(size))
	secret := make([]byte, size)
	rand.NewChaCha8([32]byte{}).Read(secret)
	return secret, must(scheme.Split(secret))
}

// recovers requires that each text gives one good whole share without a mend, and
// that together they give the secret.
func recovers(t *testing.T, how string, secret []byte, texts []string) *shamir.Report {
	t.Helper()
	var c shamir.Collector
	for i, text := range texts {
		if err := c.Add(must(shamir.Parse(fmt.Sprint("card", i), []byte(text)))...); err != nil {
			t.Fatal(err)
		}
	}
	got, report, err := c.Recover(t.Context())
	if err != nil {
		t.Fatalf("%s: %v", how, err)
	}
	if !bytes.Equal(must(got.Bytes(t.Context())), secret) || len(report.Contributions) != len(texts) {
		t.Errorf("%s: another secret, or %d contributions from %d cards", how, len(report.Contributions), len(texts))
	}
	for _, f := range report.Contributions {
		if f.Verdict != shamir.Good || f.Kind != shamir.KindShare || len(f.Mends) > 0 {
			t.Errorf("%s: %+v", how, f)
		}
	}
	return report
}

var (
	markup   = regexp.MustCompile(`<head>.*</head>|<[^>]*>`)
	blockEnd = regexp.MustCompile(`</(p|h1|h2|li|pre)>`)
	block    = regexp.MustCompile(`<pre>([^<]*)`)
)

// selectAll returns the text of a page, as a browser copies it.
func selectAll(page string) string {
	return html.UnescapeString(markup.ReplaceAllString(blockEnd.ReplaceAllString(page, "\n"), ""))
}

// typed returns the two blocks.
func typed(page string) (trace, rest string) {
	blocks := block.FindAllStringSubmatch(page, -1)
	return blocks[0][1], blocks[1][1]
}

func TestEveryCopyRecovers(t *testing.T) {
	for parts := 2; parts <= 8; parts++ {
		if testing.Short() && parts != 2 && parts != 7 {
			continue
		}
		for _, size := range []int{1, 33, 189, Limit(parts)} {
			secret, shares := deal(t, shamir.Scheme{Threshold: 2, Holders: 3, Parts: parts}, size)
			var files, pages, blocks []string
			for _, s := range shares {
				page := string(must(Page(s, "Zoë")))
				trace, rest := typed(page)
				files, pages, blocks = append(files, page), append(pages, selectAll(page)), append(blocks, trace+rest)

				plain := func(rows string) string { return strings.ToLower(strings.Join(strings.Fields(rows), "")) }
				if plain(trace) != string(must(s.Trace().MarshalText())) || plain(trace+rest) != string(must(s.MarshalText())) {
					t.Fatalf("%d parts, %d bytes: the blocks are not the trace and the rest", parts, size)
				}
			}
			recovers(t, "typed", secret, blocks)
			recovers(t, "selected", secret, pages)
			if skipped := recovers(t, "files", secret, files).Skipped; len(skipped) > 0 {
				t.Errorf("the markup was not passed over in silence: %v", skipped)
			}
		}
	}
}

// With every holder number in use, each word of prose could begin a rest.
func TestLargestSetRecovers(t *testing.T) {
	if testing.Short() {
		t.Skip("makes 255 cards")
	}
	secret, shares := deal(t, shamir.Scheme{Threshold: 3, Holders: shamir.MaxHolders}, 32)
	var files, pages []string
	for _, s := range shares {
		page := string(must(Page(s, "")))
		files, pages = append(files, page), append(pages, selectAll(page))
	}
	recovers(t, "files", secret, files)
	recovers(t, "selected", secret, pages)
}

func TestLimit(t *testing.T) {
	for i, want := range []int{607, 590, 575, 559, 539, 524, 511} {
		scheme := shamir.Scheme{Threshold: 2, Holders: 2, Parts: i + 2}
		_, fits := deal(t, scheme, want)
		_, over := deal(t, scheme, want+1)
		if _, err := Page(fits[0], ""); err != nil || Limit(scheme.Parts) != want {
			t.Errorf("%d parts: the limit is %d, want %d; error %v", scheme.Parts, Limit(scheme.Parts), want, err)
		}
		if _, err := Page(over[0], ""); !errors.Is(err, ErrTooLong) {
			t.Errorf("%d parts, a byte over the limit: %v", scheme.Parts, err)
		}
		for _, s := range []shamir.Share{fits[0].Trace(), {}} {
			if _, err := Page(s, ""); !errors.Is(err, ErrNotWhole) {
				t.Errorf("%v: %v", s, err)
			}
		}
	}
}

func TestFacts(t *testing.T) {
	_, shares := deal(t, shamir.Scheme{Threshold: 3, Holders: 5}, 32)
	_, pair := deal(t, shamir.Scheme{Threshold: 2, Holders: 2}, 32)
	added := must(shamir.NewShare(shares[0].Set(), 9, shares[0].Part(0), shares[0].Part(1)))
	for s, wants := range map[shamir.Share][]string{
		shares[1]: {"Holder 2 Ann", "any 3 of the 5 shares", "It takes 3 shares", "any 4 traces", shares[1].Set().Fingerprint.String()},
		pair[0]:   {"any 2 of the 2 shares", "both blocks are needed"},
		added:     {"Holder 9 Ann", "any 3 shares recover"},
	} {
		text := selectAll(string(must(Page(s, "Ann"))))
		for _, want := range wants {
			if !strings.Contains(text, want) {
				t.Errorf("%v: the card does not say %q", s, want)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	secret, shares := deal(t, shamir.Scheme{Threshold: 2, Holders: 2}, 32)
	tags := func(page string) []string { return regexp.MustCompile(`<[^ >]*|"`).FindAllString(page, -1) }
	other := string(must(Page(shares[1], "")))
	for name, shown := range map[string]string{
		`</bdi><script>alert(1)</script>`: `</bdi><script>alert(1)</script>`,
		`"><img src=x onerror='f()'><!--`: `"><img src=x onerror='f()'><!--`,
		`&lt; {secret} {style} {name} %s`: `&lt; {secret} {style} {name} %s`,
		"two\nlines\u202e\x00\xff":        `two\nlines\u202e\x00\xff`,
		"李小龙 محمد":                        "李小龙 محمد",
		strings.Repeat("é", 5000):         strings.Repeat("é", maxName-1) + "…",
	} {
		page := string(must(Page(shares[0], name)))
		if !slices.Equal(tags(page), tags(other)) {
			t.Errorf("%.40q changed the markup", name)
		}
		if !strings.Contains(selectAll(page), "Holder 1 "+shown+"\n") {
			t.Errorf("%.40q is not shown as %q", name, shown)
		}
		recovers(t, "files", secret, []string{page, other})
	}
}

func styleHash(style string) string {
	sum := sha256.Sum256([]byte(style))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func TestSelfContained(t *testing.T) {
	_, shares := deal(t, shamir.Scheme{Threshold: 2, Holders: 2}, 32)
	page := string(must(Page(shares[0], "")))
	if found := regexp.MustCompile(`(?i)<script|<link|<img|src=|href=|url\(|@import|//|\{\w+\}`).FindString(page); found != "" {
		t.Errorf("the page has %q", found)
	}
	style := regexp.MustCompile(`<style>(.*)</style>`).FindStringSubmatch(page)[1]
	if !strings.Contains(page[:1024], `<meta charset="utf-8">`) || !strings.Contains(page, "default-src 'none'; style-src "+styleHash(style)+";") {
		t.Error("the page lacks its encoding, or a policy that allows its style and nothing else")
	}
}

func TestDrawingIsTheCode(t *testing.T) {
	_, shares := deal(t, shamir.Scheme{Threshold: 2, Holders: 2}, 100)
	code := must(qr.Encode(strings.ToUpper(string(must(shares[0].MarshalText()))), qr.M))
	page := string(must(Page(shares[0], "")))
	black := map[[2]int]bool{}
	for _, run := range regexp.MustCompile(`M\d+ \d+h[^z]*z`).FindAllString(page, -1) {
		var x, y, width, back int
		if must(fmt.Sscanf(run, "M%d %dh%dv1h-%dz", &x, &y, &width, &back)); back != width {
			t.Fatalf("%s is no rectangle", run)
		}
		for i := range width {
			black[[2]int{x + i, y}] = true
		}
	}
	for x := range code.Size + 8 {
		for y := range code.Size + 8 {
			if black[[2]int{x, y}] != code.Black(x-4, y-4) {
				t.Fatalf("module %d, %d differs", x, y)
			}
		}
	}
}
