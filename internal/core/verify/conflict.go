package verify

import "context"

// A Conflict is a way in which the trusted manifest contradicts itself or the fingerprint. It shows
// that the dealer cheated or that the manifest is false, and it accuses no holder. It is empty if
// there is no conflict.
type Conflict string

// The conflicts.
const (
	noConflict       Conflict = ""
	FailsProof       Conflict = "a listed share fails the proof of dealing"
	FailsFingerprint Conflict = "the listed shares do not match the fingerprint"
	FailsRestDigest  Conflict = "the listed rests do not match the digest that the secret has of them"
	ListsOthers      Conflict = "it lists other shares than those that the fingerprint proves"
)

// Conflict returns the first conflict that the entries show. The proof is nil if nothing has matched
// the fingerprint. The argument tried says that a recovery has run to its end, and so has tried the
// entries that the manifest lists.
func (p *Pile) Conflict(proof *Proof, tried bool) Conflict {
	if p.trusted == nil {
		return noConflict
	}
	p.checkListings(proof)
	for _, l := range p.listings {
		if l.shareListed && !l.passesDealing {
			return FailsProof
		}
	}

	listed := p.tally(func(l listing) (trace, share bool) { return l.traceListed, l.shareListed })
	if proof == nil {
		// With an honest dealer, enough listed entries always give the secret.
		if tried && listed.Suffices(p.expect.Scheme) {
			return FailsFingerprint
		}
		return noConflict
	}

	for c, claim := range proof.group.claims {
		if p.listings[claim.Entry].contradicts(proof.differs[c], proof.restsMatch) {
			return ListsOthers
		}
	}
	// Under a rule, the shares that came in say nothing of how the other branches were dealt.
	if proof.Set().HasRule() && !p.listsDealingOf(proof) {
		return ListsOthers
	}
	// With an honest dealer, the payload and k−1 listed shares always give the rests.
	if !proof.restsMatch && listed.Count().Shares >= p.expect.Threshold-1 {
		return FailsRestDigest
	}
	return noConflict
}

// listsDealingOf reports whether the trusted manifest lists the share that the proof gives each holder.
func (p *Pile) listsDealingOf(proof *Proof) bool {
	d, err := proof.loadDealing(context.Background())
	if err != nil {
		return true // The proof has been cleared, so it rebuilds nothing, and shows no conflict.
	}
	defer d.clear()
	keys := p.trusted.NewKeyChecker()
	defer keys.Clear()
	for _, s := range d.forManifest(proof.Set()) {
		if !p.trusted.Covers(s) || !p.trusted.HasTrace(s) || !keys.HasShare(s) {
			return false
		}
	}
	return true
}

// contradicts reports whether the manifest and a proof disagree about an entry: one accepts what the
// other rejects. The argument differs is how the entry differed from the proved candidate.
func (l listing) contradicts(differs Halves, restsProved bool) bool {
	if !l.covered {
		return false
	}
	traceIsTrue := !differs.Trace
	if l.traceListed != traceIsTrue {
		return true
	}
	if !l.whole || !restsProved {
		return false
	}
	shareIsTrue := !differs.Any()
	return l.shareListed != shareIsTrue
}
