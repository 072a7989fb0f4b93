package intake

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/search/allowance"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/shamir"
)

// A recognition takes one input apart, shows each part to a recogniser, and combines what it finds.
//
// The same bytes are read in several ways, so that a false wrapper hides nothing. But the shares of
// other tools may have no checksum, so a view that does not suit a text finds some that are not there:
// each line of an attachment's base64, say. Every share has a vote, so one view stands, with its
// damage and its notes. The others add only the shares that are sure, and that it lacks.
type recognition struct {
	recogniser Recogniser
	input      *input
	allowance  *allowance.Allowance

	found    map[*unwrap.Part]Recognised // in the part's own bytes
	root     *unwrap.Part
	failures []shamir.Skipped // on what was not opened or not read, which no other view makes up for
}

func newRecognition(r Recogniser, i *input, a *allowance.Allowance) *recognition {
	return &recognition{recogniser: r, input: i, allowance: a, found: map[*unwrap.Part]Recognised{}}
}

func (r *recognition) read(ctx context.Context, data io.ReaderAt) Recognised {
	options := unwrap.Options{Allowance: r.allowance, Search: r.search}
	file := unwrap.Open(ctx, r.input.name, data, r.input.size, options)
	r.input.unpacked = file
	found := r.combineFile(&file.Part, false)
	found.Notes = append(found.Notes, r.failures...)
	return found
}

// search finds the shares in a part's own bytes, and reports whether that needs no unwrapping.
func (r *recognition) search(p *unwrap.Part) (accounted bool) {
	if r.root == nil {
		r.root = p
	}
	if hasAppleDoubleName(p.Name) && beginsAsAppleDouble(p.Data) {
		return true
	}
	r.found[p] = r.recognise(p, false)
	return r.found[p].IsOneShare
}

// recognise calls the recogniser, and gives the shares the lines that they had before unwrapping.
func (r *recognition) recognise(p *unwrap.Part, sureOnly bool) Recognised {
	found := r.recogniser.Recognise(Source{
		Name:      p.Name,
		Data:      p.Data,
		Named:     p == r.root && !r.input.inFolder,
		SureOnly:  sureOnly,
		Allowance: r.allowance,
	})
	if p == r.root {
		return found
	}
	onLine := map[int]int{} // since a whole page of HTML may be one line
	for i := range found.Shares {
		source := &found.Shares[i].Source
		if source.Line > 0 {
			line := p.Line(source.Line)
			onLine[line]++
			*source = find.Source{Name: source.Name, Line: line, Nth: onLine[line]}
		}
	}
	return found
}

// combineFile is combine for a part that has a name of its own. If that holds no share, one note
// says so, and stands for all the files within it.
func (r *recognition) combineFile(p *unwrap.Part, aside bool) Recognised {
	failures := len(r.failures)
	found := r.combine(p, aside)
	if len(found.Shares) > 0 {
		return found
	}
	found.Notes = slices.DeleteFunc(found.Notes, func(n shamir.Skipped) bool { return errors.Is(n.Err, errAbsent) })
	isExplained := len(found.Notes) > 0 || len(r.failures) > failures
	if absent := r.found[p].Absent; absent != nil && !isExplained {
		found.Notes = append(found.Notes, Source{Name: p.Name}.Note(format.Mark(absent, errAbsent)))
	}
	return found
}

var errAbsent = format.Errorf(format.ErrStray, "no share was found in it")

// combine returns all that is in p, which may lie within something that is set aside.
func (r *recognition) combine(p *unwrap.Part, aside bool) Recognised {
	aside = aside || p.Aside
	if p.Err != nil && (!aside || format.IsUnread(p.Err) || errors.Is(p.Err, unwrap.ErrUnopened)) {
		r.noteFailure(p, p.Err)
	}
	raw := r.found[p]
	shown, asides := r.combineParts(p, aside)
	unwrapped := together(p.Kind, shown)
	switch {
	case p.Kind == unwrap.Rewritten && raw.Selective:
		unwrapped.Clear()
		asides.Clear()
		return raw
	case aside:
		return supplement(unwrapped, r.rawAsSupplement(p), asides)
	case len(shown) == 0, p.Kind == unwrap.Rewritten && compareViews(raw, unwrapped) >= 0:
		return supplement(raw, unwrapped, asides)
	default:
		return supplement(unwrapped, r.rawAsSupplement(p), asides)
	}
}

