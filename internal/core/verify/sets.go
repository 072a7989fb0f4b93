package verify

import (
	"context"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
)

// An Entry is a contribution, as far as its verdict depends on it.
type Entry struct {
	format.Share       // zero if nothing could be read
	Damaged       bool // it had a rest too, which could not be read
	Mended        bool // a guess went into it
	BorrowedTrace bool // its source gave only the rest
}

// A Pile is entries sorted by the sets that they claim.
type Pile struct {
	Sets    []format.Set // in order of appearance
	Members [][]int      // the entries of each
	// Several is whether fingerprints compete and none is expected. No majority
	// settles that, since one liar can hand in any number of entries.
	Several bool
	// Groups has one for each set of parameters under the fingerprint that counts.
	Groups []*Group

	entries  []Entry
	expect   format.Set
	repeats  map[int]int // from an entry to the earlier one that it repeats
	trusted  *manifest.Manifest
	listings []listing // of each entry, once they have been checked against that manifest
}

// Sort sorts the entries. If expect has a fingerprint, only that one counts, and if it
// has parameters, only those. Unless thorough, Sort reads no large share.
func Sort(ctx context.Context, entries []Entry, expect format.Set, thorough bool) (*Pile, error) {
	p := &Pile{entries: entries, expect: expect, repeats: map[int]int{}}
	index := map[format.Set]int{}
	for i, e := range entries {
		if e.IsZero() {
			continue
		}
		n, ok := index[e.Set]
		if !ok {
			n, index[e.Set] = len(p.Sets), len(p.Sets)
			p.Sets, p.Members = append(p.Sets, e.Set), append(p.Members, nil)
		}
		p.Members[n] = append(p.Members[n], i)
	}
	if expect == (format.Set{}) && len(p.Sets) > 0 {
		first := p.Sets[0].Fingerprint
		if p.Several = slices.ContainsFunc(p.Sets, func(s format.Set) bool { return s.Fingerprint != first }); p.Several {
			return p, nil
		}
		p.expect.Fingerprint = first
	}
	for n, set := range p.Sets {
		if p.foreign(set) == "" {
			g, err := p.newGroup(ctx, p.Members[n], thorough)
			if err != nil {
				return nil, err
			}
			p.Groups = append(p.Groups, g)
		}
	}
	return p, nil
}

// Fingerprint returns the one that counts, or zero.
func (p *Pile) Fingerprint() format.Fingerprint { return p.expect.Fingerprint }

// foreign returns why the set cannot count, if that is known before any recovery.
func (p *Pile) foreign(set format.Set) Verdict {
	switch {
	case p.Several:
	case set.Fingerprint != p.expect.Fingerprint:
		return OtherFingerprint
	case p.expect.Threshold != 0 && set != p.expect:
		return OtherParameters
	}
	return ""
}

// Admits reports whether entries of the set would count, or would once it is the only one.
func (p *Pile) Admits(set format.Set) bool {
	return !p.Several && (p.expect == format.Set{} || p.foreign(set) == "")
}
