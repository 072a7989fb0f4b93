package screens

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// maxNotes keeps a large paste from burying the screen.
const maxNotes = 4

// added begins the notes that say nothing but what came in.
const added = "Added "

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
	if r.locked != "" {
		c.unlocking.found = r.locked
	}
	var strays []line // which come last, so that they cannot fold away what matters
	for _, s := range r.skipped {
		if s.Source == r.locked {
			remarks = append(remarks, linef(normal, "%s is a locked file. You can open it once its shares are in.", s.Source))
			continue
		}
		what[s.Source] = "no share, or a rest without its trace"
		name := termtext.Name(s.Source)
		switch {
		case format.IsUnread(s.Err):
			remarks = slices.Insert(remarks, 0, linef(doubtful, "Not read: %s. %s", name, sentence(s.Reason)))
		case errors.Is(s.Err, format.ErrStray):
			strays = append(strays, linef(faint, "Skipped %s: %s.", name, s.Reason))
		default:
			remarks = append(remarks, linef(faint, "Skipped %s: %s.", name, s.Reason))
		}
	}
	remarks = append(remarks, strays...)
	if len(arrivals) > 2 {
		arrivals = []line{linef(normal, added+"%d entries.", len(arrivals))}
	}
	if len(remarks) > maxNotes && !c.plain {
		remarks = append(remarks[:maxNotes-1], linef(doubtful, "And %d more remarks, which stay on the terminal when you leave.", len(remarks)-maxNotes+1))
	}
	c.notes = slices.Concat(c.notes, arrivals, remarks)
	before := len(c.manifests())
	for _, found := range r.found {
		c.entries = append(c.entries, entry{found, cmp.Or(what[found.Source], pick(found.Manifest != nil, "a manifest", "a rest, or other text")), found.Manifest.Code()})
	}
	if c.trusted == nil && (before == 0 || r.hasManifest()) && len(c.manifests()) > 0 {
		c.note(normal, "There is a manifest. To have each share judged by it, %s and compare its code.", c.press(trustManifest))
	}
	c.draft, c.adding, c.at = nil, false, c.home
	c.check()
}

// remark says what is out of the ordinary about a change, or else that it was added.
func (c *collecting) remark(n change) (l line, ordinary bool) {
	n.Source = termtext.Name(n.Source)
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
	if n.Verdict == shamir.Good {
		return linef(good, added+"%s: the manifest confirms it.", who), true
	}
	return linef(normal, added+"%s.", who), true
}
