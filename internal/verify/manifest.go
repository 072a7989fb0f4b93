package verify

import (
	"context"
	"slices"

	"github.com/sss/sss/internal/format"
	"github.com/sss/sss/internal/manifest"
	"github.com/sss/sss/internal/rs"
)

// The fingerprint does not cover a manifest, and anyone can write one. So only one that the
// user trusts gives verdicts, and none keeps an entry out of a recovery.

// Manifest returns that of the set. The proof must have the rests.
func (p *Proof) Manifest(ctx context.Context) (*manifest.Manifest, error) {
	g, set := p.group, p.group.set
	if !p.restsMatch || set.PartSize > format.MaxTextPart {
		return nil, format.Errorf(format.ErrInvalid, "the rests are not proved, or too long")
	}
	t, drawn := set.Parts, set.Threshold-1
	payload, parts := make([]byte, 0, set.PayloadSize()), rs.Rows(set.Holders*t, int(set.PartSize))
	defer rs.Clear(append(parts, payload[:cap(payload)]))
	err := p.replayShares(ctx, nil, func(s *Stripe) error {
		payload = append(payload, s.payload...)
		for j := range t {
			rows := make([][]byte, set.Holders)
			for i := range rows {
				rows[i] = parts[i*t+j][s.index*format.StripeSize:][:set.Width(s.index)]
			}
			if err := g.line.Extend(rows, format.Numbers(set.Holders), j, s.secret, g.holders[:drawn], s.drawn(j)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	shares := make([]*manifest.Share, set.Holders)
	for i := range shares {
		shares[i] = manifest.NewShare(set, byte(i+1), parts[i*t:][:t])
	}
	return manifest.Build(payload, shares), nil
}

// A listing is how an entry stands with the trusted manifest.
type listing struct {
	covered, whole bool
	trace, share   bool // it has the hash of each
	proved         bool // it passes the proof of dealing too
}

// Trust checks each entry against a manifest that the user vouches for.
func (p *Pile) Trust(m *manifest.Manifest) {
	p.listings = make([]listing, len(p.entries))
	for i, e := range p.entries {
		if e.Set != m.Set {
			continue
		}
		s := manifest.Load(e.Share)
		if l := &p.listings[i]; m.Covers(s) {
			l.covered, l.whole, l.trace, l.share = true, s.IsWhole(), m.HasTrace(s), m.HasShare(s)
			l.proved = l.share && l.trace && m.Proves(s)
		}
		s.Clear()
	}
}

// Listed returns the most parts of each holder that the trusted manifest does not reject, or
// false if there is no such manifest.
func (p *Pile) Listed() (partsFrom [format.MaxHolders + 1]uint8, count Count, ok bool) {
	return p.tally(func(l listing) (trace, share bool) { return l.trace || !l.covered, l.share || !l.covered })
}

func (p *Pile) tally(passes func(listing) (trace, share bool)) (partsFrom [format.MaxHolders + 1]uint8, count Count, ok bool) {
	for i, l := range p.listings {
		e := p.entries[i]
		if trace, share := passes(l); e.Set == p.expect && share && e.Parts > 1 {
			partsFrom[e.Holder] = uint8(e.Parts)
		} else if e.Set == p.expect && trace {
			partsFrom[e.Holder] = max(partsFrom[e.Holder], 1)
		}
	}
	for _, parts := range partsFrom {
		count.Traces, count.Shares = count.Traces+int(min(parts, 1)), count.Shares+int(min(parts/2, 1))
	}
	return partsFrom, count, p.listings != nil
}

// A Conflict is how a trusted manifest is at odds with itself or with the fingerprint. It accuses
// the dealer or the manifest, and no holder. It is empty if there is none.
type Conflict string

// The conflicts.
const (
	FailsProof       Conflict = "a listed share fails the proof of dealing"
	FailsFingerprint Conflict = "the listed shares do not match the fingerprint"
	FailsRestDigest  Conflict = "the listed rests do not match the digest that the secret has of them"
	ListsOthers      Conflict = "it lists other shares than those that the fingerprint proves"
)

// Conflict returns one that the entries show. If tried, the listed entries were tried against
// the fingerprint, and gave the proof or none.
func (p *Pile) Conflict(proof *Proof, tried bool) Conflict {
	if p.listings == nil {
		return ""
	}
	if slices.ContainsFunc(p.listings, func(l listing) bool { return l.share && !l.proved }) {
		return FailsProof
	}
	_, listed, _ := p.tally(func(l listing) (trace, share bool) { return l.trace, l.share })
	switch {
	case proof == nil && tried && listed.Spare(p.expect.Scheme) >= 0:
		return FailsFingerprint
	case proof == nil:
		return ""
	}
	for c, claim := range proof.group.claims {
		l, differs := p.listings[claim.Entry], proof.differs[c]
		if l.covered && (l.trace == differs.Trace || l.whole && proof.restsMatch && l.share == differs.Any()) {
			return ListsOthers
		}
	}
	if !proof.restsMatch && listed.Shares >= p.expect.Threshold-1 {
		return FailsRestDigest
	}
	return ""
}

// weigh returns the judgement on an entry that the trusted manifest covers, given that by the
// fingerprint, which may be empty.
func (l listing) weigh(j Judgement, e Entry, conflict Conflict) Judgement {
	rejected := j.Verdict == FalseTrace || j.Verdict == FalseRest || j.Verdict == BadlyMended || j.Verdict == RestOfFalseTrace
	switch {
	case j.Verdict == Good: // whatever the manifest says
		return j
	case l.share && !l.proved, rejected && conflict != "":
		// A dealer can hand out shares that pass and yet fail, to frame their holders.
		return Judgement{Verdict: DealerAtFault}
	case l.share || l.trace && !l.whole:
		return Judgement{Verdict: Good}
	case conflict != "":
		return j
	case !l.trace && e.BorrowedTrace:
		return Judgement{Verdict: RestOfFalseTrace}
	case e.Mended:
		return Judgement{Verdict: BadlyMended, OnlyRest: l.trace}
	case l.trace:
		return Judgement{Verdict: FalseRest, OnlyRest: true}
	}
	return Judgement{Verdict: FalseTrace}
}
