// Package inspect judges one share alone: by its checksums, and by a manifest if there is one.
package inspect

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// A Result is what one share says of itself.
type Result struct {
	Source string      `json:"source"`
	Holder int         `json:"holder,omitzero"`
	Kind   shamir.Kind `json:"kind,omitzero"`
	Form   string      `json:"form,omitzero"`
	shamir.Set
	TracesNeeded int            `json:"traces_needed,omitzero"`
	Intact       bool           `json:"intact"`
	Detail       string         `json:"detail,omitzero"`
	Mends        []shamir.Mend  `json:"mends,omitzero"`
	Damage       []shamir.Range `json:"damage,omitzero"`

	Verdict      shamir.Verdict `json:"verdict"`
	Name         string         `json:"name,omitzero"`
	ManifestCode string         `json:"manifest_code,omitzero"`

	// Mended is the contribution after any deep mending, for the caller to clear.
	Mended shamir.Contribution `json:"-"`
	// OtherManifest means that the manifest which came with it is of another set, and was not used.
	OtherManifest bool `json:"-"`

	unread bool
	title  string
}

// One looks at a contribution by itself, so that no secret is ever put together.
// It expects what the trusted collector does, and the budget is for deep mending.
func One(ctx context.Context, trusted *shamir.Collector, c shamir.Contribution, budget int64) (n Result, err error) {
	m := trusted.ExpectManifest
	if m == nil && c.Manifest != nil && intake.Expects(trusted, c.Manifest.Set()) && (c.Share.IsZero() || c.Manifest.Set() == c.Share.Set()) {
		m = c.Manifest.Unlabelled() // nobody has vouched for the labels
	}
	other := m == nil && c.Manifest != nil
	alone := shamir.Collector{Expect: trusted.Expect, ExpectSet: trusted.ExpectSet, ExpectManifest: m, Budget: budget}
	alone.Add(c) // one fits
	report := alone.Status()
	if m != nil {
		report, _ = alone.Verify(ctx) // the manifest can pick among deep mends
		mended, _ := alone.Contributions()
		c = mended[0]
	}
	f := report.Contributions[len(report.Contributions)-1]
	n = Result{Mended: c, OtherManifest: other, Source: c.Source, Mends: c.Mends, Verdict: f.Verdict, Name: f.Name, ManifestCode: m.Code(), unread: errors.Is(c.Err, intake.ErrUnreadable)}
	if m != nil {
		n.Detail, n.title = f.Detail, strings.Trim(m.Title+", "+m.Date, ", ")
	}
	damage := c.Err
	if s := c.Share; !s.IsZero() {
		n.Holder, n.Kind, n.Form, n.Set, n.TracesNeeded = s.Holder(), s.Kind(), "text", s.Set(), s.Set().TracesNeeded()
		if s.IsBinary() {
			n.Form = "binary"
			n.Damage, damage = s.Check(ctx)
		}
		if m != nil && n.Verdict == shamir.Unchecked && n.Detail == "" {
			n.Detail = fmt.Sprintf("the manifest has only holders 1 to %d", n.Holders)
		} else if !intake.Expects(trusted, s.Set()) {
			n.Detail = advice.NotExpected
		}
	}
	if n.Intact = damage == nil; !n.Intact {
		if n.Detail = damage.Error(); n.Verdict == shamir.Unchecked {
			n.Verdict = shamir.Damaged
		}
	}
	return n, ctx.Err()
}

// Rows describes the result, in lines that begin with a label. They are not escaped.
func (n Result) Rows() (rows []string) {
	row := func(name, format string, args ...any) {
		rows = append(rows, fmt.Sprintf("%-12s %s", name, fmt.Sprintf(format, args...)))
	}
	if n.Holder != 0 {
		row("what", "the %s of %s, in %s form", advice.Kind(n.Kind), advice.Holder(n.Holder, n.Name), n.Form)
		row("set", "%d-of-%d, in %d parts", n.Threshold, n.Holders, n.Parts)
		row("fingerprint", "%s", n.Fingerprint)
		row("to recover", "%s", advice.Quorum(n.Scheme))
		if _, most := n.SecretSize(); n.Format == 0 {
			row("secret", "at most %s", termtext.Size(most))
		} else {
			row("secret", "a wallet phrase, or the key of a locked file (format %d)", n.Format)
		}
	}
	if len(n.Mends) > 0 {
		row("mended", "%s", advice.Mends(n.Mends))
	}
	if n.Intact {
		row("state", "intact")
	} else if n.unread {
		row("state", "not read: %s", n.Detail)
	} else {
		row("state", "not intact: %s", n.Detail)
	}
	if n.title != "" {
		row("title", "%s", n.title)
	}
	if n.ManifestCode != "" {
		row("manifest", "%s", n.ManifestCode)
	}
	if n.Verdict == shamir.Good && n.Kind == shamir.KindShare {
		row("verdict", "good: the manifest lists it, and it passes the proof of dealing")
	} else if n.Verdict == shamir.Good {
		row("verdict", "good: the manifest lists it; the proof of dealing takes the whole share")
	} else if n.Intact && n.Detail != "" {
		row("verdict", "%s: %s", n.Verdict, n.Detail)
	}
	return rows
}
