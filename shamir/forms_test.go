package shamir_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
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

// Each of these dresses up one share.
var shareForms = map[string]func(string) string{
	"upper case": strings.ToUpper,
	"mixed case": func(s string) string { return strings.ToUpper(s[:37]) + s[37:] },
	"spaces":     grouped(4, " "),
	"fives":      grouped(5, "  "),
	"pairs":      grouped(2, " "),
	"letters":    grouped(1, " "),
	"hyphens":    grouped(4, "-"),
	"en dashes":  grouped(6, "\u2013"),
	"tabs":       grouped(8, "\t"),
	"no-break":   grouped(4, "\u00a0"),
	"zero width": grouped(3, "\u200b"),
	"soft":       grouped(7, "\u00ad"),
	"full width": func(s string) string { return strings.Map(func(r rune) rune { return r - '!' + '！' }, s) },
	"quotes":     wrapped(`"%s"`),
	"curly":      wrapped("“%s”"),
	"backticks":  wrapped("`%s`"),
	"fenced":     wrapped("```\n%s\n```"),
	"full stop":  wrapped("%s."),
	"question":   wrapped("Is it %s? I think so."),
	"label":      wrapped("Share 2: %s"),
	"tight":      wrapped("share2=%s"),
	"hash label": wrapped("#2 %s"),
	"comment":    wrapped("# %s"),
	"bullet":     wrapped(" • %s"),
	"dash":       wrapped("- %s"),
	"numbered":   wrapped("1. %s"),
	"quoted":     wrapped("> > %s"),
	"html":       wrapped("<p><code>%s</code></p>"),
	"trailer":    wrapped("%s (Bob's, from the bank)"),
	"colon":      wrapped("%s: that is mine"),
	"message":    wrapped("Hi Sam,\n\nyou asked for the sss1 thing? Here it is: %s and that is all of it.\n\nCall me on 555 0100,\nAlex"),
	"code page":  wrapped("Gr\xfc\xdfe, \x93%s\x94 \xe9t\xe9"),
	"shift-jis":  wrapped("\x83\x56\x83\x46\x83\x41\x81\x46%s\x82\xc5\x82\xb7"),
	"csv":        wrapped("7,Bob,%s,2026-01-05"),
	"wrapped":    grouped(72, "\n"),
	"wrapped 76": grouped(76, "=\r\n"),
	"mail":       func(s string) string { return "> " + grouped(60, "\n> ")(s) },
	"double":     grouped(40, "\n\n"),
	"rows":       func(s string) string { return strings.ReplaceAll(grouped(25, "\n")(grouped(4, " ")(s)), " \n", "\n") },
	"counted rows": func(s string) (text string) {
		for i, row := range chunks(s, 20) {
			text += fmt.Sprintf("%d. %s\n", i+1, grouped(4, " ")(row))
		}
		return text
	},
	"card":         asCard,
	"two lines":    replaced(":", "\n"),
	"colon first":  replaced(":", "\n:"),
	"colon last":   replaced(":", ":\n"),
	"labelled":     func(s string) string { return "Trace: " + strings.Replace(s, ":", "\nRest: ", 1) },
	"no separator": replaced(":", ""),
	"semicolon":    replaced(":", ";"),
	"o for 0":      replaced("0", "O"),
	"i for l":      replaced("l", "I"),
	"1 for l":      replaced("l", "1"),
	"l for 1":      replaced("1", "l"),
	"b for 6":      replaced("6", "b"),
	"b for 8":      replaced("8", "B"),
}

