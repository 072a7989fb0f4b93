package tui

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/sss/sss/internal/advice"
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

	// ReadText reads what is typed or pasted, in place of [shamir.Parse]. ReadPath,
	// unless nil, reads a file or a folder. Request, unless nil, is called at most
	// once, and returns a request for sealed replies that those two then open, with
	// the code that holders confirm. No two of these are called at the same time.
	ReadText func(name string, text []byte) ([]shamir.Contribution, error)
	ReadPath func(ctx context.Context, path string) ([]shamir.Contribution, error)
	Request  func() (text []byte, code string)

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
	// Saved lists the files that the secret was written to.
	Saved []string
}

// Run guides the user until they finish or quit, or ctx ends. If they quit with no
// secret recovered, the error is that of [shamir.Collector.Recover], or else
// [ErrQuit]. It is ErrQuit too if the secret did not go to Output or Send.
func (r Recovery) Run(ctx context.Context) (Result, error) {
	c := newCollecting(ctx, r)
	defer c.close()
	return c.result(c.run())
}

// collecting is the state of a running Recovery.
type collecting struct {
	session
	Recovery

	entries []entry
	typed   int                // how many entries were typed or pasted
	chosen  shamir.Fingerprint // by the user, among sets that compete
	status  collectorStatus    // of the entries, without decoding

	// What the last check of the entries found. Until it ends, report is that of status.
	report *shamir.Report
	secret *shamir.Secret
	err    error
	seats  []advice.Seat

	input, source, target, requestFile *field

	draft       *reading // the reading of input, while it awaits correction
	adding      bool     // the user has left the result, to enter more
	request     []byte
	requestCode string
	requested   bool // the request was saved

	saved         []string
	seen, sending bool
}

// An entry is a contribution that can be removed.
type entry struct {
	shamir.Contribution
	what string
}

func newCollecting(ctx context.Context, r Recovery) *collecting {
	c := &collecting{Recovery: r}
	c.ctx, c.title, c.plain = ctx, "sss recover", isPlain(r.Plain)
	c.at, c.atRisk, c.rescue = c.home, c.losses, c.delivery
	c.input, c.source = c.newField(shareField, "Entry"), c.newField(pathField, "Path")
	c.target, c.requestFile = c.newField(pathField, "New file"), c.newField(pathField, "New file")
	c.requestFile.fallback = "sss.request"
	if c.ReadText == nil {
		c.ReadText = shamir.Parse
	}
	c.status = statusOf(&shamir.Collector{Expect: r.Expect, ExpectSet: r.ExpectSet, ExpectManifest: r.ExpectManifest})
	c.setOutcome(nil, c.status.Report, nil)
	if len(r.Start) > 0 {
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
	case c.Output != "" && !slices.Contains(c.saved, c.Output):
		err = fmt.Errorf("%w: the secret was recovered, but not written to %s", ErrQuit, c.Output)
	case c.Output != "" || c.Send == nil:
	case c.sending:
		err = c.Send(c.ctx, c.secret)
	case c.Locked != "":
		err = fmt.Errorf("%w: the key was recovered, but %s was not unlocked", ErrQuit, c.Locked)
	default:
		err = fmt.Errorf("%w: the secret was recovered, but not sent to standard output", ErrQuit)
	}
	return Result{c.report, c.saved}, err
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
		return func() { c.setOutcome(secret, report, err) }
	})
}

func (c *collecting) setOutcome(secret *shamir.Secret, report *shamir.Report, err error) {
	c.secret, c.report, c.err, c.seats = secret, report, err, advice.Seats(report)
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
	case c.secret != nil && (c.seen || c.saved != nil):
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
	openFile    = action{key: "ctrl+o", word: "file", help: "open a file"}
	removeEntry = action{key: "ctrl+x", word: "remove", help: "remove an entry"}
	askSealed   = action{key: "ctrl+p", word: "request", help: "sealed replies"}
	chooseSet   = action{key: "ctrl+t", word: "sets", help: "change set"}
	goFurther   = action{key: "ctrl+g", word: "further", help: "search further"}
	keepDraft   = action{key: "ctrl+k", word: "keep", help: "keep as it is"}
)

