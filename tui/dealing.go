package tui

import (
	"bytes"
	"context"
	"crypto/subtle"
	"fmt"
	"strconv"
	"strings"

	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
)

// A Dealing guides a dealer to a [Plan]. It writes no file: shares that are not shown
// on the screen are for the caller to make. The zero value asks for everything.
type Dealing struct {
	// Plain asks line by line, as does TERM=dumb.
	Plain bool
	// Parts is that of a [shamir.Scheme].
	Parts int
	// Names, if there are any, are the holders, whose number is then not asked for.
	Names []string
	// Secret, unless empty, is not asked for. If it is longer than
	// [shamir.MaxTextSecret], any prefix that is also longer than that is enough.
	Secret []byte

	// Folder, unless empty, is where the shares go. FilesOnly rules out any place
	// but a folder, and Pipe offers standard output as one.
	Folder          string
	FilesOnly, Pipe bool

	// Vet, unless nil, says why the shares of a scheme cannot go into a folder.
	Vet func(scheme shamir.Scheme, folder string) error
	// Prove, unless nil, checks text shares against the secret before any is shown.
	Prove func(ctx context.Context, secret []byte, shares [][]byte) error
}

// A Plan is what a dealer decided.
type Plan struct {
	Scheme shamir.Scheme
	// Secret is the one that was typed, if any, for the caller to clear.
	Secret []byte
	// Shown, unless zero, is the set that was dealt on the screen, and nothing is left
	// to do. Otherwise the shares are to go into Folder or, if that is empty, to
	// standard output.
	Shown  shamir.Set
	Folder string
}

// Run guides the dealer until there is a plan or ctx ends, or fails with [ErrQuit].
func (d Dealing) Run(ctx context.Context) (Plan, error) {
	if err := (shamir.Scheme{Threshold: 2, Holders: pick(len(d.Names) > 0, len(d.Names), 2), Parts: d.Parts}).Validate(); err != nil {
		return Plan{}, err
	}
	p := newPlanning(ctx, d)
	defer p.close()
	return p.result(p.run())
}

// planning is the state of a running Dealing.
type planning struct {
	session
	Dealing

	holders, threshold, first, second, folder *field

	plan    Plan
	decided bool

	// For shares that are dealt on the screen.
	set     shamir.Set
	lines   [][]byte
	copied  *field
	checked map[int]bool
	shown   int // how many have been shown
}

func newPlanning(ctx context.Context, d Dealing) *planning {
	p := &planning{Dealing: d, checked: map[int]bool{}}
	p.ctx, p.title, p.plain = ctx, "sss split", isPlain(d.Plain)
	p.at, p.atRisk = p.holdersScreen, p.losses
	p.holders, p.threshold = p.newField(numberField, "Holders"), p.newField(numberField, "Threshold")
	p.first, p.second = p.newField(secretField, "Secret"), p.newField(secretField, "Once more")
	p.folder, p.copied = p.newField(pathField, "Folder"), p.newField(shareField, "Copy")
	p.holders.fallback, p.folder.fallback = "5", "shares"
	if len(d.Names) > 0 {
		p.holders.set(strconv.Itoa(len(d.Names)))
		p.at = p.thresholdScreen
	}
	return p
}

func (p *planning) result(err error) (Plan, error) {
	switch {
	case err != nil:
		return Plan{}, err
	case p.lines != nil && p.shown == len(p.lines):
		return Plan{Scheme: p.plan.Scheme, Shown: p.set}, nil
	case p.shown > 0:
		return Plan{}, fmt.Errorf("%w: only %d of the %d shares were shown; destroy the copies, and split again", ErrQuit, p.shown, len(p.lines))
	case !p.decided:
		return Plan{}, fmt.Errorf("%w: nothing was split", ErrQuit)
	}
	p.plan.Secret = bytes.Clone(p.first.Text)
	return p.plan, nil
}

func (p *planning) losses() string {
	switch {
	case p.shown > 0 && p.shown < len(p.lines):
		return fmt.Sprintf("You have shown only %d of the %d shares, and the others will be lost for good.", p.shown, len(p.lines))
	case p.shown > 0:
		return "The shares are stored nowhere, and cannot be shown again."
	case len(p.first.Text) > 0:
		return "Nothing has been dealt, and the secret that you typed will be forgotten."
	}
	return ""
}

