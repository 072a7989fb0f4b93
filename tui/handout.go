package tui

import (
	"bytes"
	"context"
	"crypto/subtle"
	"fmt"
	"slices"

	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
)

// split makes the shares that are to be shown.
func (p *planning) split() {
	scheme, secret := p.plan.Scheme, p.secret()
	p.start("splitting", true, func(ctx context.Context) func() {
		shares, err := scheme.Split(secret)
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
			p.set, p.lines = set, lines
			p.at = p.coverScreen(0)
		}
	})
}

func (p *planning) who(i int) string {
	if len(p.Names) > 0 {
		return fmt.Sprintf("holder %d (%s)", i+1, p.Names[i])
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
		sc.body = []line{{normal, "The shares are stored nowhere: each exists only as its holder's copy."}}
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
		sc.next = "Copy the trace, the colon and the rest, then press Enter."
		sc.hint = "There is no letter b, i or o in a share, and the only digit 1 is in sss1."
		sc.enter, sc.back = action{help: "hide it, and go on", do: p.goTo(p.checkScreen(i))}, p.goTo(p.coverScreen(i))
		return sc
	}
}

const groupSize = 4

func grouped[T string | []byte](text T) string {
	return string(bytes.Join(slices.Collect(slices.Chunk([]byte(text), groupSize)), []byte(" ")))
}

// shareRows lays a share out in groups. At nine groups a row, the first row is the common start.
func shareRows(share []byte, width int) (rows []string) {
	const label = len("Trace   ")
	perRow := groupSize * max(1, min(9, (width-label-1)/(groupSize+1)))
	trace, rest, _ := bytes.Cut(share, []byte(":"))
	for half, text := range [][]byte{trace, rest} {
		name := pick(half == 0, "Trace", "Rest")
		for row := range slices.Chunk(text, perRow) {
			rows, name = append(rows, fmt.Sprintf("%-*s%s", label, name, grouped(row))), ""
		}
		if half == 0 {
			rows[len(rows)-1] += " :"
			rows = append(rows, "")
		}
	}
	return rows
}

var skipCheck = action{key: "ctrl+n", word: "skip", help: "skip the check"}

func (p *planning) checkScreen(i int) func() screen {
	onward := func() { p.copied.reset(); p.at = p.coverScreen(i + 1) }
	return func() screen {
		sc := p.handoutScreen("check", i)
		sc.body = []line{{normal, "A slip of the pen is easy to put right now, and may not be in ten years."}}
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
			} else if fault := p.compare(p.lines[i]); fault != "" {
				p.note(bad, "%s", fault)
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
func (p *planning) compare(share []byte) (fault string) {
	f := p.copied
	var read shamir.Share
	if read.UnmarshalText(f.Text) == nil {
		text, _ := read.MarshalText()
		same := subtle.ConstantTimeCompare(text, share) == 1
		read.Clear()
		if clear(text); same {
			return ""
		}
	}
	want, _ := symbols(share)
	defer clear(want)
	got, offsets := symbols(f.Text)
	defer clear(got)
	at, agreeing := 0, 1
	for i := range min(len(got), len(want)) {
		agreeing &= subtle.ConstantTimeByteEq(got[i], want[i])
		at += agreeing
	}
	switch {
	case at == len(got) && at < len(want):
		return fmt.Sprintf("Right so far, but that is only %d of %d characters.", at, len(want))
	case at == len(want):
		return "The copy has something after the end of the share."
	}
	f.Cursor, f.marks = offsets[at], []int{offsets[at]}
	half := "trace"
	if colon := bytes.IndexByte(share, ':'); at >= colon {
		half, at = "rest", at-colon
	}
	return fmt.Sprintf("The copy differs in group %d of the %s: correct the paper too, if the slip is there.", at/groupSize+1, half)
}

func (p *planning) lastScreen() screen {
	return screen{
		name: "last", heading: "All dealt",
		body: []line{
			linef(good, "All %d shares were shown, and %d of the copies checked.", len(p.lines), len(p.checked)),
			{},
			linef(normal, "Fingerprint: %s", p.set.Fingerprint),
			{normal, "Write it down. It is not secret, and it tells this set from a forged one."},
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