// Each of these dresses up a text of several lines.
var textForms = map[string]func(string) string{
	"bom":           wrapped("\ufeff%s"),
	"crlf":          replaced("\n", "\r\n"),
	"cr":            replaced("\n", "\r"),
	"no end":        strings.TrimSpace,
	"blank":         replaced("\n", "\n\n \n"),
	"like a marker": wrapped("# Holder: 1 (sss1paris)\nClass S1 Paris, 2026-01-05\n%s"),
	"title":         wrapped("My shares, 3 of 5\n=========\n%s"),
	"one line":      replaced("\n", " "),
	"run on":        replaced("\n", ""),
	"commas":        replaced("\n", ","),
	"escaped":       func(s string) string { return string(must(json.Marshal(s))) },
	"json":          func(s string) string { return string(must(json.Marshal(map[string]any{"shares": strings.Fields(s)}))) },
	"json lines":    func(s string) string { return string(must(json.MarshalIndent(strings.Fields(s), "", " "))) },
	"utf-16le":      func(s string) string { return inUTF16(s, false) },
	"utf-16be":      func(s string) string { return inUTF16(s, true) },
	"powershell":    func(s string) string { return inUTF16("\ufeff"+strings.ReplaceAll(s, "\n", "\r\n"), false) },
	"utf-16 bom":    func(s string) string { return inUTF16("\ufeffÜbersicht\n"+s, true) },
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

func TestOrdinaryFormsReadLikeCleanOnes(t *testing.T) {
	var piles []shamir.Shares
	for _, seed := range []uint64{0, 1, 2, 3, 4, 5, 6, 8, 9, 10} { // the long secret only once
		_, shares := sample(scheme(3, 4, 2+int(seed%4)/3), seed, []int{32, 9, 100, 2000}[seed%4])
		piles = append(piles, shares, traces(shares...), shamir.Shares{shares[0].Trace(), shares[1], shares[2].Trace()})
	}
	each := func(t *testing.T, share, whole func(string) string) {
		for _, pile := range piles {
			var text string
			for _, s := range pile {
				text += share(line(s)) + "\n"
			}
			readsAs(t, whole(text), pile)
		}
	}
	for name, form := range shareForms {
		t.Run(name, func(t *testing.T) { each(t, form, strings.Clone) })
	}
	for name, form := range textForms {
		t.Run(name, func(t *testing.T) { each(t, strings.Clone, form) })
	}
}

func TestSourcesAreLines(t *testing.T) {
	_, s := sample(scheme(2, 4, 2), 1, 32)
	text := fmt.Sprintf("title\r\n\r\n%s\r%s %s\n\n%s\n", line(s[0]), line(s[1]), line(s[2]), grouped(50, "\n")(line(s[3])))
	var got []string
	for _, f := range collectFiles(text).Status().Contributions {
		got = append(got, f.Source)
	}
	if want := "file0:3 file0:4 file0:4#2 file0:6"; strings.Join(got, " ") != want {
		t.Errorf("sources %q, want %s", got, want)
	}
}

func halves(s shamir.Share) (trace, rest string) {
	trace, rest, _ = strings.Cut(line(s), ":")
	return trace, rest
}

func TestRestsFindTheirTraces(t *testing.T) {
	secret, shares := sample(scheme(3, 3, 2), 1, 32)
	t1, r1 := halves(shares[0])
	t2, r2 := halves(shares[1])
	t3, r3 := halves(shares[2])
	for _, files := range [][]string{
		{t1, t2, t3, r1, r2, r3},
		{r3, ":" + r1, "my rest is " + r2 + ", as you asked", t1 + "\n" + t2 + "\n" + t3},
		{strings.Join([]string{t1, t2, t3, r2, r3, r1}, "\n")},
		{t1 + ":", t2 + ":\n" + t3 + ":\n", strings.ToUpper(grouped(4, " ")(r1 + "\n" + r2)), r3[:9] + r3[10:]},
	} {
		if report := recovers(t, collectFiles(files...), secret, "good good good"); len(report.Skipped) > 0 {
			t.Errorf("skipped %v", report.Skipped)
		}
	}

	report := collectFiles(t1+":"+r2, r3).Status()
	if got := verdicts(report); got != "damaged" || report.Shares != 0 || len(report.Skipped) != 1 {
		t.Errorf("the halves of different shares: %+v", report)
	}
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

func TestOtherInputIsNamed(t *testing.T) {
	_, shares := sample(scheme(2, 3, 2), 1, 32)
	binary := string(must(shares[0].MarshalBinary()))
	trace, rest := halves(shares[0])
	for _, tc := range []struct {
		input, says string
		kind        error
	}{
		{"", "empty", shamir.ErrNotShare},
		{"\n# nothing\n", "only blank lines", shamir.ErrNotShare},
		{"hello", "begins with sss1", shamir.ErrNotShare},
		{"sss 1.0 shares begin with sss1, they say", "not a share", shamir.ErrNotShare},
		{rest, "the rest of one", shamir.ErrNotShare},
		{"%PDF-1.7\n", "PDF", shamir.ErrNotShare},
		{"PK\x03\x04\x14\x00", "zip", shamir.ErrNotShare},
		{string(randomBytes(1, 5000)), "binary data", shamir.ErrNotShare},
		{string(randomBytes(1, 5000)) + " sss1pq ", "binary data", shamir.ErrNotShare},
		{string(make([]byte, 500)), "binary data", shamir.ErrNotShare},
		{"3-7f1c9a0be44d21c0a95e", "ssss", shamir.ErrNotShare},
		{"bank-03-7f1c9a0be44d21c0a95e", "ssss", shamir.ErrNotShare},
		{"MS12NAMEA320ZYXWVUTSRQPNMLKJHGFEDCAXRPP870HKKQRM", "codex32", shamir.ErrNotShare},
		{"duckling enlarge academic academic agency result length solution fridge kidney coal piece deal husband erode duke ajar critical decision keyboard", "SLIP-39", shamir.ErrNotShare},
		{"Unseal Key 1: 4jYbl2CBIv6SpkKj6Hos9iD32k5RfGkLzlosrrq/JgOm", "--from vault", shamir.ErrNotShare},
		{"\x89sss unfinished" + binary[15:], "never finished", shamir.ErrNotShare},
		{trace[:60], "cut short", shamir.ErrDamaged},
		{trace[:9], "cut short", shamir.ErrDamaged},
		{trace + ":" + rest[:30], "cut short", shamir.ErrDamaged},
		{trace[:50] + "????" + trace[54:], "4 unreadable", shamir.ErrDamaged},
		{trace[:50] + "qqqqqq" + trace[56:], "checksum", shamir.ErrDamaged},
		{binary[:20], "cut short", shamir.ErrDamaged},
		{strings.ReplaceAll(binary, "\n", "\r\n"), "text-mode", shamir.ErrDamaged},
		{strings.ReplaceAll(binary, "\r\n", "\n"), "text-mode", shamir.ErrDamaged},
		{regexp.MustCompile("\r?\n").ReplaceAllString(binary, "\r\n"), "text-mode", shamir.ErrDamaged},
		{strings.ToValidUTF8(binary, "\ufffd"), "text-mode", shamir.ErrDamaged},
		{inUTF16("\ufeff"+binary, false), "text-mode", shamir.ErrDamaged},
	} {
		found := must(shamir.Parse("f", []byte(tc.input)))
		if report := collectFiles(tc.input).Status(); len(report.Contributions)+len(report.Skipped) != 1 || !errors.Is(found[0].Err, tc.kind) || !strings.Contains(found[0].Err.Error(), tc.says) {
			t.Errorf("%.40q: got %+v, want %v that says %q", tc.input, found, tc.kind, tc.says)
		}
	}
}

func TestLimits(t *testing.T) {
	t.Parallel()
	_, shares := sample(scheme(2, 3, 2), 1, 32)
	for name, text := range map[string][]byte{
		"text":          bytes.Repeat([]byte("a\n"), shamir.MaxTextSize/2+1),
		"in a PDF":      []byte("%PDF-\n" + strings.Repeat("sss1ppppp\n", shamir.MaxContributions+1)),
		"lines":         bytes.Repeat([]byte("\n"), shamir.MaxLines+1),
		"line":          bytes.Repeat([]byte(" "), shamir.MaxLineSize+1),
		"contributions": bytes.Repeat([]byte(line(shares[0].Trace())+"\n"), shamir.MaxContributions+1),
	} {
		if _, err := shamir.Parse(name, text); !errors.Is(err, shamir.ErrTooLarge) {
			t.Errorf("%s: error %v", name, err)
		}
	}
}

func TestEndlessProseGetsFewNotes(t *testing.T) {
	secret, shares := sample(scheme(2, 3, 2), 1, 32)
	c := collectFiles(strings.Repeat("prose\n# comment\n", 5000)+line(shares[0]), line(shares[1]))
	if n := len(recovers(t, c, secret, "good good").Skipped); n != 1000 {
		t.Errorf("%d notes", n)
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
