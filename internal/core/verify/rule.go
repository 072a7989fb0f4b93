package verify

import (
	"context"
	"io"
	"slices"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/gf256"
)

// CheckPlan is [Group.Check] for a group that has a rule. All shares are a function of the payload.
// So if the candidate matches the fingerprint, it is dealt again, and each claim is compared with
// the result. That judges the claims that the plan did not use as surely as those that it did.
func (g *Group) CheckPlan(ctx context.Context, plan Plan, output *OutputFile) (*Pass, error) {
	pass := &Pass{}
	if output != nil {
		output.markUnverified()
	}
	tester := g.NewPlanTester()
	defer tester.Clear()
	secret := tester.secretOf(plan)
	if secret == nil {
		return pass, nil
	}
	pass.Took = tester.took
	if !pass.Took[FromTraces] {
		pass.Took[FromShares] = true // The payload may be the share of a holder who suffices alone.
	}

	dealt := deal.UnderRule(g.set, tester.payload)
	defer dealt.Clear()
	for c := range g.claims {
		claim := &g.claims[c]
		pass.Differs = append(pass.Differs, differences(claim.Share, dealt[claim.Holder-1]))
	}

	form, asDealt := splitKind(secret)
	proof := &Proof{
		group:      g,
		source:     &planSource{group: g, plan: slices.Clone(plan)},
		form:       form,
		dealtSize:  int64(len(asDealt)),
		restsMatch: true,
		differs:    slices.Clone(pass.Differs),
		read:       g.readabilities(),
	}
	if err := proof.prepare(ctx, output); err != nil {
		return pass, err
	}
	pass.Proof = proof
	return pass, nil
}

// differences compares a claim with the parts that its holder was dealt. It compares every leaf, so
// that neither its result nor its time shows which of them differ.
func differences(claim format.Share, dealt [][]byte) Halves {
	var differs Halves
	size := int(claim.Set.PartSize)
	for j := range claim.Parts {
		same := true
		for slot := range claim.Set.Leaves(claim.Holder) {
			same = gf256.Equal(claim.Leaf(slot, j), dealt[j][slot*size:(slot+1)*size]) && same
		}
		if !same {
			differs.mark(j)
		}
	}
	return differs
}

// splitKind takes the kind and the body of a secret, and returns it as format 1 or 2 would hold it.
func splitKind(secret []byte) (form byte, asDealt []byte) {
	if format.SecretKind(secret[0]) == format.PlainBytes {
		return format.Plain, secret[1:]
	}
	return format.Typed, secret
}

// A planSource computes a proved payload of format 3 again, and compares it with the fingerprint again.
type planSource struct {
	group *Group
	plan  Plan // nil once it is cleared
}

func (s *planSource) clear() { s.plan = nil }

func (s *planSource) writeSecret(_ context.Context, w io.Writer, _ int64, _ Progress) error {
	tester := s.group.NewPlanTester()
	defer tester.Clear()
	secret := tester.secretOf(s.plan)
	if secret == nil {
		return errChanged
	}
	_, asDealt := splitKind(secret)
	_, err := w.Write(asDealt)
	return err
}

func (s *planSource) loadDealing(context.Context) (*dealing, error) {
	tester := s.group.NewPlanTester()
	defer tester.Clear()
	if !tester.Matches(s.plan) {
		return nil, errChanged
	}
	return &dealing{payload: slices.Clone(tester.payload), shares: deal.UnderRule(s.group.set, tester.payload)}, nil
}
