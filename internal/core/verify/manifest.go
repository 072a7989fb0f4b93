package verify

import (
	"context"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/math/rs"
)

// The fingerprint does not cover a manifest, and anyone can write one. So only one that the
// user trusts gives verdicts, and none keeps an entry out of a recovery.

// Manifest returns that of the set. The proof must have the rests.
func (p *Proof) Manifest(ctx context.Context) (m *manifest.Manifest, err error) {
	err = p.withShares(ctx, func(payload []byte, shares []*manifest.Share) {
		m = manifest.Build(payload, shares)
	})
	return m, err
}

// withShares calls use with the payload and the shares of holders 1 … n, and then clears them.
func (p *Proof) withShares(ctx context.Context, use func(payload []byte, shares []*manifest.Share)) error {
	g, set := p.group, p.group.set
	if !p.restsMatch || set.PartSize > format.MaxTextPart {
		return format.Errorf(format.ErrInvalid, "the rests are not proved, or too long")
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
		return err
	}
	shares := make([]*manifest.Share, set.Holders)
	for i := range shares {
		shares[i] = manifest.NewShare(set, byte(i+1), parts[i*t:][:t])
	}
	use(payload, shares)
	return nil
}

// A listing is how an entry stands with the trusted manifest.
type listing struct {
	covered, whole bool
	trace, share   bool // it has the hash of each
	proved         bool // it has both, and passes the proof of dealing too
}

// passes reports whether the manifest confirms all that the entry holds.
func (l listing) passes() bool { return l.proved || l.trace && !l.whole }

// Trust has the entries judged by a manifest that the user vouches for, unless that is nil.
func (p *Pile) Trust(m *manifest.Manifest) { p.trusted = m }

// list checks each entry against the trusted manifest, once. The proof may be nil, and only
// saves time.
func (p *Pile) list(proof *Proof) {
	if p.trusted == nil || p.listings != nil {
		return
	}
	keys := p.trusted.NewKeyChecker()
	defer keys.Clear()
	if proof != nil && len(p.entries) > 2*p.trusted.Set.Holders {
		// Once the checker has seen the true shares, a false one costs it just a hash. If they
		// cannot be computed, it gives the same answers more slowly.
		_ = proof.withShares(context.Background(), func(_ []byte, shares []*manifest.Share) {
			for _, s := range shares {
				keys.HasShare(s)
			}
		})
	}
	p.listings = make([]listing, len(p.entries))
	for i, e := range p.entries {
		if earlier, repeats := p.repeats[i]; repeats {
			p.listings[i] = p.listings[earlier]
		} else if e.Set == p.trusted.Set {
			p.listings[i] = listingOf(e.Share, p.trusted, keys)
		}
	}
}

func listingOf(share format.Share, m *manifest.Manifest, keys *manifest.KeyChecker) listing {
	s := manifest.Load(share)
	defer s.Clear()
	if !m.Covers(s) {
		return listing{}
	}
	l := listing{covered: true, whole: s.IsWhole(), trace: m.HasTrace(s), share: keys.HasShare(s)}
	l.proved = l.share && l.trace && m.Proves(s)
	return l
}

// Listed returns the most parts of each holder that the trusted manifest does not reject, or
// false if there is no such manifest.
func (p *Pile) Listed() (partsFrom [format.MaxHolders + 1]uint8, count Count, ok bool) {
	p.list(nil)
	partsFrom, count = p.tally(func(l listing) (trace, share bool) {
		return l.trace || !l.covered, l.share || !l.covered
	})
	return partsFrom, count, p.trusted != nil
}

// tally counts each holder once. A trace counts even if the rest that came with it does not.
func (p *Pile) tally(counts func(listing) (trace, share bool)) (partsFrom [format.MaxHolders + 1]uint8, count Count) {
	for i, l := range p.listings {
		e := p.entries[i]
		if e.Set != p.expect {
			continue
		}
		trace, share := counts(l)
		if share && e.Parts > 1 {
			partsFrom[e.Holder] = uint8(e.Parts)
		} else if trace {
			partsFrom[e.Holder] = max(partsFrom[e.Holder], 1)
		}
	}
	for _, parts := range partsFrom {
		if parts > 0 {
			count.Traces++
		}
		if parts > 1 {
			count.Shares++
		}
	}
	return partsFrom, count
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
	if p.trusted == nil {
		return ""
	}
	p.list(proof)
	if slices.ContainsFunc(p.listings, func(l listing) bool { return l.share && !l.proved }) {
		return FailsProof
	}
	_, listed := p.tally(func(l listing) (trace, share bool) { return l.trace, l.share })
	switch {
	case proof == nil && tried && listed.Spare(p.expect.Scheme) >= 0:
		return FailsFingerprint
	case proof == nil:
		return ""
	}
	for c, claim := range proof.group.claims {
		l, differs := p.listings[claim.Entry], proof.differs[c]
		traceDisputed := l.trace == differs.Trace
		shareDisputed := l.whole && proof.restsMatch && l.share == differs.Any()
		if l.covered && (traceDisputed || shareDisputed) {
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
	rejected := slices.Contains([]Verdict{FalseTrace, FalseRest, BadlyMended, RestOfFalseTrace}, j.Verdict)
	switch {
	case j.Verdict == Good: // whatever the manifest says
		return j
	case conflict != "":
		// The manifest can no longer confirm anything. Nor can the fingerprint blame anyone,
		// since a dealer can hand out shares that fail it, to frame their holders.
		listed := l.passes() && !rejected
		return Judgement{Verdict: DealerAtFault, Listed: listed, goodTrace: listed || j.TraceIsGood()}
	case l.passes():
		return Judgement{Verdict: Good}
	case !l.trace && e.BorrowedTrace:
		return Judgement{Verdict: RestOfFalseTrace}
	case e.Mended:
		return Judgement{Verdict: BadlyMended, OnlyRest: l.trace}
	case l.trace:
		// With fewer than k−1 good whole shares, even a recovery cannot tell a false rest under
		// a true manifest from a true rest under a false one.
		return Judgement{Verdict: FalseRest, OnlyRest: true, ManifestOnly: !rejected}
	}
	return Judgement{Verdict: FalseTrace, ManifestOnly: !rejected}
}
