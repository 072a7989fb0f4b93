package shamir_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

func chunks(s string, n int) (parts []string) {
	for ; len(s) > n; s = s[n:] {
		parts = append(parts, s[:n])
	}
	return append(parts, s)
}

func grouped(n int, gap string) func(string) string {
	return func(s string) string { return strings.Join(chunks(s, n), gap) }
}

func wrapped(format string) func(string) string {
	return func(s string) string { return fmt.Sprintf(format, s) }
}

func replaced(oldnew ...string) func(string) string { return strings.NewReplacer(oldnew...).Replace }

func inUTF16(s string, bigEndian bool) string {
	var b []byte
	for _, u := range utf16.Encode([]rune(s)) {
		if bigEndian {
			u = u<<8 | u>>8
		}
		b = append(b, byte(u), byte(u>>8))
	}
	return string(b)
}

// asCard sets each half in rows of groups, under a heading.
func asCard(s string) string {
	var b strings.Builder
	for i, half := range strings.SplitAfter(strings.ToUpper(s), ":") {
		b.WriteString([]string{"Trace (send this first)\n", "\nRest (only if asked)\n"}[i])
		for _, row := range chunks(half, 24) {
			b.WriteString(grouped(4, " ")(row) + "\n")
		}
	}
	return b.String()
}

// Each of these dresses up one share. Package find tests many more.
var shareForms = map[string]func(string) string{
	"spaces":     grouped(4, " "),
	"full width": func(s string) string { return strings.Map(func(r rune) rune { return r - '!' + '！' }, s) },
	"message":    wrapped("Hi Sam,\n\nHere it is: %s and that is all of it.\n\nAlex"),
	"mail":       func(s string) string { return "> " + grouped(60, "\n> ")(s) },
	"card":       asCard,
	"b for 6":    replaced("6", "b"),
}

// Each of these dresses up a text of several lines.
var textForms = map[string]func(string) string{
	"json":       func(s string) string { return string(must(json.Marshal(strings.Fields(s)))) },
	"powershell": func(s string) string { return inUTF16("\ufeff"+strings.ReplaceAll(s, "\n", "\r\n"), false) },
}

func readsAs(t *testing.T, text string, want shamir.Shares) {
	t.Helper()
	found, _ := collectFiles(text).Contributions()
	if len(found) != len(want) {
		t.Fatalf("found %d contributions, want %d: %+v\n%s", len(found), len(want), found, text)
	}
	for i, c := range found {
		if c.Err != nil || len(c.Mends) > 0 || line(c.Share) != line(want[i]) {
			t.Fatalf("contribution %d is %v, with error %v and mends %v\n%s", i, c.Share, c.Err, c.Mends, text)
		}
	}
}

func halves(s shamir.Share) (trace, rest string) {
	trace, rest, _ = strings.Cut(line(s), ":")
	return trace, rest
}

func TestAFalseRestDoesNotFrameTheTrace(t *testing.T) {
	secret, shares := sample(scheme(3, 5, 2), 1, 32)
	trace, rest := halves(shares[0])
	_, forged := halves(lie(cheaters.Rest, shares, 0)[0])
	others := line(shares[1]) + "\n" + line(shares[2]) + "\n" + line(shares[3])
	for _, files := range [][]string{{trace, others, forged}, {trace, others, forged, rest}, {trace, others, forged + "\n" + forged}} {
		wrong := recovers(t, collectFiles(files...), secret, "").With(shamir.Wrong)
		if len(wrong) != 1 || wrong[0].Source != "file2:1" {
			t.Errorf("blamed %+v, want file2:1", wrong)
		}
	}
}

// As with cat replies/* | sss recover, where the liar's file comes first.
func TestNoStartHidesTheHonest(t *testing.T) {
	_, ours := sample(scheme(2, 3, 2), 1, 32)
	_, theirs := sample(scheme(2, 2, 2), 2, 32)
	evil := strings.Repeat(line(theirs[0])+"\n"+line(theirs[1])+"\n", 20)
	binary := string(must(theirs[0].MarshalBinary()))
	for _, start := range []string{inUTF16("\ufeff"+evil, false), inUTF16(evil, true), inUTF16(evil, false) + "\n", "%PDF-\n", binary, binary[:header]} {
		for _, form := range []func(string) string{strings.Clone, shareForms["spaces"], shareForms["full width"], textForms["powershell"]} {
			if _, err := collectFiles(start+form(line(ours[0])+"\n"), evil).Verify(t.Context()); !errors.Is(err, shamir.ErrSeveralSets) {
				t.Errorf("after %.10q, %.20q: error %v", start, form(line(ours[0])), err)
			}
		}
	}
}

// A made-up rest with 22 doubtful bits would fit one trace in 256, and tell 8 bits of it.
func TestBlindRestsDoNotFit(t *testing.T) {
	rng := seeded(1)
	secret, shares := sample(scheme(2, 3, 2), 1, 32)
	var blind strings.Builder
	for n := range 6000 {
		_, rest := halves(shares[n%3])
		made := []byte(rest)
		for i := 2; i < 54; i++ {
			made[i] = alphabet[rng.IntN(32)]
		}
		for i, at := range rng.Perm(52)[:10] {
			made[2+at] = "???bbbbbbb"[i]
		}
		fmt.Fprintf(&blind, "%s\n# next\n", made)
	}
	c := collectFiles(line(shares[0].Trace()), line(shares[1].Trace()), line(shares[2].Trace()), blind.String())
	if report := recovers(t, c, secret, "good good good"); report.Shares > 0 {
		t.Errorf("%d rests were joined", report.Shares)
	}
	// Nor do they use up another file's chance to be mended.
	_, rest := halves(shares[0])
	must(0, c.Add(must(shamir.Parse("honest", []byte(mistype(rng, rest, shamir.WrongChar, 9))))...))
	if report := recovers(t, c, secret, "good good good"); report.Shares != 1 {
		t.Error("the honest rest was not joined")
	}
}

func TestCostlyTextDoesNotStopMending(t *testing.T) {
	secret, shares := sample(scheme(2, 3, 2), 1, 32)
	costly := "sss1p b b b b b " + strings.Repeat("q 7 ", 500) + "\n"
	recovers(t, collectFiles(costly+mistype(seeded(1), line(shares[0]), shamir.WrongChar, 50), line(shares[1])), secret, "damaged good good")
}

func TestTheLibraryNamesAnotherToolsShare(t *testing.T) {
	skipped := collectFiles("Unseal Key 1: 4jYbl2CBIv6SpkKj6Hos9iD32k5RfGkLzlosrrq/JgOm").Status().Skipped
	if len(skipped) != 1 || !strings.Contains(skipped[0].Reason, "--from vault") {
		t.Errorf("skipped %+v", skipped)
	}
}
