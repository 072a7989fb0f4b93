package handout

import (
	"cmp"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/sss/sss/internal/app/handout/card"
	"github.com/sss/sss/internal/app/handout/label"
	"github.com/sss/sss/shamir"
)

// A CardRequest asks for the card of a share that exists.
type CardRequest struct {
	// Name gives way to the one in a trusted manifest, unless NameIsGiven.
	Name        string
	NameIsGiven bool
	// Holders are the names for a rule, and give way to those in a trusted manifest.
	Holders []string
	// The title, if it is empty, comes from a trusted manifest.
	Labels
}

// The reasons, besides a [Refusal], why a share gets no card.
var (
	ErrOnlyTrace     = card.ErrNotWhole
	ErrFailsManifest = errors.New("the share does not pass its manifest")
)

// Validate returns a [Refusal] if the labels do not suit a card.
func (r CardRequest) Validate() error { return checkCardLabels(r.Labels) }

// A HeldShare is a share that exists, with the manifests that were found for it.
type HeldShare struct {
	Share shamir.Share
	// Trusted is the manifest that the user vouches for, and Carried one that came with the share.
	// Either may be nil.
	Trusted, Carried *shamir.Manifest
	// Passes means that the share was checked against [HeldShare.Manifest], and passed.
	Passes bool
}

// Manifest returns the one whose code goes on the card: the trusted one, or else the one that was
// carried. It returns nil if that does not list the share's holder.
func (h HeldShare) Manifest() *shamir.Manifest {
	m := cmp.Or(h.Trusted, h.Carried)
	if m.Set() != h.Share.Set() || h.Share.Holder() > m.Set().Holders {
		return nil
	}
	return m
}

// Build returns the card of a share, for the caller to clear.
func (r CardRequest) Build(held HeldShare) ([]byte, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	labels := card.Labels{Name: r.Name, Title: r.Title, Note: r.Note, Date: r.Date}
	labels.Holders = r.Holders
	if names := trustedNames(held.Trusted); names != nil && held.Manifest() != nil {
		labels.Holders = names
	}
	m := held.Manifest()
	if m == nil {
		return cardPage(held.Share, labels)
	}
	if !held.Passes {
		return nil, ErrFailsManifest
	}
	labels.ManifestCode = m.Code()
	if trusted := held.Trusted; trusted != nil {
		labels.Title = cmp.Or(r.Title, trusted.Title)
		if !r.NameIsGiven && trusted.Names != nil {
			labels.Name = nameAmong(trusted.Names, held.Share.Holder())
		}
	}
	return cardPage(held.Share, labels)
}

func checkCardLabels(l Labels) error {
	if utf8.RuneCountInString(l.Title) > card.MaxTitle || utf8.RuneCountInString(l.Note) > card.MaxNote {
		return refuse(LabelTooLongForCard,
			"a card has room for a title of %d characters, and a note of %d: shorten them", card.MaxTitle, card.MaxNote)
	}
	if !label.AreInert(l.Title, l.Note) {
		return refuse(LabelReadsAsShare,
			"the title or the note reads as a share or a manifest, which would confuse a recovery: reword it")
	}
	return nil
}

// cardPage returns the card of a share, for the caller to clear.
func cardPage(s shamir.Share, l card.Labels) ([]byte, error) {
	page, err := card.Page(s, safeForCard(s.Set().Scheme, l))
	if errors.Is(err, card.ErrTooLong) {
		return nil, errTooLongForCard(s.Set().Scheme)
	}
	return page, err
}

// safeForCard returns the labels without any that would confuse a recovery or misstate a rule.
func safeForCard(scheme shamir.Scheme, l card.Labels) card.Labels {
	shown := label.Inert(l.Name, l.Title, l.Note, l.Locked)
	l.Name = shown[0]
	l.Title = shown[1]
	l.Note = shown[2]
	l.Locked = shown[3]
	if scheme.Rule != "" {
		l.Holders = namesForRule(scheme, l.Holders)
	}
	return l
}

func cardLimitUnderRule(s shamir.Scheme) int {
	s.Parts = cmp.Or(s.Parts, shamir.DefaultParts)
	return card.LimitUnderRule(s)
}

func errTooLongUnderRule(s shamir.Scheme) error {
	if limit := cardLimitUnderRule(s); limit > 0 {
		return refuse(TooLongForCard, "%v: under this rule the limit is %d bytes", card.ErrTooLong, limit)
	}
	remedy := "name that holder fewer times, or with a lower weight"
	if s.Parts > shamir.DefaultParts {
		remedy += ", or use fewer parts"
	}
	return refuse(RuleTooLongForCard, "the share of the holder who appears most often in the rule "+
		"is too long for a card, whatever the secret: %s", remedy)
}

func errTooLongForCard(s shamir.Scheme) error {
	if s.Rule != "" {
		return errTooLongUnderRule(s)
	}
	parts := cmp.Or(s.Parts, shamir.DefaultParts)
	limit := fmt.Sprintf("%d bytes", card.Limit(parts))
	if parts > shamir.DefaultParts {
		limit += fmt.Sprintf(" with %d parts (%d with %d)", parts, card.Limit(shamir.DefaultParts), shamir.DefaultParts)
	}
	return refuse(TooLongForCard, "%v: the limit is %s", card.ErrTooLong, limit)
}
