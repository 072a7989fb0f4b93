package find

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf16"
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