// combineParts returns a view for each part of p that a person would see, and one for all others.
func (r *recognition) combineParts(p *unwrap.Part, aside bool) (shown []Recognised, asides Recognised) {
	for _, part := range p.Parts {
		combine := r.combine
		if part.Name != p.Name {
			combine = r.combineFile
		}
		found := combine(part, aside)
		if part.Aside {
			asides.Shares = append(asides.Shares, found.Shares...)
		} else {
			shown = append(shown, found)
		}
	}
	return shown, asides
}

// rawAsSupplement returns what is in the bytes of p itself, when that view does not stand. If they had
// too much that merely looks like shares, it searches them again for the sure ones.
func (r *recognition) rawAsSupplement(p *unwrap.Part) Recognised {
	raw := r.found[p]
	if raw.Unread == nil {
		return raw
	}
	raw.Clear()
	raw = r.recognise(p, true)
	if raw.Unread != nil && !p.Covered {
		r.noteFailure(p, format.Mark(raw.Unread, format.ErrNotShare, format.ErrUnread))
	}
	return raw
}

// noteFailure records why something was not read, unless that is what the last note says.
func (r *recognition) noteFailure(p *unwrap.Part, err error) {
	note := Source{Name: p.Name}.Note(err)
	if n := len(r.failures); n > 0 && r.failures[n-1].Source == note.Source && r.failures[n-1].Reason == note.Reason {
		return
	}
	r.failures = append(r.failures, note)
}

// together makes one view of those of a part's parts.
func together(kind unwrap.Kind, views []Recognised) (all Recognised) {
	if kind == unwrap.Alternatives && len(views) > 0 {
		slices.SortStableFunc(views, func(a, b Recognised) int { return compareViews(b, a) })
		return supplement(views[0], views[1:]...)
	}
	for _, v := range views {
		all.append(v)
	}
	return all
}

// supplement uses up several views of the same bytes. The first stands. The others add the sure shares
// that it lacks, and if it has no share at all, those that a label vouches for.
func supplement(first Recognised, others ...Recognised) Recognised {
	known := map[[sha256.Size]byte]bool{}
	for _, s := range first.Shares {
		known[sha256.Sum256(s.Bytes)] = true
	}
	for _, other := range others {
		takesLabelled := len(first.Shares) == 0
		other.keepIf(func(s OtherShare) bool {
			if !s.Sure && !(takesLabelled && s.Label != "") {
				return false
			}
			if s.Bytes == nil {
				return true
			}
			digest := sha256.Sum256(s.Bytes)
			isNew := !known[digest]
			known[digest] = true
			return isNew
		})
		first.Shares = append(first.Shares, other.Shares...)
		if len(first.Thresholds) == 0 {
			first.Thresholds = other.Thresholds
		}
	}
	return first
}

// compareViews is positive if a makes more of some bytes than b does. That is the view with more sure
// shares, and then the one with less noise beside them. Without any, it is the one that decodes more.
func compareViews(a, b Recognised) int {
	x, y := tallyOf(a), tallyOf(b)
	if x.sure == 0 && y.sure == 0 {
		return cmp.Compare(x.decoded, y.decoded)
	}
	return cmp.Or(cmp.Compare(x.sure, y.sure), cmp.Compare(y.noise, x.noise))
}

// A tally counts the shares of a view.
type tally struct {
	decoded int // the distinct ones that have bytes
	sure    int // among those
	noise   int // all that are neither sure nor labelled
}

func tallyOf(v Recognised) (t tally) {
	seen := map[[sha256.Size]byte]bool{}
	for _, s := range v.Shares {
		if !s.Sure && s.Label == "" {
			t.noise++
		}
		digest := sha256.Sum256(s.Bytes)
		if s.Bytes == nil || seen[digest] {
			continue
		}
		seen[digest] = true
		t.decoded++
		if s.Sure {
			t.sure++
		}
	}
	return t
}
