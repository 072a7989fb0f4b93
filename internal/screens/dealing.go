package screens

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/charmbracelet/x/ansi"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/term/termtext"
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
	// Offer, unless nil, widens the form to all that a [Plan] can say.
	Offer *Offer
	// Prove, unless nil, checks text shares against the secret before any is shown.
	Prove func(ctx context.Context, secret []byte, shares [][]byte) error
}

// An Offer is what a caller can deal, beyond a secret's bytes into plain files.
type Offer struct {
	// Given is what is settled, and not asked for. With a File that is no folder, the
	// [Dealing]'s Secret must be its start.
	Given Options
	// Binary means that the shares must be binary, and Encrypted that the caller has the
	// holders' keys. Kits means that it can make those.
	Binary, Encrypted, Kits bool
	// CardLimit, unless nil, returns the longest secret that fits a card, in bytes.
	CardLimit func(parts int) int
	// Vet, unless nil, says why the answers so far cannot be carried out.
	Vet func(Plan) error
}

// Options are the parts of a [Plan] that only an [Offer] leads to.
type Options struct {
	// File, unless empty, is the file or folder to protect.
	File string
	// Kind says whether the secret is a wallet phrase, or is to be locked into the new file Lock.
	Kind shamir.SecretKind
	Lock string
	// Names are the holders, and Keys their public keys for age. Either may be nil.
	Names, Keys []string
	// Kits asks for a folder for each holder, and Cards for a page to print.
	Kits, Cards bool
	// Manifest, unless empty, is the new file for one. Title and Note are labels.
	Manifest, Title, Note string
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
	Options
}

// Run guides the dealer until there is a plan or ctx ends, or fails with [ErrQuit].
func (d Dealing) Run(ctx context.Context) (Plan, error) {
	if err := (shamir.Scheme{Threshold: 2, Holders: pick(len(d.Names) > 0, len(d.Names), 2), Parts: d.Parts}).Validate(); err != nil {
		return Plan{}, err
	}
	p := newPlanning(newDialog(ctx, d.Plain), d, 0)
	defer p.close()
	return p.result(p.run())
}

// planning is the state of a running Dealing: a form, and then perhaps the shares on the screen.
type planning struct {
	*dialog
	Dealing
	offer Offer
	held  int64  // the size of a secret that the caller has in memory
	lead  []line // to be said before the holders are asked for
	leave func() // what going back from the first question does, if anything
	done  func() // what follows the decision

	questions []question
	index     int // of the present one

	// The answers.
	kind                                         shamir.SecretKind
	fromFile, isFolder, manifest                 bool
	content                                      []byte // the start of the file
	file                                         string
	picked                                       fs.FileInfo // what stood at that path when it was chosen, or nil
	way                                          delivery
	words                                        int // of the wallet phrase, at the last Enter
	keys                                         []string
	keysOf                                       string // the holders, as they stood when the keys were given
	first, second, path, holders, threshold, key *field
	folder, lockFile, titleField, noteField      *field
	decided                                      bool

	// For shares that are dealt on the screen.
	set     shamir.Set
	lines   [][]byte
	copied  *field
	checked map[int]bool
	shown   int // how many have been shown
}

// The steps of the form.
const (
	stepWhat = iota + 1
	stepWho
	stepHowMany
	stepDelivery
	stepReview
)

// A question is one screen of the form.
type question struct {
	step    int
	applies func() bool
	screen  func() screen
	arrive  func()      // unless nil, is called on coming to it
	fill    func(*Plan) // unless nil, puts its answer into the plan
}

func newPlanning(s *dialog, d Dealing, held int64) *planning {
	p := &planning{dialog: s, Dealing: d, held: held, done: s.end, checked: map[int]bool{}, index: -1}
	if d.Offer != nil {
		p.offer = *d.Offer
	}
	given := p.offer.Given
	p.kind, p.file, p.content = given.Kind, given.File, d.Secret
	p.fromFile = p.file != "" || len(d.Secret) > 0
	if p.isFolder = p.file != "" && len(d.Secret) == 0; p.isFolder {
		p.kind = shamir.LockedFile
		p.picked, _ = os.Lstat(p.file) // the caller reports a folder that is missing
	}
	p.guide = guide{title: "Protect a secret", steps: []string{"What", "Who", "How many", "Delivery", "Review"}, atRisk: p.losses}
	p.first, p.second = p.newField(secretField, "Secret"), p.newField(secretField, "Once more")
	p.path, p.holders, p.threshold = p.newField(pathField, "Path"), p.newField(textField, "Holders"), p.newField(numberField, "It takes")
	p.key, p.folder, p.lockFile = p.newField(publicField, "Key"), p.newField(pathField, "Folder"), p.newField(pathField, "New file")
	p.titleField, p.noteField, p.copied = p.newField(textField, "Title"), p.newField(textField, "Note"), p.newField(shareField, "Copy")
	p.holders.fallback, p.folder.fallback = "5", "shares"
	p.questions = slices.Concat(p.whatQuestions(), p.whoQuestions(), p.deliveryQuestions(),
		[]question{{step: stepReview, applies: func() bool { return true }, screen: p.reviewScreen}})
	p.turn(1)
	return p
}

