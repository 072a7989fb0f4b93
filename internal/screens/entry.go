package screens

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/term/prompt"
	"github.com/sss/sss/shamir"
)

// withEntry gives a screen the field for shares.
func (c *collecting) withEntry(sc screen) screen {
	sc.field, sc.enter = c.input, action{help: "add", do: c.read}
	if c.input.empty() {
		c.draft = nil
	}
	if c.draft != nil {
		sc.next, sc.extends = c.draftAdvice(), !c.draft.mended
		if c.draft.mended && !c.input.edited {
			sc.enter.help = "mend and add"
		} else if c.draft.partial {
			sc.enter.help = pick(c.input.edited, "next row", "that is all")
		}
		if c.draft.keepable && !c.input.edited {
			sc.actions = append(sc.actions, keepDraft.does(c.acceptDraft))
		}
	}
	if c.ReadPath != nil {
		sc.actions = append(sc.actions, openFile.does(c.goTo(c.fileScreen)))
	}
	return sc
}

// read handles Enter in the entry field.
func (c *collecting) read() {
	f := c.input
	word := bytes.TrimSpace(f.Text)
	switch {
	case len(word) == 0:
		f.reset()
		c.adding = false
		return
	case bytes.EqualFold(word, []byte("help")), bytes.Equal(word, []byte("?")):
		f.reset()
		c.helping = !c.plain
		return
	case bytes.EqualFold(word, []byte("quit")), bytes.EqualFold(word, []byte("exit")):
		f.reset()
		c.quit()
		return
	case c.draft != nil && c.draft.mended && !f.edited:
		c.acceptDraft()
		return
	}
	p, name, text := c.snapshot(), fmt.Sprint("entry ", c.typed+1), bytes.Clone(f.Text)
	c.onClose(func() { clear(text) })
	c.attempt(func(context.Context) func() {
		r := c.readText(p, name, text)
		if path, ok := c.asPath(r, text); ok {
			return func() { f.reset(); c.readPaths(nil, path) }
		}
		return func() { c.review(r); c.resume() }
	})
}

// readPaths adds what is in files and folders, after some contributions that are at hand.
func (c *collecting) readPaths(before []shamir.Contribution, paths ...string) {
	p := c.snapshot()
	c.attempt(func(ctx context.Context) func() {
		found, failure := slices.Clone(before), error(nil)
		for _, path := range paths {
			more, err := c.ReadPath(ctx, path)
			found, failure = append(found, more...), cmp.Or(failure, err)
		}
		r := p.preview(found, failure)
		r.locked = lockedAmong(paths)
		return func() { c.source.reset(); c.take(r); c.resume() }
	})
}

// resume restarts the check that a reading interrupted, if the reading added nothing.
func (c *collecting) resume() {
	if c.job == nil && c.secret == nil && c.err == nil {
		c.check()
	}
}

// readText reads text as it stands and, if it has no share, as shares that lack
// their common start.
func (c *collecting) readText(p snapshot, name string, text []byte) reading {
	try := func(text []byte) reading {
		found, err := c.ReadText(name, text)
		if len(found) == 1 {
			found[0].Source = name // without a line number
		}
		return p.preview(found, err)
	}
	r, prefix := try(text), []byte(p.status.TextPrefix())
	if len(r.changes) > 0 || r.hasManifest() || r.err != nil || len(prefix) == 0 {
		return r
	}
	whole := slices.Concat(prefix, []byte(" "), bytes.TrimSpace(text))
	defer clear(whole)
	best := try(whole)
	if lines := bytes.FieldsFunc(text, func(r rune) bool { return r == '\n' }); len(lines) > 1 && len(lines) <= shamir.MaxHolders {
		each := bytes.Join(append([][]byte{nil}, lines...), slices.Concat([]byte("\n"), prefix))
		defer clear(each)
		if other := try(each[1:]); other.readable() > best.readable() {
			best = other
		}
	}
	switch {
	case best.readable() > 0:
		return best
	case len(r.skipped) > 0 && !r.ofAnotherTool():
		r.skipped[0].Reason = "that cannot be read: it is cut short, has several typos, or is a second block whose first is not in"
	}
	return r
}

