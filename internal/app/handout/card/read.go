package card

import (
	"bytes"
	"html"
	"regexp"
	"strconv"
	"strings"

	"github.com/sss/sss/shamir"
)

// Where the labels stand in a card's markup. Their own text is escaped, and so has no angle bracket.
var (
	titleMarkup  = regexp.MustCompile(`<p class="label title[^"]*"><bdi>([^<]*)</bdi>`)
	nameMarkup   = regexp.MustCompile(`<p class="label name[^"]*"><b>Holder \d+</b> <bdi>([^<]*)</bdi>`)
	noteMarkup   = regexp.MustCompile(`<p class="label note[^"]*"><bdi>([^<]*)</bdi>`)
	lockedMarkup = regexp.MustCompile(`<p class="label locked[^"]*"><bdi>([^<]*)</bdi>`)
	dateMarkup   = regexp.MustCompile(`<b>Made on</b> <bdi>([^<]*)</bdi>`)
	codeMarkup   = regexp.MustCompile(`<b>Manifest code</b> <code>([^<]*)</code>`)
	legendMarkup = regexp.MustCompile(legendStart + `((?:#\d+ <bdi>[^<]*</bdi>(?:, )?)+)</p>`)
	entryMarkup  = regexp.MustCompile(`#(\d+) <bdi>([^<]*)</bdi>`)
)

// Read returns the labels of a page that [Page] made, as they are shown, and false for any other text.
// A name that was cut short is left empty. Nothing vouches for what it returns.
func Read(page []byte) (Labels, bool) {
	if !bytes.Contains(page, []byte("<h1>One share of a secret</h1>")) || !nameMarkup.Match(page) {
		return Labels{}, false
	}
	text := func(markup *regexp.Regexp) string {
		if match := markup.FindSubmatch(page); match != nil {
			return html.UnescapeString(string(match[1]))
		}
		return ""
	}
	return Labels{
		Name:         unlessCut(text(nameMarkup)),
		Title:        text(titleMarkup),
		Note:         text(noteMarkup),
		Date:         text(dateMarkup),
		ManifestCode: text(codeMarkup),
		Locked:       text(lockedMarkup),
		Holders:      readLegend(page),
	}, true
}

func readLegend(page []byte) (names []string) {
	for _, entry := range entryMarkup.FindAllSubmatch(legendMarkup.Find(page), shamir.MaxHolders) {
		holder, err := strconv.Atoi(string(entry[1]))
		if err != nil || holder < 1 || holder > shamir.MaxHolders {
			continue
		}
		for len(names) < holder {
			names = append(names, "")
		}
		names[holder-1] = unlessCut(unquoted(html.UnescapeString(string(entry[2]))))
	}
	return names
}

// unquoted undoes the quoting of a name in a rule.
func unquoted(name string) string {
	inner, opened := strings.CutPrefix(name, `"`)
	inner, closed := strings.CutSuffix(inner, `"`)
	if !opened || !closed {
		return name
	}
	return strings.ReplaceAll(inner, `""`, `"`)
}

func unlessCut(name string) string {
	if strings.HasSuffix(name, "…") {
		return ""
	}
	return name
}
