package verify

import "github.com/sss/sss/internal/core/format"

// A Verdict is what is known of an entry that holds a share or a trace. It is empty if
// nothing is.
type Verdict string

// The verdicts. Only the two that begin with False blame anyone.
const (
	Good             Verdict = "good"
	FalseTrace       Verdict = "false trace"
	FalseRest        Verdict = "false rest"
	Damaged          Verdict = "damaged"
	BadlyMended      Verdict = "mended, and then different"
	RestOfFalseTrace Verdict = "rest of another source's false trace"
	RestUnproved     Verdict = "good trace, unproved rest"
	DealerAtFault    Verdict = "not judged, since the dealer is at fault"
	Repeat           Verdict = "repeat"
	OtherFingerprint Verdict = "other fingerprint"
	OtherParameters  Verdict = "other parameters"
)

// A Judgement is a verdict and its particulars.
type Judgement struct {
	Verdict  Verdict
	OnlyRest bool // the trace is good, and the verdict is about the rest
	Earlier  int  // the entry that a Repeat repeats
	Damage   format.Damage

	// ManifestOnly means that the trusted manifest calls the entry false, and no digest does.
	ManifestOnly bool
	// Listed means that the entry would be Good by the trusted manifest, but for DealerAtFault.
	// So it is what the dealer handed out, which is enough to confirm a mend.
	Listed bool

	goodTrace bool // of one that is Damaged, or whose dealer is at fault
}

// TraceIsGood reports whether the entry is known to have the trace that was dealt.
func (j Judgement) TraceIsGood() bool {
	return j.Verdict == Good || j.Verdict == RestUnproved || j.OnlyRest || j.goodTrace
}

// Judge returns a judgement for each entry. Without a proof or a trusted manifest, none is good
// or false. The conflict is that of [Pile.Conflict].
func (p *Pile) Judge(proof *Proof, conflict Conflict) []Judgement {
	p.list(proof)
	all := make([]Judgement, len(p.entries))
	for _, g := range p.Groups {
		for c := range g.claims {
			claim := &g.claims[c]
			j := &all[claim.Entry]
			if proof != nil && proof.group == g {
				j.Verdict, j.OnlyRest = proof.judge(c, p.entries[claim.Entry])
			}
			if p.listings != nil && p.listings[claim.Entry].covered {
				*j = p.listings[claim.Entry].weigh(*j, p.entries[claim.Entry], conflict)
			}
			j.Damage = claim.damage
		}
	}
	for i, e := range p.entries {
		if e.IsZero() {
			continue
		}
		j := &all[i]
		j.Damage = e.Flaws(j.Damage)
		switch earlier, repeats := p.repeats[i]; {
		case p.foreign(e.Set) != "":
			j.Verdict = p.foreign(e.Set)
		case proof != nil && e.Set != proof.group.set:
			j.Verdict = OtherParameters
		case repeats:
			j.Verdict, j.Earlier = Repeat, earlier
		case j.Verdict == FalseTrace, j.Verdict == FalseRest, j.Verdict == BadlyMended:
		case e.Damaged || len(j.Damage) > 0:
			j.Verdict, j.goodTrace = Damaged, j.TraceIsGood()
			j.Listed = false
		}
	}
	return all
}

// judge compares claim c with what was dealt. Blame is never a vote.
//
// Only a half that is intact throughout can be false. Were it otherwise, colluders
// could hand in one stripe, made from a guess at the secret under another holder's
// number, and read from the verdict whether they had guessed right.
func (p *Proof) judge(c int, e Entry) (v Verdict, onlyRest bool) {
	differs, lost := p.differs[c], p.group.claims[c].Lost
	falseTrace := differs.Trace && !lost.Trace && !e.BorrowedTrace
	falseRest := differs.Rest && p.restsMatch && !lost.Any()
	switch {
	case (falseTrace || falseRest) && e.Mended:
		v = BadlyMended
	case falseTrace:
		v = FalseTrace
	case falseRest:
		v = FalseRest
	case differs.Trace:
		v = RestOfFalseTrace
	case e.Parts > 1 && !p.restsMatch:
		v = RestUnproved
	default:
		v = Good
	}
	return v, falseRest && !differs.Trace
}
