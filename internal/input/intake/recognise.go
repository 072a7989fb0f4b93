package intake

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/resemble"
	"github.com/sss/sss/internal/search/allowance"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/shamir"
)

// A Recogniser finds the shares of another tool. It sees one file or one view of a file at a time,
// and leaves walking, unwrapping and the comparing of views to this package.
type Recogniser interface {
	// Tag returns the tool's name, and its word for a share.
	Tag() (tool resemble.Tool, noun string)
	// Recognise may be called more than once for one source.
	Recognise(Source) Recognised
}

// A Source is a file, a member of an archive, or the text that is left when a wrapper is taken off.
type Source struct {
	Name string
	Data *io.SectionReader
	Err  error // why there is no Data; it matches ErrUnreadable

	Named     bool // the user named this very file, and not a folder or an archive that holds it
	SureOnly  bool // only the shares that are Sure are wanted
	Allowance *allowance.Allowance
}

// Unreadable returns the source as one share, of which nothing is known for the given reason.
func (s Source) Unreadable(cause error) Recognised {
	share := OtherShare{Source: find.Source{Name: s.Name}, Err: format.Mark(cause, ErrUnreadable)}
	return Recognised{Shares: []OtherShare{share}, Unread: cause}
}

// Note returns a remark on the source.
func (s Source) Note(reason error) shamir.Skipped {
	return shamir.Skipped{Source: s.Name, Reason: reason.Error(), Err: reason}
}

// An OtherShare is a share of another tool, or something that was meant as one.
type OtherShare struct {
	Source  find.Source
	Label   string // such as "Unseal Key 2"
	Number  int    // in its label or its file's name
	SetName string // likewise

	// One of these three is set.
	Bytes   []byte            // what its text decodes to
	InPlace *io.SectionReader // the source's own Data, which stays readable until the Intake is closed
	Err     error             // it matches ErrUnreadable or shamir.ErrDamaged, or else the share is foreign

	// Sure marks a share that no misreading and no chance would produce.
	Sure bool
	// MaybeWord marks one that may be an ordinary word.
	MaybeWord bool

	// This package sets these.
	Tool resemble.Tool
	File string // the input that it came from, all of which one sender may have filled
}

// Recognised is what a source holds, or a whole batch.
type Recognised struct {
	Shares     []OtherShare
	Thresholds []int // that the text states
	Notes      []shamir.Skipped

	// The other fields are for one source only.

	// Absent is what to say if no view of the file has a share.
	Absent error
	// Unread says why the source was not searched to its end.
	Unread error
	// IsOneShare keeps the source from being unwrapped.
	IsOneShare bool
	// Selective marks a text whose structure shows that some of what looks like shares is none. The
	// same text without that structure is then not consulted.
	Selective bool
}

// Clear overwrites the shares.
func (r Recognised) Clear() {
	for _, s := range r.Shares {
		clear(s.Bytes)
	}
}

func (r *Recognised) append(more Recognised) {
	r.Shares = append(r.Shares, more.Shares...)
	r.Thresholds = append(r.Thresholds, more.Thresholds...)
	r.Notes = append(r.Notes, more.Notes...)
}

// keepIf clears and drops all other shares.
func (r *Recognised) keepIf(keep func(OtherShare) bool) {
	var kept []OtherShare
	for _, s := range r.Shares {
		if keep(s) {
			kept = append(kept, s)
		} else {
			clear(s.Bytes)
		}
	}
	r.Shares = kept
}

// An OtherBatch is a [Batch] in which the shares of another tool are sought.
type OtherBatch struct {
	*Batch
	recogniser Recogniser
}

// NewOtherBatch returns an empty batch.
func (in *Intake) NewOtherBatch(r Recogniser) OtherBatch {
	_, noun := r.Tag()
	return OtherBatch{&Batch{intake: in, noun: noun}, r}
}

// Read returns the shares in all that was added, in that order. The caller clears them.
func (b OtherBatch) Read(ctx context.Context) (Recognised, error) {
	inputs := slices.Concat(b.groups...)
	if err := b.readInputs(ctx, inputs, atOnce, b.readInput); err != nil {
		for _, i := range inputs {
			i.forget()
		}
		return Recognised{}, err
	}
	var all Recognised
	for _, i := range inputs {
		all.append(b.finish(i))
	}
	return all, nil
}

// readInput reads an input, in place of any earlier reading.
func (b OtherBatch) readInput(ctx context.Context, i *input, a *allowance.Allowance) {
	data, ok := i.reopen(ctx)
	if !ok {
		return
	}
	i.others = newRecognition(b.recogniser, i, a).read(ctx, data)
	if !slices.ContainsFunc(i.others.Shares, isInPlace) {
		i.release()
	}
}

func isInPlace(s OtherShare) bool { return s.InPlace != nil }

// finish returns what an input holds, and has the intake keep whatever that is read from.
func (b OtherBatch) finish(i *input) Recognised {
	found := i.others
	b.keep(i, slices.ContainsFunc(found.Shares, isInPlace))
	found.append(b.explainUnopened(i))
	if i.litter {
		found.keepIf(func(s OtherShare) bool { return s.Err == nil && !s.MaybeWord })
		found.Notes = nil
	}
	tool, _ := b.recogniser.Tag()
	for n := range found.Shares {
		found.Shares[n].Tool = tool
		found.Shares[n].File = i.name
	}
	for n := range found.Notes {
		found.Notes[n].File = i.name
	}
	return found
}

// explainUnopened accounts for an input that was passed over, or could not be opened.
func (b OtherBatch) explainUnopened(i *input) (found Recognised) {
	source := Source{Name: i.name, Named: !i.inFolder}
	switch {
	case i.locked != nil && i.turn != atOnce:
		found.Notes = append(found.Notes, source.Note(errLockedOther))
	case len(i.found) == 0:
	case errors.Is(i.found[0].Err, ErrUnreadable):
		source.Err = i.found[0].Err
		found = b.recogniser.Recognise(source)
		if len(found.Shares) == 0 && found.Absent != nil {
			found.Notes = append(found.Notes, source.Note(found.Absent))
		}
	default:
		found.Notes = append(found.Notes, source.Note(i.found[0].Err))
	}
	return found
}

var errLockedOther = format.Errorf(format.ErrNotShare, "it is encrypted with age; decrypt it first, with age -d")
