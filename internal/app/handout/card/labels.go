package card

import (
	"fmt"
	"html"
	"strings"

	"github.com/sss/sss/internal/app/handout/label"
	"github.com/sss/sss/internal/term/termtext"
)

// Labels are what a card says beside its share. Each may be empty, or any bytes at all.
// One that is too long is cut, and one that [label.Inert] refuses is left out.
type Labels struct {
	Name, Title, Note, Date, ManifestCode string
	// Locked is the name of the locked file. It is not shown in format 1.
	Locked string
	// Holders has the names with which a rule is stated: none, or one for each holder.
	Holders []string
	// ListHolders has a card without a rule list the Holders, if there is room. Some may then be empty.
	ListHolders bool
}

// The most characters of a label that are shown. A control character counts as its escape.
const (
	MaxTitle = 80
	MaxNote  = 400

	maxName   = 100
	maxLocked = 255
	maxDate   = 30
	maxCode   = 47
)

// shown returns a label as it is to be read, in at most limit characters.
func shown(given string, limit int) string {
	text := []rune(termtext.Escape(given))
	if len(text) > limit {
		text = append(text[:limit-1], '…')
	}
	return label.Inert(string(text))[0]
}

// fill adds the labels to the values of a page.
func (l Labels) fill(v values) {
	v["date"] = html.EscapeString(shown(l.Date, maxDate))
	v["code"] = html.EscapeString(shown(l.ManifestCode, maxCode))
	boxed := func(key, lead, text string, b box) {
		v[key], v[key+"Size"] = html.EscapeString(text), fmt.Sprint("pt", b.points(lead+text))
	}
	boxed("title", "", shown(l.Title, MaxTitle), box{110, 10.5, 14})
	boxed("name", "HOLDER 255 ", shown(l.Name, maxName), box{110, 10.5, 14})
	boxed("note", "", l.shownNote(), noteBox)
	boxed("locked", "", shown(l.Locked, maxLocked), box{182, 9, 10})
}

func (l Labels) shownNote() string { return shown(strings.Join(strings.Fields(l.Note), " "), MaxNote) }

var noteBox = box{182, 21, 10}

// A box is the room that the style sheet gives a label, in millimetres, and its largest type
// in points. What overflows is clipped, so that no label can push a card onto a third page.
type box struct {
	width, height float64
	largest       int
}

const minPoints, maxPoints = 4, 14

// sizeClasses returns the rules for every result of [box.points].
func sizeClasses() (css string) {
	for pt := minPoints; pt <= maxPoints; pt++ {
		css += fmt.Sprintf(" .pt%[1]d { font-size: %[1]dpt }", pt)
	}
	return css
}

// points returns the largest type in which some paragraphs fit b.
func (b box) points(paragraphs ...string) int {
	const mmPerPoint, leading = 25.4 / 72, 1.2
	pt := b.largest
	for ; pt > minPoints; pt-- {
		em := float64(pt) * mmPerPoint
		rows := 0
		for _, text := range paragraphs {
			rows += lines(text, b.width/em)
		}
		if float64(rows)*leading*em <= b.height {
			break
		}
	}
	return pt
}

// lines returns how many lines of the given width, in ems, text takes in a wide font.
func lines(text string, width float64) int {
	n, used := 1, 0.0
	for word := range strings.FieldsSeq(text) {
		length := 0.0
		for _, r := range word {
			length += ems(r)
		}
		if used > 0 && used+length > width {
			n, used = n+1, 0
		}
		for _, r := range word {
			if used += ems(r); used > width {
				n, used = n+1, ems(r)
			}
		}
		used += ems(' ')
	}
	return n
}

// ems returns a width that the letters of common fonts stay within.
func ems(r rune) float64 {
	switch {
	case strings.ContainsRune(" .,:;'fijlrt", r):
		return 0.42
	case 'a' <= r && r <= 'z' && r != 'm' && r != 'w', '0' <= r && r <= '9':
		return 0.65
	}
	return 1.1
}