// following returns the nearest question that applies, in that direction, or −1.
func (p *planning) following(by int) int {
	for i := p.index + by; i >= 0 && i < len(p.questions); i += by {
		if p.questions[i].applies() {
			return i
		}
	}
	return -1
}

func (p *planning) turn(by int) { p.ask(p.following(by)) }

func (p *planning) ask(index int) {
	q := p.questions[index]
	if p.index = index; q.arrive != nil {
		q.arrive()
	}
	p.show(q)
}

func (p *planning) show(q question) {
	p.at = func() screen {
		sc := q.screen()
		if q.step > stepWhat && q.step < stepReview {
			sc.aside = append(p.summary()[:q.step-1], line{})
		}
		if sc.step = q.step; sc.back != nil {
			return sc
		} else if sc.back = p.leave; p.following(-1) >= 0 {
			sc.back = func() { p.turn(-1) }
		}
		return sc
	}
}

// onward takes the answer to the present question, unless it cannot be carried out.
func (p *planning) onward() {
	switch step := p.questions[p.index].step; {
	case step == stepWhat && p.questions[p.following(1)].step != step:
		if why := p.tooLong(); why != "" {
			p.again()
			p.note(bad, "%s", why)
			return
		}
	case step >= stepDelivery && !p.vet():
		return
	}
	p.turn(1)
}

func (p *planning) vet() bool {
	plan := p.plan()
	err := p.objection(plan)
	if err == nil {
		return true
	}
	p.failed("That will not do", err)
	if plan.Folder = ""; p.Folder != "" && p.objection(plan) == nil { // the folder is at fault, so ask for another
		p.folder.fallback, p.FilesOnly, p.Folder = p.Folder, true, ""
	}
	return false
}

func (p *planning) objection(plan Plan) (err error) {
	if err := p.checkPicked(); err != nil {
		return err
	}
	if p.Vet != nil && plan.Folder != "" {
		err = p.Vet(plan.Scheme, plan.Folder)
	}
	if err == nil && p.offer.Vet != nil {
		err = p.offer.Vet(plan)
	}
	return err
}

// plan returns what was given, with the answers up to the present question.
func (p *planning) plan() Plan {
	plan := Plan{Folder: p.Folder, Options: p.offer.Given}
	plan.Scheme, plan.Names, _ = p.scheme()
	plan.Kind, plan.File = p.kind, pick(p.fromFile, p.file, "")
	for _, q := range p.questions[:p.index+1] {
		if q.fill != nil && q.applies() {
			q.fill(&plan)
		}
	}
	return plan
}

func (p *planning) result(err error) (Plan, error) {
	plan := p.plan()
	switch {
	case err != nil:
		return Plan{}, err
	case p.lines != nil && p.shown == len(p.lines):
		plan.Shown = p.set
		return plan, nil
	case p.shown > 0:
		return Plan{}, fmt.Errorf("%w: only %d of the %d shares were shown; destroy the copies, and split again", ErrQuit, p.shown, len(p.lines))
	case !p.decided:
		return Plan{}, fmt.Errorf("%w: nothing was split", ErrQuit)
	}
	plan.Secret = bytes.Clone(p.first.Text)
	return plan, nil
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

// summary has a line for each step, and then one for each label that is given.
func (p *planning) summary() (lines []line) {
	plan := p.plan()
	row := func(label, text string) {
		if text != "" {
			lines = append(lines, linef(normal, "%-10s%s", label, text))
		}
	}
	row("Protect", p.describeWhat(plan))
	row("Holders", cmp.Or(termtext.List(plan.Names, 12), fmt.Sprint(plan.Scheme.Holders, ", not named")))
	row("It takes", fmt.Sprintf("any %d of the %d", plan.Scheme.Threshold, plan.Scheme.Holders))
	row("They get", p.describeDelivery(plan))
	row("Manifest", plan.Manifest)
	row("Title", plan.Title)
	row("Note", ansi.Truncate(plan.Note, 60, "…"))
	return lines
}

// reviewScreen is the last chance to change anything.
func (p *planning) reviewScreen() screen {
	sc := screen{name: "review", heading: "Is this right?", body: p.summary(), next: "Nothing has been made yet.", about: []string{advice.AboutShares, advice.AboutFingerprint}}
	sc.choices = []choice{{word: "split", label: "Make the shares", do: p.decide}}
	for step, what := range []string{stepWhat: "what to protect", stepWho: "the holders", stepHowMany: "how many it takes", stepDelivery: "how they get their shares"} {
		if i := slices.IndexFunc(p.questions, func(q question) bool { return q.step == step && q.applies() }); i >= 0 {
			sc.choices = append(sc.choices, choice{label: "Change " + what, do: func() { p.ask(i) }})
		}
	}
	return sc
}

func (p *planning) decide() {
	switch {
	case !p.vet():
	case p.chosenWay() == onScreen:
		p.split()
	default:
		p.decided = true
		p.done()
	}
}
