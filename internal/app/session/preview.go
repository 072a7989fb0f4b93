package session

import (
	"slices"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/search/bridge"
	"github.com/sss/sss/shamir"
)

// A Preview is what adding a reading would change.
type Preview struct {
	*Reading
	Changes []Change
	// Skipped is what the reading has that is no share.
	Skipped []shamir.Skipped
	// OffersManifest means that the user could then choose a manifest to trust.
	OffersManifest bool
}

// A Change is a new share or trace, or an earlier trace whose rest has come.
type Change struct {
	advice.Arrival
	// Place is that of its contribution in the reading.
	Place int
	Share shamir.Share
}

// Preview says what a reading would bring, and adds nothing. It fails if the session cannot hold
// that much.
func (s *Session) Preview(r *Reading) (*Preview, error) {
	v := s.look(r.Contributions, status)
	if v.Err != nil {
		return nil, v.Err
	}
	p := &Preview{Reading: r, OffersManifest: slices.ContainsFunc(r.Contributions, v.offers)}
	firstNew := len(v.entries)
	isNew := func(index int) bool { return index >= firstNew && index < firstNew+len(r.Contributions) }
	findings := v.Contributions
	for _, c := range v.SharesAndTraces() {
		// A true trace with a false rest has two findings, and the second says more.
		if findings[0].Reason == shamir.RestJudgedApart {
			findings = findings[1:]
		}
		arrival := advice.Arrival{Finding: findings[0], Set: c.Share.Set(), Whole: c.Share.Kind() == shamir.KindShare}
		findings = findings[1:]

		item := bridge.ItemOf(&c)
		index := item.Index
		if !isNew(index) && item.Rest != nil && item.Rest.BorrowedTrace {
			index = item.Rest.Index
			arrival.IsRest = true
			arrival.Mends = c.Mends[min(len(v.entries[item.Index].Mends), len(c.Mends)):]
		}
		if isNew(index) {
			p.Changes = append(p.Changes, Change{Arrival: arrival, Place: index - firstNew, Share: c.Share})
		}
	}
	for _, note := range v.Skipped {
		if isNew(note.Index) {
			note.Index -= firstNew
			p.Skipped = append(p.Skipped, note)
		}
	}
	return p, nil
}

// Readable counts the shares, traces and rests that could be decoded.
func (p *Preview) Readable() (n int) {
	for _, change := range p.Changes {
		if !change.Share.IsZero() {
			n++
		}
	}
	return n
}

// HasManifest reports whether the reading has a manifest that came by itself.
func (p *Preview) HasManifest() bool {
	return slices.ContainsFunc(p.Contributions, func(c shamir.Contribution) bool { return c.Manifest != nil && c.Share.IsZero() })
}

// IsOfAnotherTool reports whether the reading begins with what looks like another tool's share.
func (p *Preview) IsOfAnotherTool() bool {
	if len(p.Skipped) == 0 {
		return false
	}
	_, found := ToolOf(p.Skipped[0].Err)
	return found
}
