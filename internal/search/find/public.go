package find

import (
	"errors"
	"fmt"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/enc/armour"
)

// The errors of a manifest that stands by itself, which is worth no note, and of an answer.
var (
	ErrManifest = format.Errorf(format.ErrNotShare, "not a share: it is a manifest")
	ErrAnswer   = format.Errorf(format.ErrNotShare, "not a share: it is an answer to a roll call; give it to 'sss rollcall'")
)

// public adds a manifest, or an answer to a roll call. Neither is a share, so whatever is
// wrong with one is a note, and stops nothing.
func (p *parser) public(b Block) {
	c := Item{Armour: b.Kind}
	payload, err := decodePublic(b)
	switch {
	case err != nil:
	case b.Kind == armour.Manifest:
		c.Labels = new(manifest.Labels)
		c.Manifest, *c.Labels, err = manifest.Parse(payload)
		c.Err = ErrManifest
	default:
		if c.Answer = manifest.ParseAnswer(payload); c.Answer == nil {
			err = format.Errorf(format.ErrDamaged, "the answer is malformed: ask for it again")
		}
		c.Err = ErrAnswer
	}
	if err != nil {
		if p.unreadable++; p.unreadable > maxNotes {
			return
		}
		c.Err = format.Errorf(errors.Join(format.ErrNotShare, err), "%v", err)
	}
	p.add(c, b.start)
}

func decodePublic(b Block) ([]byte, error) {
	switch payload, intact := armour.Payload(b.Kind, b.Bodies); {
	case intact && b.Version == armour.Version:
		return payload, nil
	case !intact && b.Version > armour.Version:
		return nil, format.Errorf(format.ErrNewer, "the %s was made by a newer sss (version %d): update sss to read it", b.Kind, b.Version)
	}
	return nil, format.Errorf(format.ErrDamaged, "the %s is damaged or cut short: copy all of it from BEGIN to END, or use another copy", b.Kind)
}

// ForeignManifests returns a note on each manifest that is not of the given set, unless it came
// with a share of its own.
func (j *Joined) ForeignManifests(fingerprint format.Fingerprint) (notes []Item) {
	for _, c := range j.Manifests {
		if other := c.Manifest.Set.Fingerprint; other != fingerprint && other != c.Share.Set.Fingerprint {
			notes = append(notes, Item{Source: c.Source, File: c.File, Index: c.Index, Err: fmt.Errorf("its manifest is of another set, with fingerprint %x", other[:])})
		}
	}
	return notes
}