// asPath reports whether text that is no share names a file, as it does when one is
// dropped on the window. What could be a mistyped share is not even looked up.
func (c *collecting) asPath(r reading, text []byte) (string, bool) {
	if c.ReadPath == nil || len(r.changes) > 0 || bytes.ContainsRune(text, '\n') || !bytes.ContainsAny(text, `./\`) && len(text) > 20 {
		return "", false
	}
	path := expand(string(text))
	return path, readable(path) == nil
}

// review accepts what was typed, or keeps it as a draft if the user can correct it.
func (c *collecting) review(r reading) {
	f := c.input
	inRows := c.draft != nil && c.draft.partial
	var progress []line
	if f.edited || !inRows { // Enter alone says that no row follows
		progress = c.rowProgress(r, inRows)
	}
	if r.partial = progress != nil; r.partial && !c.plain && f.Cursor == len(f.Text) {
		f.Append('\n')
	}
	c.draft, f.edited = &r, false
	switch {
	case r.err != nil:
		c.failed("Nothing was added", r.err)
	case r.partial:
		c.notes = progress
	case r.hasManifest():
		c.acceptDraft()
	case len(r.changes) == 0:
		r.keepable = len(f.Text) >= prompt.MinHalfLen
		c.note(bad, "%s", c.whyNoShare(r))
	case len(r.changes) > 1:
		c.acceptDraft()
	case r.changes[0].share.IsZero() || r.changes[0].Verdict == shamir.Damaged:
		r.keepable = true
		c.note(bad, "%s", sentence(r.changes[0].Detail))
	default:
		if f.marks = locateTypos(f.Text, r.changes[0].share, r.changes[0].Mends); f.marks == nil {
			c.acceptDraft()
			return
		}
		r.mended, f.Cursor = true, f.marks[0]
		c.note(doubtful, "A typo in %s: %s.", r.changes[0].what(), advice.Mends(r.changes[0].Mends))
	}
}

var pathLike = regexp.MustCompile(`^[^\n]*([/\\][^\n]*|\.\w{2,4}['"]?)$`)

// whyNoShare answers an entry in which nothing was found.
func (c *collecting) whyNoShare(r reading) string {
	text := bytes.TrimSpace(c.input.Text)
	switch {
	case r.ofAnotherTool():
	case c.ReadPath != nil && len(text) < 1024 && pathLike.Match(text):
		return "There is no such file or folder. Correct the path, or " + c.press(openFile) + pick(c.plain, ".", " to pick one.")
	case len(text) < prompt.MinHalfLen/2 || len(r.skipped) == 0:
		return "That is no share: one begins with SSS1. For help, " + pick(c.plain, "type help.", "press F1.")
	}
	return sentence(r.skipped[0].Reason)
}

func (c *collecting) draftAdvice() string {
	switch {
	case c.draft.partial:
		return "Type the next row, and press Enter. If there is none, just press Enter."
	case c.draft.mended && c.input.edited:
		return "Press Enter when it is corrected."
	case c.draft.mended:
		return "Press Enter to have it mended, or " + pick(c.plain, "type it again.", "correct it yourself at the mark.")
	}
	advice := pick(c.plain, "Type clear to start again.", "Correct it and press Enter, or clear it with Ctrl-U.")
	if c.draft.keepable && c.ReadPath != nil {
		advice += " A photograph of the card saves the typing: " + c.press(openFile) + "."
	}
	return advice
}

func (c *collecting) acceptDraft() {
	r := *c.draft
	c.typed++
	c.input.reset()
	c.take(r)
}

func (c *collecting) fileScreen() screen {
	sc := screen{
		name: "file", step: min(1, len(c.steps)), heading: "Open a file", back: c.goTo(c.main),
		next:  "Pick a holder's file or folder, or a photograph of a card; or type its path.",
		about: []string{"A saved mail, a zip or a document with a share in it will do too. In a photograph, the square code must be sharp."},
	}
	return c.openScreen(sc, c.source, func(path string) { c.readPaths(nil, path) })
}
