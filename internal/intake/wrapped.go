package intake

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sss/sss/internal/find"
	"github.com/sss/sss/internal/format"
	"github.com/sss/sss/internal/unwrap"
	"github.com/sss/sss/shamir"
)

// read returns what is in a file, both as it stands and unwrapped.
func (in *Intake) read(ctx context.Context, name string, r io.ReaderAt, size int64) ([]shamir.Contribution, error) {
	w := wrapped{opener: opener{ctx, in}, file: name}
	raw, err := shamir.Read(name, find.Sealable{ReaderAt: r, Opener: w.opener}, size)
	if len(raw) == 1 && raw[0].Share.IsBinary() && string(format.ReadUpTo(r, 0, int64(len(find.StreamMagic)))) == find.StreamMagic {
		return raw, nil
	}
	var decrypt unwrap.Decrypter
	if in.NewDecrypter != nil {
		decrypt = in.NewDecrypter()
	}
	file := unwrap.Open(ctx, name, r, size, decrypt)
	if len(file.Parts) == 0 && file.Err == nil {
		return raw, err
	} else if err != nil && !isCovered(&file.Part) {
		w.fail(name, err)
	}
	found := w.combine(&file.Part, raw, false)
	if slices.ContainsFunc(found, func(c shamir.Contribution) bool { return c.Share.IsBinary() }) {
		in.unwrapped = append(in.unwrapped, file)
	} else {
		file.Clear()
	}
	if found = append(w.failures, found...); len(found) == 0 {
		found = append(found, w.note(name, format.Errorf(shamir.ErrNotShare, "not a share: nothing in it begins with %s", format.Marker)))
	}
	return found, ctx.Err()
}

// isCovered reports whether p's parts or its error account for it, even if its own bytes
// are past the limits for a text.
func isCovered(p *unwrap.Part) bool {
	return p.Err != nil || slices.ContainsFunc(p.Parts, func(part *unwrap.Part) bool { return !part.Aside })
}

// wrapped reads the parts of one file.
type wrapped struct {
	opener
	file     string
	failures []shamir.Contribution // the parts that were not read, which no other view makes up for
}

func (w *wrapped) note(source string, err error) shamir.Contribution {
	return shamir.Contribution{Source: source, File: w.file, Err: err}
}

func (w *wrapped) fail(source string, err error) {
	if n := len(w.failures); n == 0 || w.failures[n-1].Source != source || w.failures[n-1].Err.Error() != err.Error() {
		w.failures = append(w.failures, w.note(source, format.Errorf(errors.Join(shamir.ErrNotShare, err), "%v", err)))
	}
}

// part returns what is in p, which may lie within something that is set aside.
func (w *wrapped) part(p *unwrap.Part, aside bool) view {
	var raw view
	if aside = aside || p.Aside; p.Data != nil && w.ctx.Err() == nil {
		var err error
		raw, err = shamir.Read(p.Name, find.Sealable{ReaderAt: p.Data, Opener: w.opener}, p.Data.Size())
		if err != nil && !isCovered(p) {
			w.fail(p.Name, err)
		}
		w.locate(p, raw)
	}
	return w.combine(p, raw, aside)
}

// locate gives contributions their file, and the lines that they had before unwrapping.
func (w *wrapped) locate(p *unwrap.Part, found view) {
	onLine := map[int]int{}
	for i := range found {
		c := &found[i]
		c.File = w.file
		place, _, _ := strings.Cut(strings.TrimPrefix(c.Source, p.Name+":"), "#")
		n, err := strconv.Atoi(place)
		if err != nil || c.Source == p.Name {
			continue
		}
		source := find.Source{Name: p.Name, Line: p.Line(n)}
		if !isOther(*c) {
			onLine[source.Line]++
			source.Nth = onLine[source.Line]
		}
		c.Source = source.String()
	}
}

// combine returns what is in p, given what its own bytes hold.
func (w *wrapped) combine(p *unwrap.Part, raw view, aside bool) view {
	if p.Err != nil {
		if raw = raw.without(isOther); !aside || errors.Is(p.Err, shamir.ErrTooLarge) || errors.Is(p.Err, unwrap.ErrUnopened) {
			w.fail(p.Name, p.Err)
		}
	}
	var shown []view
	var asides view
	count := 0
	for _, part := range p.Parts {
		found := w.part(part, aside)
		if part.Aside {
			found = found.joined()
		}
		switch count += len(found); {
		case count > shamir.MaxContributions:
			w.fail(part.Name, find.TooManyError("with the rest of its file", shamir.MaxContributions))
			count -= len(found)
			found.clear()
		case part.Aside:
			asides = append(asides, found...)
		default:
			shown = append(shown, found)
		}
	}
	if len(shown) == 0 && asides.worth() > raw.worth() {
		return merge(merge(nil, asides), raw)
	} else if len(shown) == 0 {
		return merge(raw, asides)
	}
	found := slices.Concat(shown...)
	switch p.Kind {
	case unwrap.Alternatives:
		slices.SortStableFunc(shown, func(a, b view) int { return cmp.Compare(b.worth(), a.worth()) })
		found = merge(shown[0], slices.Concat(shown[1:]...))
	case unwrap.Rewritten:
		// Exports often have one message in several fields.
		if found = found.distinct(); raw.needsNoUnwrapping(found) {
			raw, found = found, raw
		}
	}
	return merge(merge(found, asides), raw)
}
