package screens

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/shamir"
)

// A Recovery guides the collection of shares, until the secret is recovered and the
// user has taken it. The zero value takes what is typed or pasted.
type Recovery struct {
	// Plain asks line by line, as does TERM=dumb.
	Plain bool
	// Expect, ExpectSet, ExpectManifest and Budget are those of a [shamir.Collector].
	Expect         shamir.Fingerprint
	ExpectSet      shamir.Set
	ExpectManifest *shamir.Manifest
	Budget         int64
	// Start is what has been handed in already. Run clears it.
	Start []shamir.Contribution
	// Open are files and folders to begin with, for ReadPath.
	Open []string

	// ReadText reads what is typed or pasted, in place of [shamir.Parse]. ReadPath,
	// unless nil, reads a file or a folder. Request, unless nil, is called at most
	// once, and returns a request for sealed replies that those two then open, with
	// the code that holders confirm. No two of these are called at the same time.
	ReadText func(name string, text []byte) ([]shamir.Contribution, error)
	ReadPath func(ctx context.Context, path string) ([]shamir.Contribution, error)
	Request  func() (text []byte, code string)

	// AddKey, unless nil, takes the private key in a file, with which those two then open
	// encrypted shares. Prompts, unless nil, is called once, with the means for all three to
	// ask for a passphrase, and to say that a file needs a key. The first waits for the answer,
	// which is empty if the user gives none. After a key is added, the reading is run again.
	AddKey  func(ctx context.Context, path string) error
	Prompts func(passphrase func(question string) ([]byte, error), needKey func(name string))

	// Reshare, unless nil, is offered after a lie, with a form as for a [Dealing] with Offer.
	// It deals the secret afresh, with the terminal restored, and returns the new fingerprint.
	// The screens then go on.
	Reshare func(context.Context, *shamir.Secret, *shamir.Report, Plan) (shamir.Fingerprint, error)
	Offer   *Offer

	// Output, unless empty, is the new file that the secret is written to when the
	// user finishes. Otherwise Send, unless nil, is offered as sending the secret to
	// standard output, and is called once the terminal is restored.
	Output string
	Send   func(context.Context, *shamir.Secret) error
	// Locked, unless empty, names the locked file that Send opens instead.
	Locked string
}

// A Result is how a [Recovery] ended.
type Result struct {
	// Report is about the entries as they last stood. It is never nil.
	Report *shamir.Report
	// Saved lists the files that the secret was written to, and Unlocked those that got the
	// contents of its locked file.
	Saved, Unlocked []string
	// From has the set that each of those files came from. A later entry can have led to another.
	From map[string]shamir.Fingerprint
}

// Run guides the user until they finish or quit, or ctx ends. If they quit with no
// secret recovered, the error is that of [shamir.Collector.Recover], or else
// [ErrQuit]. It is ErrQuit too if the secret did not go to Output or Send.
func (r Recovery) Run(ctx context.Context) (Result, error) {
	c := newCollecting(newDialog(ctx, r.Plain), r)
	defer c.close()
	return c.result(c.run())
}

// collecting is the state of a running Recovery.
type collecting struct {
	*dialog
	Recovery
	main func() screen // where adding something leads back to
	take func(reading) // what becomes of a reading

	entries []entry
	typed   int                // how many entries were typed or pasted
	chosen  shamir.Fingerprint // by the user, among sets that compete
	trusted *shamir.Manifest   // by the caller, or by the user
	status  collectorStatus    // of the entries, without decoding

	// What the last check of the entries found. Until it ends, report is that of status.
	report *shamir.Report
	secret *shamir.Secret
	err    error
	seats  []advice.Seat
	told   map[string]bool // the sources whose lies have been news; "" for one that is not yet found

	input, source, target, requestFile *field
	unlocking                          unlocking
	asked                              prompts

	draft       *reading // the reading of input, while it awaits correction
	figures     bool     // are shown
	adding      bool     // the user has left the result, to enter more
	request     []byte
	requestCode string
	requested   bool // the request was saved

	saved, unlocked []string
	sending         bool
	// A later entry can lead to another set's secret, so these say whose it was.
	used []shamir.Fingerprint          // seen, saved or dealt afresh
	from map[string]shamir.Fingerprint // for each file
}

// An entry is a contribution that can be removed.
type entry struct {
	shamir.Contribution
	what string
	code string // of its manifest, if it has one
}

