// Package card lays a share out as a page to print: one HTML file, with no script
// and no link, that fits a sheet of A4 or Letter.
//
// The share can be read back from the paper, from the page's text however it was
// copied, from the QR code, and from the file itself. Three things in the layout
// are there for that. Rows have no numbers, which a partial selection would turn
// into characters of the share. The colon opens the rest and does not close the
// trace, where it would announce the next heading as a damaged rest. And in the
// file, every line but the rows is a comment to [shamir.Parse].
package card

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/sss/sss/internal/bech32"
	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
)

// maxShare is how many bytes the parts of a share may have together. They make up
// to 18 rows, and a QR code whose modules are 0.6 mm wide.
const maxShare = 640

// Limit returns the length in bytes of the longest secret that fits on a card, when
// shares have the given number of parts.
func Limit(parts int) int {
	_, most := shamir.Set{Scheme: shamir.Scheme{Parts: parts}, PartSize: int64(maxShare / parts)}.SecretSize()
	return int(most)
}

// The reasons why a share has no card.
var (
	ErrTooLong  = errors.New("the secret is too long for a card")
	ErrNotWhole = errors.New("a card takes a whole share")
)

// Page returns the card of a share, which the caller should clear. The holder's
// name may be empty, or any bytes at all.
func Page(s shamir.Share, name string) ([]byte, error) {
	if s.Kind() != shamir.KindShare {
		return nil, ErrNotWhole
	}
	if set := s.Set(); set.PartSize*int64(set.Parts) > maxShare {
		return nil, ErrTooLong
	}
	text, err := s.MarshalText()
	if err != nil {
		return nil, err
	}
	defer clear(text)
	// Capitals are clearer on paper, and make a smaller QR code.
	for i, c := range text {
		text[i] -= bech32.Within(c, 'a', 'z') * ('a' - 'A')
	}
	code, err := drawQR(text)
	if err != nil {
		return nil, err
	}
	defer clear(code)

	size := smallType
	if len(text) <= maxLargeText {
		size = largeType
	}
	colon := bytes.IndexByte(text, ':')
	trace, rest := size.rows(text[:colon]), size.rows(text[colon:])
	defer clear(trace)
	defer clear(rest)

	// The share goes between the pieces, so that no string ever holds it.
	fill, pieces := blanks(s, name, size), strings.Split(oneLine(pageHTML), "{secret}")
	piece := func(i int) []byte { return []byte(fill.Replace(pieces[i])) }
	comment := []byte("<!-- # -->")
	return slices.Concat(
		comment, piece(0), code, piece(1), trace,
		comment, piece(2), rest,
		comment, piece(3), []byte("\n"),
	), nil
}

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
)

func oneLine(s string) string { return strings.Join(strings.Fields(s), " ") }

// A typeSize is a class in the style sheet, and the groups that fit in its rows.
type typeSize struct {
	class  string
	groups int
}

var smallType, largeType = typeSize{"small", 16}, typeSize{"large", 10}

const (
	groupSize    = 4
	maxLargeText = 400 // characters, in at most 11 rows
)

// rows returns text in groups, on lines of their own.
func (t typeSize) rows(text []byte) []byte {
	out := make([]byte, 0, len(text)+len(text)/groupSize+2)
	for row := range slices.Chunk(text, t.groups*groupSize) {
		gap := byte('\n')
		for group := range slices.Chunk(row, groupSize) {
			out, gap = append(append(out, gap), group...), ' '
		}
	}
	return append(out, '\n')
}

// Lengths of a name, in characters. Whatever their shapes, the style sheet keeps
// them within one box.
const (
	longName = 40
	maxName  = 100
)

// blanks fills in what is public on the page.
func blanks(s shamir.Share, name string, size typeSize) *strings.Replacer {
	set, style := s.Set(), oneLine(pageCSS)
	styleHash := sha256.Sum256([]byte(style))

	shown, nameClass := []rune(termtext.Escape(name)), "name"
	if len(shown) > longName {
		nameClass = "name long"
	}
	if len(shown) > maxName {
		shown = append(shown[:maxName-1], '…')
	}
	threshold := fmt.Sprintf("any %d of the %d shares recover it", set.Threshold, set.Holders)
	if s.Holder() > set.Holders {
		threshold = fmt.Sprintf("any %d shares recover it", set.Threshold)
	}
	traces := fmt.Sprintf("If you are asked for your trace, give the first block only: any %d traces also recover the secret. "+
		"A trace is as private as the share, so be sure who is asking.", set.TracesNeeded())
	if set.TracesNeeded() > set.Holders {
		traces = "This set has too few holders to recover from traces alone, so both blocks are needed."
	}
	return strings.NewReplacer(
		"{style}", style,
		"{styleHash}", "sha256-"+base64.StdEncoding.EncodeToString(styleHash[:]),
		"{type}", size.class,
		"{holder}", strconv.Itoa(s.Holder()),
		"{name}", html.EscapeString(string(shown)),
		"{nameClass}", nameClass,
		"{threshold}", threshold,
		"{k}", strconv.Itoa(set.Threshold),
		"{fingerprint}", set.Fingerprint.String(),
		"{traces}", traces,
	)
}
