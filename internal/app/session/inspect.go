package session

import (
	"context"
	"fmt"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/shamir"
)

// An Inspection is what one share says of itself.
type Inspection struct {
	advice.Inspection
	// Share is the share after any deep mending, and Manifest the one that it was held against, if
	// any. The session clears the share.
	Share    shamir.Share     `json:"-"`
	Manifest *shamir.Manifest `json:"-"`
}

// mendingBudget is what all the shares of one inspection may spend on deep mending.
const mendingBudget = 1 << 20

// Inspect judges each share alone, so that no secret is put together from several. It goes by the
// checksums, and by the trusted manifest or else the one that came with the share.
func (v *View) Inspect(ctx context.Context) ([]Inspection, error) {
	shares := v.SharesAndTraces()
	all := make([]Inspection, 0, len(shares))
	for _, c := range shares {
		all = append(all, v.inspect(ctx, c, max(1, mendingBudget/int64(len(shares)))))
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return all, nil
}

// InspectOne is Inspect for one of the view's shares.
func (v *View) InspectOne(ctx context.Context, c shamir.Contribution) Inspection {
	return v.inspect(ctx, c, mendingBudget)
}

// trustFor returns what one contribution is held against.
func (v *View) trustFor(c shamir.Contribution) Trust {
	carried := c.Manifest
	if v.Trust.manifest != nil || carried == nil || !v.Trust.Admits(carried.Set()) {
		return v.Trust
	}
	if !c.Share.IsZero() && c.Share.Set() != carried.Set() {
		return v.Trust
	}
	return trusting(carried.Unlabelled()) // nobody has vouched for the labels
}

func (v *View) inspect(ctx context.Context, c shamir.Contribution, budget int64) Inspection {
	trust := v.trustFor(c)
	alone := v.session.Fresh()
	alone.Progress = nil
	alone.Pin(trust)
	alone.SetBudget(budget)
	alone.Add(&Reading{Contributions: []shamir.Contribution{c}})
	var judged *View
	if trust.manifest == nil {
		judged = alone.Status()
	} else {
		judged = alone.Recover(ctx) // the manifest can pick among deep mends
		judged.Secret.Clear()       // there is one if this holder suffices alone
		c = judged.SharesAndTraces()[0]
	}
	finding := judged.Contributions[len(judged.Contributions)-1]

	n := Inspection{Share: c.Share, Manifest: trust.manifest}
	n.Source = c.Source
	n.Mends = c.Mends
	n.Verdict = finding.Verdict
	n.Name = finding.Name
	if judged.Rule != "" && judged.Set == c.Share.Set() {
		n.Need = judged.Need
		n.Names = trust.Names()
	}
	n.OtherManifest = trust.manifest == nil && c.Manifest != nil
	if m := trust.manifest; m != nil {
		n.ManifestCode = m.Code()
		n.Title = m.Title
		n.Date = m.Date
		n.Detail = finding.Detail
	}
	damage := c.Err
	if !c.Share.IsZero() {
		n.describe(c.Share)
	}
	if c.Share.IsBinary() {
		n.Damage, damage = c.Share.Check(ctx)
	}
	n.Intact = damage == nil
	n.Standing = advice.StandingOf(finding, damage, trust.manifest != nil)

	switch n.Standing {
	case advice.NotIntact, advice.NotRead:
		n.Detail = damage.Error()
		if n.Verdict == shamir.Unchecked {
			n.Verdict = shamir.Damaged
		}
	case advice.AddedLater:
		n.Detail = fmt.Sprintf("the manifest has only holders 1 to %d", n.Holders)
	case advice.NotExpectedSet:
		if !v.Trust.Admits(n.Set) {
			n.Detail = advice.NotExpected
		}
	}
	return n
}

func (n *Inspection) describe(s shamir.Share) {
	n.Holder = s.Holder()
	n.Kind = s.Kind()
	n.Set = s.Set()
	n.TracesNeeded = s.Set().TracesNeeded()
	n.Form = "text"
	if s.IsBinary() {
		n.Form = "binary"
	}
}