func newCollecting(s *dialog, r Recovery) *collecting {
	c := &collecting{dialog: s, Recovery: r, trusted: r.ExpectManifest, told: map[string]bool{}, from: map[string]shamir.Fingerprint{}}
	c.main, c.take = c.home, c.accept
	c.guide = guide{title: "Recover a secret", steps: []string{"Collect the shares", "Take the secret"}, at: c.home, atRisk: c.losses, rescue: c.delivery}
	c.input, c.source = c.newField(shareField, "Share"), c.newField(pathField, "Path")
	c.target, c.requestFile = c.newField(pathField, "New file"), c.newField(pathField, "New file")
	c.requestFile.fallback = "sss.request"
	if c.ReadText == nil {
		c.ReadText = shamir.Parse
	}
	c.asked.reader = &s.reader
	if c.Prompts != nil {
		c.Prompts(c.asked.passphrase, c.asked.needKey)
	}
	c.status = statusOf(&shamir.Collector{Expect: r.Expect, ExpectSet: r.ExpectSet, ExpectManifest: r.ExpectManifest})
	c.setOutcome(nil, c.status.Report, nil)
	if len(r.Open) > 0 && c.ReadPath != nil {
		c.readPaths(r.Start, r.Open...)
	} else if len(r.Start) > 0 {
		c.accept(c.snapshot().preview(r.Start, nil))
	}
	return c
}

func (c *collecting) result(err error) (Result, error) {
	switch {
	case err != nil:
	case c.secret == nil && (c.err == nil || errors.Is(c.err, context.Canceled)):
		err = fmt.Errorf("%w: nothing was recovered", ErrQuit)
	case c.secret == nil:
		err = c.err
	case c.Output != "" && c.from[c.Output] != c.report.Fingerprint:
		err = fmt.Errorf("%w: the secret was recovered, but not written to %s", ErrQuit, c.Output)
	case c.Output != "" || c.Send == nil:
	case c.sending:
		err = c.Send(c.ctx, c.secret)
	case c.Locked != "":
		err = fmt.Errorf("%w: the key was recovered, but %s was not unlocked", ErrQuit, c.Locked)
	default:
		err = fmt.Errorf("%w: the secret was recovered, but not sent to standard output", ErrQuit)
	}
	return Result{c.report, c.saved, c.unlocked, c.from}, err
}

// check refreshes the status after any change to the entries, and then decodes in the
// background. It waits briefly for the status, which nearly always takes only a frame
// or two, so that the screen changes in one step.
func (c *collecting) check() {
	c.refreshStatus()
	select {
	case <-c.job.done:
		c.finish(c.job)
	case <-time.After(patience / 4):
	}
}

// refreshStatus starts the job that brings status up to date. Input waits for it.
func (c *collecting) refreshStatus() {
	if !slices.ContainsFunc(c.entries, func(e entry) bool { return e.Share.Set().Fingerprint == c.chosen }) {
		c.chosen = shamir.Fingerprint{}
	}
	p := c.snapshot()
	c.setOutcome(nil, c.status.Report, nil)
	c.start("sorting", true, func(ctx context.Context) func() {
		collector, _ := p.collector(nil) // preview has already added these without error
		status, stopped := statusOf(collector), ctx.Err()
		return func() {
			c.status = status
			if c.setOutcome(nil, status.Report, stopped); stopped == nil && len(c.entries) > 0 {
				c.tellOfLies()
				c.decode(collector)
			}
		}
	})
}

func (c *collecting) decode(collector *shamir.Collector) {
	collector.Budget, collector.Progress = c.Budget, c.progress
	c.start("checking", false, func(ctx context.Context) func() {
		secret, report, err := collector.Recover(ctx)
		c.onClose(secret.Clear)
		return func() { c.setOutcome(secret, report, err); c.tellOfLies() }
	})
}

func (c *collecting) setOutcome(secret *shamir.Secret, report *shamir.Report, err error) {
	c.secret, c.report, c.err, c.seats = secret, report, err, advice.Seats(report, c.trusted)
}

// tellOfLies makes a lie the news when it first shows, in place of what was added.
func (c *collecting) tellOfLies() {
	var news []line
	wrong := c.report.With(shamir.Wrong)
	for _, f := range wrong {
		if !c.told[f.Source] && !c.report.Recovered && len(news) < maxNotes {
			news = append(news, linef(bad, "A lie: %s, %s, is not what the manifest lists. It does not count.", f.Source, advice.Claim(f)))
		}
		c.told[f.Source] = true
	}
	if errors.Is(c.err, shamir.ErrNoMatch) && len(wrong) == 0 && !c.told[""] {
		news, c.told[""] = []line{linef(bad, "These do not fit together: at least one is false. Keep them all in; with more, sss can tell which.")}, true
	}
	if news != nil || c.report.Recovered && len(wrong) > 0 { // then the result says it
		c.notes = append(news, slices.DeleteFunc(c.notes, func(l line) bool { return strings.HasPrefix(l.Text, added) })...)
	}
}