func (p *planning) secret() []byte { return pick(len(p.Secret) > 0, p.Secret, p.first.Text) }

// scheme parses the current contents of the two number fields.
func (p *planning) scheme() (s shamir.Scheme, err error) {
	s.Parts = pick(p.Parts == 0, shamir.DefaultParts, p.Parts)
	if s.Holders, err = strconv.Atoi(strings.TrimSpace(p.holders.value())); err != nil || s.Holders < 2 || s.Holders > shamir.MaxHolders {
		return s, fmt.Errorf("the holders are a number from 2 to %d", shamir.MaxHolders)
	}
	p.threshold.fallback = strconv.Itoa(s.Holders/2 + 1)
	if s.Threshold, err = strconv.Atoi(strings.TrimSpace(p.threshold.value())); err != nil {
		return s, fmt.Errorf("the threshold is a number from 2 to %d", s.Holders)
	}
	return s, s.Validate()
}

// describeScheme says how many lost shares and liars a scheme survives.
func (p *planning) describeScheme(s shamir.Scheme) []line {
	k, n := s.Threshold, s.Holders
	set := shamir.Set{Scheme: s}
	if len(p.Secret) > shamir.MaxTextSecret {
		set.PartSize = 1 << 50 // the size is unknown, so assume the worst
	}
	liars := func(shares int) string {
		_, count := set.Survives(n, shares)
		return termtext.Survival(count)
	}
	lines := []line{linef(strong, "Any %d of the %d shares recover the secret; fewer reveal only its length.", k, n), {}}
	if k == n {
		lines = append(lines, line{doubtful, "Loss: if one share is lost, so is the secret."})
	} else {
		lines = append(lines, linef(normal, "Loss: the secret survives %s.", termtext.Count(n-k, "lost share")))
	}
	lines = append(lines, linef(normal, "Liars: with all %d holders there, whole shares %s.", n, liars(n)))
	if s.TracesNeeded() > n {
		return append(lines, linef(normal, "Traces: of no use, since they would take %d holders.", s.TracesNeeded()))
	}
	return append(lines, linef(normal, "Traces: any %d holders need only send the first 1/%d of their share. With all %d there, traces %s.",
		s.TracesNeeded(), s.Parts, n, liars(0)))
}

// numberScreen asks for one of the two numbers, up to most, and shows what they give.
func (p *planning) numberScreen(f *field, most int, then func()) screen {
	s, err := p.scheme()
	sc := screen{name: f.label, heading: "Holders and threshold", field: f}
	if !p.plain {
		sc.hint = "Type a number, or press Enter to take the one shown."
	}
	if err != nil {
		sc.body = []line{{doubtful, sentence(err.Error())}}
	} else {
		sc.body = p.describeScheme(s)
	}
	for len(sc.body) < 6 && !p.plain { // so that the field stays where it is
		sc.body = append(sc.body, line{})
	}
	sc.step = func(by int) {
		n, _ := strconv.Atoi(f.value())
		f.set(strconv.Itoa(max(2, min(n+by, most))))
	}
	sc.enter = action{help: "go on", do: func() {
		if p.plan.Scheme, err = p.scheme(); err != nil {
			f.reset()
			p.note(bad, "%s", sentence(err.Error()))
			return
		}
		then()
	}}
	return sc
}

func (p *planning) holdersScreen() screen {
	sc := p.numberScreen(p.holders, shamir.MaxHolders, p.goTo(p.thresholdScreen))
	sc.next = "Say how many people or places will each hold a share."
	return sc
}

func (p *planning) thresholdScreen() screen {
	s, _ := p.scheme()
	sc := p.numberScreen(p.threshold, s.Holders, pick(len(p.Secret) > 0, p.place, p.askSecret))
	sc.next = fmt.Sprintf("Say how many of the %d holders it should take to recover the secret.", s.Holders)
	if len(p.Names) == 0 {
		sc.back = func() { p.threshold.reset(); p.at = p.holdersScreen }
	}
	return sc
}

