package shamir

import (
	"errors"
	"fmt"
	"slices"
)

// report judges every entry. If p is not nil, it is the pass in which g matched
// the fingerprint; if not, nothing can be called good or wrong.
func (s *survey) report(g *group, p *pass) *Report {
	r := &Report{Recovered: p != nil, Contributions: make([]Finding, 0, len(s.entries)), Skipped: slices.Clone(s.skipped), Sets: s.sets}
	r.Fingerprint = s.fingerprint
	next := 0 // of g's claims, which are in the order of their entries
	for i := range s.entries {
		e := &s.entries[i]
		f := e.finding()
		earlier, repeated := s.repeats[i]
		switch set := e.Share.set; {
		case e.Share.IsZero():
		case s.settled && set.Fingerprint != s.fingerprint:
			f.Verdict, f.Detail = Foreign, fmt.Sprintf("it is from another set, with fingerprint %s", set.Fingerprint)
		case p != nil && set != g.Set, s.excludes(set):
			f.Verdict, f.Detail = Foreign, "it has this set's fingerprint, but other parameters"
		case repeated:
			f.Verdict, f.Detail = Duplicate, "it is the same as "+s.entries[earlier].Source
		case g != nil && set == g.Set:
			r.Contributions = append(r.Contributions, g.judge(next, e, f, p)...)
			next++
			continue
		}
		r.Contributions = append(r.Contributions, f)
	}
	if r.Disputed = g == nil && len(s.groups) > 1; r.Disputed {
		needs := map[Set]*Need{}
		for _, g := range s.groups {
			if !g.scarcest.suffices(g.Scheme) {
				needs[g.Set] = g.need()
			}
		}
		for n := range r.Sets {
			r.Sets[n].Need = needs[r.Sets[n].Set]
		}
	}
	if g == nil {
		return r
	}

	r.Set, r.Traces, r.Shares = g.Set, g.handedIn.traces, g.handedIn.shares
	switch {
	case p != nil && p.took[FromShares]:
		r.Route = FromShares
	case p != nil:
		r.Route = FromTraces
	case !g.scarcest.suffices(g.Scheme):
		r.Need = g.need()
	}
	for _, c := range g.claims {
		if r.Download += int64(c.parts) * g.PartSize; c.sameTrace {
			r.Download -= g.PartSize
		}
	}
	r.ClassicalDownload = int64(g.Threshold+2*len(r.With(Wrong))) * g.payloadSize()
	return r
}

// finding returns what can be said of a contribution on its own.
func (e *Contribution) finding() Finding {
	f := Finding{Source: e.Source, Holder: e.claimsHolder, Kind: KindTrace, Verdict: Unchecked, Mends: e.Mends, Err: e.Err}
	if e.claimsRest || e.Share.parts > 1 {
		f.Kind = KindShare
	}
	if e.Share.holder != 0 {
		f.Holder = e.Share.Holder()
	}
	switch {
	case e.Err != nil && e.Share.IsZero() && !errors.Is(e.Err, ErrDamaged):
		f.Verdict, f.Detail = Foreign, e.Err.Error()
	case e.Err != nil:
		f.Verdict, f.Detail = Damaged, e.Err.Error()
	case e.Share.IsZero():
		f.Verdict, f.Detail = Damaged, errZeroShare.Error()
	default:
		f.noteDamage(nil, e.Share)
	}
	return f
}

func (f *Finding) noteDamage(d damage, s Share) {
	if d = d.withFlaws(s); len(d) > 0 {
		f.Verdict, f.Detail, f.Damage = Damaged, d.describe(s), d
	}
}

// judge completes the finding on claim c. Blame is a comparison with what was
// dealt, never a vote.
//
// Only a half that is intact throughout can be wrong. Were it otherwise, colluders
// could hand in one stripe, made from a guess at the secret under another holder's
// number, and read from the verdict whether they had guessed right.
func (g *group) judge(c int, e *Contribution, f Finding, p *pass) []Finding {
	f.noteDamage(g.damage[c], e.Share)
	if p == nil {
		return []Finding{f}
	}
	differs, lost, whole := p.differs[c], g.lost[c], e.Share.parts > 1
	falseTrace := differs.trace && !lost.trace && !e.borrowsTrace
	falseRest := differs.rest && p.restsMatch && lost == halves{}
	var findings []Finding
	if falseRest && !differs.trace && e.restSource != "" {
		// Anyone who has seen a trace can make up a rest for it.
		trace := Finding{Source: f.Source, Holder: f.Holder, Kind: KindTrace, Verdict: Good}
		for len(f.Mends) > 0 && f.Mends[0].Position <= len(textMarker)+traceValues(int(g.PartSize)) {
			trace.Mends, f.Mends = append(trace.Mends, f.Mends[0]), f.Mends[1:]
		}
		findings, f.Source = append(findings, trace), e.restSource
	}
	switch {
	case (falseTrace || falseRest) && len(e.Mends) > 0:
		f.Verdict, f.Detail = Damaged, "it was mended, and then differs from what was dealt: it has more typos than can be mended"
	case falseTrace:
		f.Verdict, f.Detail = Wrong, "its trace is not the one that was dealt"
	case falseRest:
		f.Verdict, f.Detail = Wrong, "its rest is not the one that was dealt"
	case f.Verdict == Damaged:
	case differs.trace:
		f.Detail = "it is a rest for a false trace"
	case whole && !p.restsMatch:
		f.Detail = fmt.Sprintf("its trace is good; checking its rest takes %d good whole shares", g.Threshold-1)
	default:
		f.Verdict = Good
	}
	return append(findings, f)
}
