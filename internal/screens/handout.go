package screens

import (
	"bytes"
	"context"
	"crypto/subtle"
	"fmt"
	"slices"
	"strings"

	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// split makes the shares that are to be shown.
func (p *planning) split() {
	scheme, secret, isPhrase := p.plan().Scheme, p.secret(), p.kind == shamir.WalletPhrase
	p.start("splitting", true, func(ctx context.Context) func() {
		split := scheme.Split
		if isPhrase {
			phrase, err := canonicalPhrase(secret)
			if err != nil {
				return func() { p.failed("Nothing was split", err) }
			}
			defer clear(phrase)
			split, secret = scheme.SplitPhrase, phrase
		}
		shares, err := split(secret)
		defer shares.Clear()
		lines := make([][]byte, len(shares))
		for i := 0; i < len(shares) && err == nil; i++ {
			lines[i], err = shares[i].MarshalText()
			p.onClose(func() { clear(lines[i]) })
		}
		if err == nil && p.Prove != nil {
			err = p.Prove(ctx, secret, lines)
		}
		if err != nil {
			return func() { p.failed("Nothing was split", err) }
		}
		set := shares[0].Set()
		return func() {
			p.set, p.lines, p.steps = set, lines, nil
			p.at = p.coverScreen(0)
		}
	})
}

func (p *planning) who(i int) string {
	if _, names, _ := p.parseHolders(); names != nil {
		return fmt.Sprintf("holder %d (%s)", i+1, names[i])
	}
	return fmt.Sprint("holder ", i+1)
}

func (p *planning) handoutScreen(name string, i int) screen {
	return screen{name: fmt.Sprint(name, i), heading: fmt.Sprintf("Share %d of %d, for %s", i+1, len(p.lines), p.who(i))}
}

// coverScreen is shown between two shares, so that no holder sees another's.
func (p *planning) coverScreen(i int) func() screen {
	if i == len(p.lines) {
		return p.lastScreen
	}
	return func() screen {
		sc := p.handoutScreen("cover", i)
		sc.body = []line{{Tone: normal, Text: "The shares are stored nowhere: each exists only as its holder's copy."}}
		sc.next = fmt.Sprintf("Let only %s see the screen, then press Enter to show their share.", p.who(i))
		sc.enter = action{help: "show the share", do: func() { p.shown, p.at = max(p.shown, i+1), p.shareScreen(i) }}
		if i > 0 {
			sc.back = p.goTo(p.coverScreen(i - 1))
		}
		return sc
	}
}

func (p *planning) shareScreen(i int) func() screen {
	return func() screen {
		sc := p.handoutScreen("share", i)
		sc.body = []line{linef(normal, "Any %d of %d shares recover the secret, with the program sss.", p.set.Threshold, p.set.Holders),
			linef(normal, "Fingerprint: %s", p.set.Fingerprint)}
		sc.private = func(width int) []string { return shareRows(p.lines[i], width) }
		sc.toCopy = true
		sc.next = "Copy both blocks, with the colon, then press Enter."
		sc.hint = "There is no letter B, I or O in a share, and the only digit 1 is in SSS1."
		sc.enter, sc.back = action{help: "hide it, and go on", do: p.goTo(p.checkScreen(i))}, p.goTo(p.coverScreen(i))
		return sc
	}
}

func grouped[T string | []byte](text T) string {
	return string(bytes.Join(slices.Collect(slices.Chunk([]byte(text), groupSize)), []byte(" ")))
}

// shareRows lays a share out as its card does.
func shareRows(share []byte, width int) (rows []string) {
	perRow := groupSize * max(1, min(groupsInRow, width/(groupSize+1)))
	colon := bytes.IndexByte(share, ':')
	for _, block := range [][]byte{share[:colon], share[colon:]} {
		for row := range slices.Chunk(block, perRow) {
			rows = append(rows, strings.ToUpper(grouped(row)))
		}
		rows = append(rows, "")
	}
	return rows[:len(rows)-1]
}

var skipCheck = action{key: "ctrl+n", word: "skip", help: "skip the check"}

func (p *planning) checkScreen(i int) func() screen {
	onward := func() { p.copied.reset(); p.at = p.coverScreen(i + 1) }
	return func() screen {
		sc := p.handoutScreen("check", i)
		sc.body = []line{{Tone: normal, Text: "A slip of the pen is easy to put right now, and may not be in ten years."}}
		sc.field, sc.back = p.copied, p.goTo(p.shareScreen(i))
		sc.actions = []action{skipCheck.does(onward)}
		sc.next = "To check the copy, type it in from the paper; to skip that, just press Enter."
		if len(p.copied.Text) > 0 {
			sc.extends = len(p.copied.marks) == 0
			sc.next = "Type the whole copy and press Enter, or go back to see the share again."
		}
		sc.enter = action{help: pick(len(p.copied.Text) == 0, "skip", "check"), do: func() {
			if len(p.copied.Text) == 0 {
				onward()
			} else if fault := p.compare(p.lines[i]); fault.Text != "" {
				p.notes = append(p.notes, fault)
			} else {
				p.checked[i] = true
				p.note(good, "The copy of share %d is right.", i+1)
				onward()
			}
		}}
		return sc
	}
}

// compare says where the copy first differs from the share, if it does, and marks it.
// A copy that would need mending is not good enough.
func (p *planning) compare(share []byte) (fault line) {
	f := p.copied
	var read shamir.Share
	if read.UnmarshalText(f.Text) == nil {
		text, _ := read.MarshalText()
		same := subtle.ConstantTimeCompare(text, share) == 1
		read.Clear()
		if clear(text); same {
			return line{}
		}
	}
	want, _ := session.Symbols(share)
	defer clear(want)
	got, offsets := session.Symbols(f.Text)
	defer clear(got)
	at, agreeing := 0, 1
	for i := range min(len(got), len(want)) {
		agreeing &= subtle.ConstantTimeByteEq(got[i], want[i])
		at += agreeing
	}
	switch {
	case at == len(got) && at < len(want):
		f.Append('\n')
		return linef(good, "Right so far: %d of %d characters.", session.Characters(f.Text), len(share))
	case at == len(want):
		return linef(bad, "The copy has something after the end of the share.")
	}
	f.Cursor, f.marks = offsets[at], []int{offsets[at]}
	block := "first"
	if colon := bytes.IndexByte(share, ':'); at >= colon {
		block, at = "second", at-colon+1
	}
	return linef(bad, "The copy differs in group %d of the %s block: correct the paper too, if the slip is there.", at/groupSize+1, block)
}

func (p *planning) lastScreen() screen {
	return screen{
		name: "last", heading: "All dealt",
		body: []line{
			linef(good, "All %d shares were shown, and %d of the copies checked.", len(p.lines), len(p.checked)),
			{},
			linef(normal, "Fingerprint: %s", p.set.Fingerprint),
			{Tone: normal, Text: "Write it down. It is not secret, and it tells this set from a forged one."},
		},
		next: "Finish once every holder has their copy: the shares cannot be shown again.",
		choices: []choice{
			{word: "again", label: "Go through the shares again", do: p.goTo(p.coverScreen(0))},
			{word: "finish", label: "Finish", do: pick(len(p.checked) == len(p.lines), p.end, p.goTo(p.uncheckedScreen))},
		},
		first: -1, noDefault: true, back: p.goTo(p.coverScreen(len(p.lines) - 1)),
	}
}

// uncheckedScreen asks for confirmation before finishing with copies that were not checked.
func (p *planning) uncheckedScreen() screen {
	var holders []int
	for i := range p.lines {
		if !p.checked[i] {
			holders = append(holders, i+1)
		}
	}
	back := p.goTo(p.lastScreen)
	return screen{
		name: "unchecked", heading: "Finish?", back: back,
		body:    []line{linef(doubtful, "No copy was checked for %s.", termtext.Holders(holders))},
		next:    "A share that was not copied, or was copied wrongly, is lost for good. Finish all the same?",
		choices: []choice{{word: "no", label: "No, go back", do: back}, {word: "yes", label: "Yes, every holder has a copy", do: p.end}},
	}
}
