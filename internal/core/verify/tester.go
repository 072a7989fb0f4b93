package verify

import "context"

// A Tester tells a search whether a candidate matches a digest. It is cheaper than a pass, because
// it computes only the shares that the digests cover and compares no claim. It releases nothing:
// after a match the search must still call [Group.Check].
type Tester struct {
	stripe    *Stripe
	candidate *candidate
}

// Testers returns between 1 and n testers, as cores and memory allow. It calls newChooser once for
// each, in order. Clear them after use.
func (g *Group) Testers(n int64, newChooser func() Chooser) []Tester {
	var testers []Tester
	for _, s := range g.newStripes(n, newChooser) {
		testers = append(testers, Tester{stripe: s, candidate: newCandidate(g.set)})
	}
	return testers
}

// Clear overwrites the last candidate.
func (t Tester) Clear() {
	clearStripes(t.stripe)
	t.candidate.reset()
}

// MatchesFingerprint reports whether the chooser's candidate matches the fingerprint. It repairs
// firstStripe before the others, so that a candidate that fails there costs only one stripe.
func (t Tester) MatchesFingerprint(ctx context.Context, firstStripe int64) bool {
	set := &t.stripe.group.set
	t.candidate.reset()
	if firstStripe > 0 && !t.stripe.computePayload(firstStripe) {
		return false
	}
	for index := range set.Stripes() {
		if ctx.Err() != nil || !t.stripe.computeTraces(index, set.Threshold-1) {
			return false
		}
		t.candidate.add(t.stripe)
	}
	_, ok := t.candidate.matchFingerprint()
	return ok
}

// MatchesRests reports whether the chooser's rests match restDigest. The chooser must give the same
// payload at every call, because a payload of one stripe is computed only at the first.
func (t Tester) MatchesRests(ctx context.Context) bool {
	s := t.stripe
	g := s.group
	t.candidate.reset()
	for index := range g.set.Stripes() {
		if ctx.Err() != nil {
			return false
		}
		// The chooser may compare the trace of any claim, so the traces of all slots are computed.
		if s.index != index && !s.computeTraces(index, len(g.holders)) {
			return false
		}
		if !s.computeRests(g.set.Threshold - 1) {
			return false
		}
		t.candidate.add(s)
	}
	return t.candidate.matchRestDigest()
}