// home returns the main screen: the choice of set, the result, or the entry field.
func (c *collecting) home() screen {
	switch {
	case c.competing():
		return c.setsScreen()
	case c.secret != nil && !c.adding && len(c.input.Text) == 0:
		return c.resultScreen()
	}
	sc := c.overview("collect")
	sc.next, sc.field, sc.enter = c.nextStep(), c.input, action{help: "add", do: c.read}
	if prefix := c.report.TextPrefix(); prefix != "" {
		sc.hint = "You may skip the common start: " + grouped(prefix)
	}
	if len(c.input.Text) == 0 {
		c.draft = nil
	}
	if c.draft != nil {
		sc.next, sc.extends = c.draftAdvice(), !c.draft.mended
		if c.draft.mended && !c.input.edited {
			sc.enter.help = "mend and add"
		}
		if c.draft.keepable && !c.input.edited {
			sc.actions = append(sc.actions, keepDraft.does(c.acceptDraft))
		}
	}
	if c.ReadPath != nil {
		sc.actions = append(sc.actions, openFile.does(c.goTo(c.fileScreen)))
	}
	if c.Request != nil {
		sc.actions = append(sc.actions, askSealed.does(c.makeRequest))
	}
	sc.actions = append(sc.actions, c.entryActions()...)
	if c.secret != nil {
		sc.back = func() { c.adding = false; c.input.reset() }
	}
	return sc
}

func (c *collecting) competing() bool {
	return c.report.Fingerprint == shamir.Fingerprint{} && len(c.report.Sets) > 1
}

func (c *collecting) entryActions() (actions []action) {
	if len(c.entries) > 0 {
		actions = append(actions, removeEntry.does(c.goTo(c.entriesScreen)))
	}
	if c.chosen != (shamir.Fingerprint{}) && len(c.report.Sets) > 1 {
		actions = append(actions, chooseSet.does(c.goTo(c.setsScreen)))
	}
	if c.unfinished() {
		actions = append(actions, goFurther.does(c.searchFurther))
	}
	return actions
}

// unfinished reports whether more work on the same entries could tell more.
func (c *collecting) unfinished() bool {
	return errors.Is(c.err, context.Canceled) || c.report.Search != nil && c.report.Search.CutShort
}

func (c *collecting) setsScreen() screen {
	sc := screen{
		name: "sets", heading: "Which set?", first: -1, noDefault: true,
		body: []line{
			{doubtful, "The entries come from different sets, and only one can count."},
			{normal, "Do not go by the majority: one liar can hand in any number of entries."},
		},
		next:    "Choose the fingerprint that was written down at the split, or that of a share you trust.",
		actions: []action{removeEntry.does(c.goTo(c.entriesScreen))},
	}
	for _, set := range c.report.Sets {
		sc.choices = append(sc.choices, choice{
			label: fmt.Sprint(set.Fingerprint, "  ", advice.Set(set, 3)),
			do: func() {
				c.chosen, c.at = set.Fingerprint, c.home
				c.note(normal, "Only set %s counts now.", set.Fingerprint)
				c.check()
			},
		})
	}
	if !c.competing() {
		sc.back = c.goTo(c.home)
	}
	return sc
}

func (c *collecting) entriesScreen() screen {
	sc := screen{
		name: "entries", heading: "Entries", next: "Choose the entry to remove, or go back.",
		first: len(c.entries) - 1, noDefault: true, back: c.goTo(c.home),
	}
	findings := map[string]shamir.Finding{}
	for _, f := range c.report.Contributions {
		findings[f.Source] = f
	}
	for i, e := range c.entries {
		item := choice{label: e.Source + ": " + e.what, do: func() {
			c.entries, c.at = slices.Delete(c.entries, i, i+1), c.home
			c.input.edited = true // it may read differently now
			c.note(normal, "Removed %s: %s.", e.Source, e.what)
			c.check()
		}}
		if f, ok := findings[e.Source]; ok && f.Verdict != shamir.Unchecked {
			item.label += " (" + string(f.Verdict) + ")"
			item.detail = pick(f.Detail == "", "", sentence(f.Detail))
		}
		sc.choices = append(sc.choices, item)
	}
	return sc
}
