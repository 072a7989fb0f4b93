package handout

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/term/termtext"
)

// MaxKitFile is the size of the largest locked file that goes into each kit.
const MaxKitFile = 64 << 20

// InKits reports whether each kit has a copy of the locked file. l may be nil.
func (l *Locked) InKits() bool { return l != nil && l.Data.Size() <= MaxKitFile }

// inKit returns l under a name that no other file of a kit has. l may be nil.
func (l *Locked) inKit() *Locked {
	if l == nil || !unwrap.IsLitter(l.Name) && !strings.HasPrefix(strings.ToLower(l.Name), "share-") {
		return l
	}
	return &Locked{"locked-" + l.Name, l.Data, l.uncommitted}
}

// addKit adds what holder i's folder has, besides their share and their card.
func (p *Plan) addKit(out *files, folder string, i int, r Result) {
	out.addPublic(filepath.Join(folder, unwrap.ReadMeName), bytes.NewReader(p.readMe(i, r)))
	out.addPublic(filepath.Join(folder, unwrap.PageName), bytes.NewReader(p.Page))
	if r.Locked.InKits() {
		fromStart := io.NewSectionReader(r.Locked.Data, 0, r.Locked.Data.Size())
		out.addPublic(filepath.Join(folder, r.Locked.Name), fromStart)
	}
}

// readMe is for a holder or an heir who has never heard of sss. It has Windows' line ends, which
// every editor shows.
func (p *Plan) readMe(i int, r Result) []byte {
	var b strings.Builder
	paragraph := func(format string, args ...any) {
		fmt.Fprintf(&b, "%s\n\n", ansi.Wordwrap(fmt.Sprintf(format, args...), 76, ""))
	}
	locked, base := "", BaseName(i+1, r.Holders, p.Name(i))
	if r.Locked != nil {
		locked = r.Locked.Name
	}
	labels := Inert(p.Name(i), p.Title, p.Note, locked)
	for n := range labels {
		labels[n] = termtext.Escape(strings.Join(strings.Fields(labels[n]), " "))
	}
	paragraph("ONE SHARE OF A SECRET, FOR %s", strings.Replace(advice.Holder(i+1, labels[0]), "holder", "HOLDER", 1))
	for _, label := range labels[1:3] {
		if label != "" && p.Encrypt == nil { // otherwise they are on the encrypted card alone
			paragraph("%s", label)
		}
	}
	paragraph("On %s a secret was split among %d holders. Any %d of them together can get it back. This folder alone cannot.", p.Date, r.Holders, r.Threshold)
	paragraph("KEEP THIS FOLDER SAFE AND PRIVATE")
	if p.Encrypt == nil {
		paragraph("%s%s is your share. %s%s is the same share as a card: open it in a browser, and print it.", base, TextSuffix, base, CardSuffix)
	} else {
		paragraph("%s%s is your share, and %s%s%s is the same share as a card to print. Both are encrypted to your own key. Open them first, with the program age: age -d -i YOUR-KEY FILE", base, AgeSuffix, base, CardSuffix, AgeSuffix)
	}
	switch {
	case r.Locked.InKits():
		paragraph("%s is a locked file, which the secret opens. Keep it too.", labels[3])
	case r.Locked != nil:
		paragraph("The secret opens a locked file named %s, which is too large for this folder. Find out where it is kept: the shares are of no use without it.", labels[3])
	}
	paragraph("WHEN THE SECRET IS NEEDED")
	paragraph("1. Meet with other holders: it takes %d of you. Whoever puts the shares together sees the secret, so agree on who that will be.", r.Threshold)
	paragraph("2. On a computer that you trust, open %s from THIS folder in a browser. It needs no internet. Do not use a copy that someone else brings: they could have changed it.", unwrap.PageName)
	paragraph("3. Give the page each holder's share: drop in their folder, or type or photograph their card.")
	paragraph("4. The page must show this fingerprint: %s", r.Fingerprint)
	paragraph("If the page no longer opens, the back of the card tells a programmer what to do.")
	return []byte(strings.ReplaceAll(strings.TrimSuffix(b.String(), "\n"), "\n", "\r\n"))
}