// searchFurther goes on after a check that was stopped, or that ran out of budget.
func (c *collecting) searchFurther() {
	if search := c.report.Search; search != nil && search.CutShort {
		c.Budget = 10 * max(search.Tried, 1000)
	}
	c.check()
}

func (c *collecting) losses() string {
	switch {
	case c.secret != nil && c.delivery() != nil:
		return "The secret has not gone to " + pick(c.Output != "", "the file "+c.Output, "standard output") + " yet, and the entries will be forgotten."
	case c.secret != nil && c.taken():
		return "The entries will be forgotten, and the secret is kept only where you put it."
	case c.secret != nil:
		return "You have neither saved nor seen the secret, and the entries will be forgotten."
	case c.requested:
		return "Any entries will be forgotten, and replies to your request can never be opened."
	case len(c.entries) > 0 || len(c.input.Text) > 0:
		return "Nothing is recovered yet, and the entries will be forgotten."
	}
	return ""
}

var (
	openFile      = action{key: "ctrl+o", word: "file", help: "open a file or photo"}
	removeEntry   = action{key: "ctrl+x", word: "remove", help: "remove an entry"}
	askSealed     = action{key: "ctrl+p", word: "request", help: "ask for sealed replies"}
	chooseSet     = action{key: "ctrl+t", word: "sets", help: "change set"}
	trustManifest = action{key: "ctrl+y", word: "manifest", help: "trust a manifest"}
	showFigures   = action{key: "ctrl+f", word: "figures", help: "figures"}
	goFurther     = action{key: "ctrl+g", word: "further", help: "search further"}
	keepDraft     = action{key: "ctrl+k", word: "keep", help: "keep as it is"}
)

// home returns the main screen: the choice of set, the result, or the entry field.
func (c *collecting) home() screen {
	switch {
	case c.competing():
		return c.setsScreen()
	case c.secret != nil && !c.adding && c.input.empty():
		return c.resultScreen()
	}
	sc := c.overview("collect")
	sc.next = c.nextStep()
	if prefix := c.report.TextPrefix(); prefix != "" {
		sc.about = append(sc.about, "Every share of this set begins alike, so you may skip its first row: "+strings.ToUpper(grouped(prefix)))
	}
	sc = c.withEntry(sc)
	sc.actions = append(sc.actions, c.entryActions()...)
	if c.Request != nil {
		sc.actions = append(sc.actions, askSealed.does(c.makeRequest))
	}
	if c.secret != nil {
		sc.back = func() { c.adding = false; c.input.reset() }
	}
	return sc
}

// competing reports whether the user must say which set counts. An unread file may hold a rival.
func (c *collecting) competing() bool {
	hasRivals := c.report.Fingerprint == shamir.Fingerprint{} && len(c.report.Sets) > 1
	return hasRivals || errors.Is(c.err, shamir.ErrUnread)
}

func (c *collecting) entryActions() (actions []action) {
	if c.unfinished() {
		actions = append(actions, goFurther.does(c.searchFurther))
	}
	if c.trusted == nil && len(c.manifests()) > 0 {
		actions = append(actions, trustManifest.does(c.goTo(c.manifestScreen)))
	}
	if len(c.entries) > 0 {
		actions = append(actions, removeEntry.does(c.goTo(c.entriesScreen)))
	}
	if c.chosen != (shamir.Fingerprint{}) && len(c.report.Sets) > 1 {
		actions = append(actions, chooseSet.does(c.goTo(c.setsScreen)))
	}
	if c.trusted != c.ExpectManifest {
		actions = append(actions, action{trustManifest.key, trustManifest.word, "change manifest", c.goTo(c.manifestScreen)})
	}
	if c.report.Threshold > 0 {
		actions = append(actions, showFigures.does(func() { c.figures = !c.figures }))
	}
	return actions
}

// unfinished reports whether more work on the same entries could tell more.
func (c *collecting) unfinished() bool {
	return errors.Is(c.err, context.Canceled) || c.report.Search != nil && c.report.Search.CutShort
}
