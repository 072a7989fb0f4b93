package verify

import (
	"context"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
)

// The fingerprint does not cover a manifest, and anyone can write one. So only a manifest that the
// user trusts affects verdicts, and even that one never keeps an entry out of a recovery.

// Trust sets the manifest that the user vouches for, which may be nil. Call it before any other
// method of p. The pile must have been sorted to expect m.Set.
func (p *Pile) Trust(m *manifest.Manifest) { p.trusted = m }

// A listing is the result of checking one entry against the trusted manifest. It is zero unless
// the manifest covers the entry.
type listing struct {
	covered       bool // the entry is of the manifest's set, from one of holders 1 … n, and readable
	whole         bool // the entry has a readable rest
	traceListed   bool // the manifest has the hash of its trace
	shareListed   bool // the manifest has the public key of its whole share
	passesDealing bool // both are listed, and the share passes the proof of dealing
}

// confirmed reports whether the manifest confirms all that is readable of the entry.
func (l listing) confirmed() bool {
	if l.whole {
		return l.passesDealing
	}
	return l.traceListed
}

// checkListings fills in p.listings, if there is a trusted manifest and this was not done before.
// The proof may be nil. It only saves time, and does not change the result.
func (p *Pile) checkListings(proof *Proof) {
	if p.trusted == nil || p.listings != nil {
		return
	}
	keys := p.trusted.NewKeyChecker()
	defer keys.Clear()
	if proof != nil && len(p.entries) > 2*p.trusted.Set.Holders {
		primeKeyChecker(keys, proof)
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

// primeKeyChecker speeds up the checking of a flood of false shares. Once keys has seen a holder's
// true share, each false one costs it a hash instead of a scalar multiplication.
func primeKeyChecker(keys *manifest.KeyChecker, proof *Proof) {
	d, err := proof.loadDealing(context.Background())
	if err != nil {
		return // The checker gives the same answers, only more slowly.
	}
	defer d.clear()
	for _, s := range d.forManifest(proof.Set()) {
		keys.HasShare(s)
	}
}

func listingOf(share format.Share, m *manifest.Manifest, keys *manifest.KeyChecker) listing {
	s := manifest.Load(share)
	defer s.Clear()
	if !m.Covers(s) {
		return listing{}
	}
	l := listing{
		covered:     true,
		whole:       s.IsWhole(),
		traceListed: m.HasTrace(s),
		shareListed: keys.HasShare(s),
	}
	l.passesDealing = l.traceListed && l.shareListed && m.Proves(s)
	return l
}

// NotRejected returns what the trusted manifest does not reject, which includes entries that it does not
// cover. The result ok is false if there is no trusted manifest.
func (p *Pile) NotRejected() (listed Presence, ok bool) {
	p.checkListings(nil)
	listed = p.tally(func(l listing) (trace, share bool) {
		if !l.covered {
			return true, true
		}
		return l.traceListed, l.shareListed
	})
	return listed, p.trusted != nil
}

// tally returns what there is of the expected set. For each entry, accept says whether its trace
// counts and whether its whole share does. A trace can count although its rest does not.
func (p *Pile) tally(accept func(listing) (trace, share bool)) Presence {
	var partsFrom Presence
	for i, l := range p.listings {
		e := p.entries[i]
		if e.Set != p.expect {
			continue
		}
		trace, share := accept(l)
		if share && e.Parts > 1 {
			partsFrom[e.Holder] = uint8(e.Parts)
		} else if trace && partsFrom[e.Holder] == 0 {
			partsFrom[e.Holder] = 1
		}
	}
	return partsFrom
}