func (p *planning) askSecret() {
	p.first.reset()
	p.second.reset()
	p.at = p.secretScreen
}

func (p *planning) secretScreen() screen {
	return screen{
		name: "secret", heading: "The secret", body: p.describeScheme(p.plan.Scheme), field: p.first, back: p.goTo(p.thresholdScreen),
		next: "Type or paste the secret.", hint: "To split a file instead, quit and run: sss split FILE",
		enter: action{help: "go on", do: func() {
			switch text := p.first.Text; {
			case len(text) == 0:
				p.note(bad, "The secret is empty: there is nothing to split.")
			case len(text) >= shamir.MaxTextSecret:
				p.first.reset()
				p.note(bad, "That is too long to paste: give it as a file.")
			case bytes.IndexByte(text, 0x1b) >= 0:
				p.first.reset()
				p.note(bad, "An arrow key or another escape sequence went into the secret: type it again, using only Backspace to correct it, or give it as a file.")
			default:
				endLines(p.first)
				p.first.revealed, p.at = false, p.againScreen
			}
		}},
	}
}

// endLines adds a final line feed to a secret of several lines. A pasted last line end
// cannot be told from Enter, and some keys are invalid without it.
func endLines(f *field) {
	if bytes.ContainsRune(f.Text, '\n') && !bytes.HasSuffix(f.Text, []byte("\n")) {
		f.Append('\n')
	}
}

func (p *planning) againScreen() screen {
	return screen{
		name: "again", heading: "The secret", body: p.describeScheme(p.plan.Scheme), field: p.second, back: p.askSecret,
		next: "Enter the secret once more, to rule out a typo.", hint: "The first was " + describeSecret(p.first.Text),
		enter: action{help: "go on", do: func() {
			if endLines(p.second); subtle.ConstantTimeCompare(p.first.Text, p.second.Text) == 0 {
				p.askSecret()
				p.note(bad, "The two entries differ, so both were cleared.")
				return
			}
			p.second.reset()
			p.place()
		}},
	}
}

// place moves on to the choice of where the shares go.
func (p *planning) place() {
	switch {
	case p.Folder != "":
		p.at = p.folderScreen // shown if Vet refuses the folder
		p.useFolder(p.Folder)
	case p.filesOnly():
		p.at = p.folderScreen
	default:
		p.at = p.placeScreen
	}
}

func (p *planning) filesOnly() bool { return p.FilesOnly || len(p.Secret) > shamir.MaxTextSecret }

func (p *planning) decide(folder string) {
	p.plan.Folder, p.decided = folder, true
	p.end()
}

func (p *planning) useFolder(folder string) {
	if p.Vet != nil {
		if err := p.Vet(p.plan.Scheme, folder); err != nil {
			p.failed("The shares cannot go there", err)
			return
		}
	}
	p.decide(folder)
}

// maxCopied is the longest secret, in bytes, whose shares anyone would copy by hand.
const maxCopied = 1024

func (p *planning) placeScreen() screen {
	sc := screen{
		name: "place", heading: "Handing out", body: p.describeScheme(p.plan.Scheme),
		next: "Choose how the holders get their shares.", back: p.goTo(p.thresholdScreen),
	}
	if p.Pipe {
		sc.choices = []choice{{word: "stdout", label: "On standard output, a line for each holder", do: func() { p.decide("") }}}
	}
	sc.choices = append(sc.choices, choice{word: "files", label: "In files, one for each holder", do: p.goTo(p.folderScreen)})
	if len(p.secret()) <= maxCopied {
		sc.choices = append(sc.choices, choice{word: "screen", label: "On this screen, one at a time, to copy by hand", do: p.split})
	}
	return sc
}

func (p *planning) folderScreen() screen {
	return screen{
		name: "folder", heading: "Handing out", body: p.describeScheme(p.plan.Scheme), field: p.folder,
		next: "Name a folder for the files; it is made if it is missing.",
		hint: "Together the files give the secret away: hand them out, then delete them.",
		back: p.goTo(pick(p.filesOnly(), p.thresholdScreen, p.placeScreen)),
		enter: action{help: "write the files", do: func() {
			if folder, ok := p.path(p.folder); ok {
				p.useFolder(folder)
			}
		}},
	}
}
