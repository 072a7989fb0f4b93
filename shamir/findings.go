package shamir

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/search/solve"
)

// verdicts puts the engine's verdicts in the terms of the API.
var verdicts = map[verify.Verdict]struct {
	Verdict
	detail string
}{
	verify.Good:             {Good, ""},
	verify.FalseTrace:       {Wrong, "its trace is not the one that was dealt"},
	verify.FalseRest:        {Wrong, "its rest is not the one that was dealt"},
	verify.BadlyMended:      {Damaged, "it was mended, and then differs from what was dealt: it has more typos than can be mended"},
	verify.RestOfFalseTrace: {Unchecked, "it is a rest for a false trace"},
	verify.DealerAtFault:    {Unchecked, "the dealer or the manifest is at fault, so it is neither confirmed nor blamed"},
	verify.OtherParameters:  {Foreign, "it has this set's fingerprint, but other parameters"},
}

// unlisted words the verdicts that rest on the trusted manifest alone.
var unlisted = map[verify.Verdict]string{
	verify.FalseTrace: "its trace is not the one that is listed",
	verify.FalseRest:  "its rest is not the one that is listed",
}

func skippedOf(other []find.Item) (skipped []Skipped) {
	for _, c := range other {
		skipped = append(skipped, Skipped{Source: c.Source.String(), Reason: c.Err.Error(), File: c.File, Err: c.Err})
	}
	return skipped
}

// report says all that is known, whether or not anything has matched.
func (r recovery) report() *Report {
	report := &Report{Recovered: r.Pass != nil, Contributions: make([]Finding, 0, len(r.Items)), Skipped: skippedOf(r.Other)}
	report.Fingerprint = Fingerprint(r.Pile.Fingerprint())
	if report.Fingerprint != (Fingerprint{}) {
		report.Skipped = append(report.Skipped, skippedOf(r.ForeignManifests(r.Pile.Fingerprint()))...)
	}
	report.Unread = skippedOf(r.Unread)
	judgements, conflict := r.Judge()
	for i, j := range judgements {
		report.Contributions = r.appendFindings(report.Contributions, &r.Items[i], j)
	}
	if report.Recovered {
		report.SecretKind = secretKinds[r.Proof.Kind()]
	}
	report.ManifestCode, report.DealerFault = r.trusted.Code(), string(conflict)
	report.Disputed = !report.Recovered && len(r.Groups) > 1
	needs := map[format.Set]*Need{}
	for _, g := range r.Groups {
		if report.Disputed && (!g.Suffices() || g.Searched) {
			needs[g.Set()] = needOf(g.Set(), g.Scarcest, &g.PartsFrom)
		}
	}
	for n, set := range r.Pile.Sets {
		sources := make([]string, len(r.Pile.Members[n]))
		for m, i := range r.Pile.Members[n] {
			sources[m] = r.Items[i].Source.String()
		}
		report.Sets = append(report.Sets, SetSources{setOf(set), sources, needs[set]})
	}
	if s := r.Solver; s.Tried > 0 || s.CutShort {
		report.Search = &Search{Tried: s.Tried, CutShort: s.CutShort}
	}

	switch {
	case report.Recovered && r.Took[verify.FromShares]:
		report.describe(r.Group, FromShares)
	case report.Recovered:
		report.describe(r.Group, FromTraces)
	case len(r.Groups) == 1: // among several, nothing says which is true
		report.describe(r.Groups[0], "")
	case r.trusted.record() != nil:
		report.Set = r.trusted.Set()
	}
	// What a trusted manifest rejects does not count towards what is needed.
	if parts, listed, ok := r.Pile.Listed(); ok && !report.Recovered && listed.Spare(format.Scheme(report.Scheme)) < 0 {
		report.Need = needOf(r.trusted.record().Set, listed, &parts)
	} else if conflict == verify.FailsFingerprint {
		report.Need = nil
	}
	return report
}

// describe fills in what is known of the one set that counts.
func (r *Report) describe(g *solve.Group, route Route) {
	r.Set, r.Route, r.Traces, r.Shares = setOf(g.Set()), route, g.HandedIn.Traces, g.HandedIn.Shares
	if !r.Recovered && (!g.Suffices() || g.Searched) {
		r.Need = needOf(g.Set(), g.Scarcest, &g.PartsFrom)
	}
	r.Download, r.ClassicalDownload = g.Download, int64(r.Threshold+2*len(r.With(Wrong)))*g.Set().PayloadSize()
}

// appendFindings appends the finding on e. If its rest is false and came from another
// source, each source gets one: anyone who has seen a trace can make up a rest for it.
func (r recovery) appendFindings(findings []Finding, e *find.Item, j verify.Judgement) []Finding {
	f := Finding{Source: e.Source.String(), Index: e.Index, File: e.File, Err: e.Err, Kind: KindTrace, Verdict: Unchecked, Mends: mendsOf(e.Mends)}
	if f.Holder = int(e.Share.Holder); e.Share.Set == r.trusted.Set().inner() {
		f.Name = r.trusted.name(f.Holder)
	}
	if j.OnlyRest && e.Rest != nil {
		trace, inTrace := f, 0
		for inTrace < len(f.Mends) && f.Mends[inTrace].Position <= len(format.Marker)+format.TraceValues(int(e.Share.Set.PartSize)) {
			inTrace++
		}
		trace.Verdict, trace.Mends, f.Mends = Good, f.Mends[:inTrace], f.Mends[inTrace:]
		if findings, f.Source = append(findings, trace), e.Rest.Source.String(); e.Rest.BorrowedTrace {
			f.Index, f.File = e.Rest.Index, e.Rest.File
		}
	}
	if e.ClaimsRest || e.Share.Parts > 1 {
		f.Kind = KindShare
	}
	if len(j.Damage) > 0 {
		f.Damage, f.Detail = describeDamage(e.Share, j.Damage)
	}
	switch v, simple := verdicts[j.Verdict]; {
	case j.ManifestOnly:
		f.Verdict, f.ManifestOnly = Wrong, true
		f.Detail = unlisted[j.Verdict] + ", and only the manifest speaks against it"
	case simple:
		f.Verdict, f.Detail = v.Verdict, v.detail
	case j.Verdict == verify.OtherFingerprint:
		f.Verdict, f.Detail = Foreign, fmt.Sprintf("it is from another set, with fingerprint %s", Fingerprint(e.Share.Set.Fingerprint))
	case j.Verdict == verify.Repeat:
		f.Verdict, f.Detail = Duplicate, "it is the same as "+r.Items[j.Earlier].Source.String()
	case j.Verdict == verify.RestUnproved:
		f.Detail = fmt.Sprintf("its trace is good; checking its rest takes %d good whole shares", e.Share.Set.Threshold-1)
	case len(j.Damage) > 0:
		f.Verdict = Damaged
	case e.Err != nil && e.Share.IsZero() && !errors.Is(e.Err, ErrDamaged):
		f.Verdict, f.Detail = Foreign, e.Err.Error()
	case e.Err != nil || e.Share.IsZero():
		f.Verdict, f.Detail = Damaged, cmp.Or(e.Err, format.ErrZeroShare).Error()
	}
	return append(findings, f)
}
