package tui

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/sss/sss/internal/advice"
	"github.com/sss/sss/internal/outfile"
	"github.com/sss/sss/internal/prompt"
	"github.com/sss/sss/shamir"
)

// read handles Enter in the entry field.
func (c *collecting) read() {
	f := c.input
	switch {
	case len(bytes.TrimSpace(f.Text)) == 0:
		f.reset()
		c.adding = false
		return
	case c.draft != nil && c.draft.mended && !f.edited:
		c.acceptDraft()
		return
	}
	p, name, text := c.snapshot(), fmt.Sprint("entry ", c.typed+1), bytes.Clone(f.Text)
	c.start("reading", true, func(ctx context.Context) func() {
		defer clear(text)
		r := c.readText(p, name, text)
		if path, ok := c.asPath(r, text); ok {
			r = p.preview(c.ReadPath(ctx, path))
			return func() { f.reset(); c.accept(r); c.resume() }
		}
		return func() { c.review(r); c.resume() }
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
	if len(r.changes) > 0 || r.err != nil || len(prefix) == 0 {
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
	otherTool := len(r.skipped) > 0 && strings.HasPrefix(r.skipped[0].Reason, "not a share of sss")
	switch {
	case best.readable() > 0:
		return best
	case len(r.skipped) > 0 && !otherTool:
		r.skipped[0].Reason = "that is no share, trace or rest as it stands: it is cut short, has several typos, or is a rest whose trace is not in"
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
	c.draft, f.edited = &r, false
	switch {
	case r.err != nil:
		c.failed("Nothing was added", r.err)
	case len(r.changes) == 0:
		r.keepable = len(f.Text) >= prompt.MinHalfLen
		reason := "that is no share"
		if len(r.skipped) > 0 {
			reason = r.skipped[0].Reason
		}
		c.note(bad, "%s", sentence(reason))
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

func (c *collecting) draftAdvice() string {
	switch {
	case c.draft.mended && c.input.edited:
		return "Press Enter when it is corrected."
	case c.draft.mended:
		return "Press Enter to have it mended, or " + pick(c.plain, "type it again.", "correct it yourself at the mark.")
	case c.plain:
		return "Type the remainder if there is more, or type clear to start again."
	}
	return "Type the remainder if there is more, or compare it with the original and correct it; then press Enter."
}

func (c *collecting) acceptDraft() {
	r := *c.draft
	c.typed++
	c.input.reset()
	c.accept(r)
}

// maxNotes keeps a large paste from burying the screen.
const maxNotes = 4

// accept adds a reading to the entries, and says what it brought.
func (c *collecting) accept(r reading) {
	if r.err != nil {
		c.failed("Nothing was added", r.err)
		return
	}
	what := map[string]string{}
	var arrivals, remarks []line
	for _, n := range r.changes {
		if what[n.Source] = n.what(); n.isRest && len(r.found) == 1 {
			what[r.found[0].Source] = n.what()
		}
		if l, ordinary := c.remark(n); ordinary {
			arrivals = append(arrivals, l)
		} else {
			remarks = append(remarks, l)
		}
	}
	for _, s := range r.skipped {
		what[s.Source] = "no share, or a rest without its trace"
		remarks = append(remarks, linef(faint, "Skipped %s: %s.", s.Source, s.Reason))
	}
	if len(arrivals) > 2 {
		arrivals = []line{linef(good, "Added %d shares and traces.", len(arrivals))}
	}
	if len(remarks) > maxNotes && !c.plain {
		remarks = append(remarks[:maxNotes-1], linef(doubtful, "And %d more remarks, which stay on the terminal when you leave.", len(remarks)-maxNotes+1))
	}
	c.notes = slices.Concat(c.notes, arrivals, remarks)
	for _, found := range r.found {
		c.entries = append(c.entries, entry{found, cmp.Or(what[found.Source], "a rest, or other text")})
	}
	c.draft, c.adding, c.at = nil, false, c.home
	c.check()
}

// remark says what is out of the ordinary about a change, or else that it was added.
func (c *collecting) remark(n change) (l line, ordinary bool) {
	who := fmt.Sprintf("%s (%s)", n.what(), n.Source)
	if n.isRest {
		who = n.what()
	} else if n.Verdict == shamir.Damaged && n.Holder != 0 {
		who = n.Source + ", " + advice.Claim(n.Finding)
	}
	switch {
	case n.Verdict == shamir.Duplicate:
		return linef(doubtful, "A duplicate, which counts only once: %s. %s", who, sentence(n.Detail)), false
	case n.Verdict == shamir.Foreign:
		return linef(bad, "Not counted: %s. %s", n.Source, sentence(n.Detail)), false
	case n.Verdict == shamir.Damaged && n.Holder == 0:
		return linef(doubtful, "Not read: %s. %s", n.Source, sentence(n.Detail)), false
	case n.Verdict == shamir.Damaged:
		return linef(doubtful, "Damaged: %s. %s", who, sentence(n.Detail)), false
	case c.status.Threshold > 0 && n.share.Set().Fingerprint != c.status.Fingerprint:
		return linef(bad, "From another set, with fingerprint %s: %s.", n.share.Set().Fingerprint, who), false
	case len(n.Mends) > 0:
		return linef(doubtful, "Mended and added %s: %s.", who, advice.Mends(n.Mends)), false
	}
	return linef(good, "Added %s.", who), true
}

// readable returns an error, which does not quote path, unless that is a file or a folder.
func readable(path string) error {
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return errors.New("it is not an ordinary file")
	}
	return errors.Unwrap(err) // the cause within an fs.PathError
}

func (c *collecting) fileScreen() screen {
	sc := c.overview("file")
	sc.next, sc.field, sc.back = "Give the path of a file with shares or replies, or of a folder of such files.", c.source, c.goTo(c.home)
	sc.enter = action{help: "read", do: func() {
		path, ok := c.path(c.source)
		if !ok {
			return
		}
		if err := readable(path); err != nil {
			c.failed("That path cannot be read", err)
			return
		}
		p := c.snapshot()
		c.start("reading", true, func(ctx context.Context) func() {
			r := p.preview(c.ReadPath(ctx, path))
			return func() { c.source.reset(); c.accept(r); c.resume() }
		})
	}}
	return sc
}

func (c *collecting) makeRequest() {
	if c.request == nil {
		c.request, c.requestCode = c.Request()
	}
	c.at = c.requestScreen
}

func (c *collecting) requestScreen() screen {
	return screen{
		name: "request", heading: "Ask for sealed replies",
		body: []line{
			{normal, "Traces sent through one chat room give the secret to everyone in it. Replies that are sealed to this request can be opened only here."},
			{},
			{normal, "1. Send the request, which is public, to each holder."},
			{normal, "2. They run: sss trace --for REQUEST THEIR-SHARE"},
			{normal, "3. That shows a code. Confirm by voice that it is this one:"},
			{strong, "   " + c.requestCode},
			{normal, "4. Paste each reply here, or open its file."},
			{},
			{doubtful, "The key lives only in memory: once you quit, no reply can be opened."},
		},
		next: "Save the request to a file, so that you can send it.", field: c.requestFile, back: c.goTo(c.home),
		enter: action{help: "save", do: func() {
			path, ok := c.path(c.requestFile)
			if !ok {
				return
			}
			if err := outfile.WriteNew(c.ctx, path, func(w io.Writer) error { _, err := w.Write(c.request); return err }); err != nil {
				c.failed("The request was not saved", err)
				return
			}
			c.requested, c.at = true, c.home
			c.note(good, "Saved the request: send %s to the holders.", path)
		}},
	}
}
