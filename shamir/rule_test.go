package shamir_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sss/sss/internal/enc/ruletext"
	"github.com/sss/sss/internal/math/rule"
	"github.com/sss/sss/shamir"
)

var exampleRules = map[string]string{
	"family":  "(spouse and 1 of (kid1, kid2, kid3)) or (lawyer and 2 of (kid1, kid2, kid3))",
	"groups":  "2 of (2 of (kid1, kid2, kid3), 3 of (friend1, friend2, friend3, friend4), bank)",
	"weights": "4 of (spouse*3, kid1, kid2, kid3)",
}

// A ruledSet is a dealing under a rule, with the rule's tree.
type ruledSet struct {
	tree   *rule.Tree
	secret []byte
	shares shamir.Shares
}

func dealUnderRule(t testing.TB, scheme shamir.Scheme, seed uint64, size int) ruledSet {
	t.Helper()
	parsed, err := ruletext.Parse(scheme.Rule)
	if err != nil {
		t.Fatal(err)
	}
	secret, shares, err := scheme.Sample(seed, size)
	if err != nil {
		t.Fatal(err)
	}
	return ruledSet{tree: parsed.Rule.Tree(), secret: secret, shares: shares}
}

// dealUnderRandomRule returns a set of format 3 with up to 6 holders.
func dealUnderRandomRule(t testing.TB, rng *rand.Rand) ruledSet {
	for {
		scheme, _, err := shamir.ParseRule(ruletext.Format(rule.Random(rng.IntN, 6, 14), nil))
		if err == nil && scheme.Rule != "" {
			scheme.Parts = 2 + rng.IntN(2)
			return dealUnderRule(t, scheme, rng.Uint64(), 1+rng.IntN(60))
		}
	}
}

// admits is the meaning of a rule, written apart from package rule.
func admits(n *rule.Node, present func(holder int) bool) bool {
	if n.IsLeaf() {
		return present(n.Holder)
	}
	count := 0
	for _, child := range n.Children {
		if admits(child, present) {
			count++
		}
	}
	return count >= n.K
}

// changed returns a copy of a share in which change has altered the parts.
func changed(t testing.TB, s shamir.Share, change func(parts [][]byte)) shamir.Share {
	t.Helper()
	var parts [][]byte
	for j := 0; s.Part(j).Size() > 0; j++ {
		part, _ := io.ReadAll(s.Part(j))
		parts = append(parts, part)
	}
	change(parts)
	var readers []io.ReaderAt
	for _, part := range parts {
		readers = append(readers, bytes.NewReader(part))
	}
	lie, err := shamir.NewShare(s.Set(), s.Holder(), readers...)
	if err != nil {
		t.Fatal(err)
	}
	return lie
}

// falseInEveryLeaf returns a share that differs from s in every byte.
func falseInEveryLeaf(t testing.TB, rng *rand.Rand, s shamir.Share) shamir.Share {
	return changed(t, s, func(parts [][]byte) {
		for _, part := range parts {
			for i := range part {
				part[i] ^= byte(1 + rng.IntN(255))
			}
		}
	})
}

func TestExactlyTheQualifiedCoalitionsRecover(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for range 150 {
		set := dealUnderRandomRule(t, rng)
		for coalition := range rule.All(len(set.shares)) + 1 {
			var handedIn []shamir.Share
			for holder := range coalition.Each {
				handedIn = append(handedIn, set.shares[holder-1])
			}
			secret, report, err := shamir.Recover(t.Context(), handedIn...)
			if !admits(set.tree.Root, coalition.Has) {
				if !errors.Is(err, shamir.ErrTooFew) || secret != nil {
					t.Fatalf("%s: holders %v gave %v", report.Rule, coalition.Numbers(), err)
				}
				continue
			}
			if err != nil || !bytes.Equal(secret, set.secret) || len(report.With(shamir.Good)) != len(handedIn) {
				t.Fatalf("%s: holders %v gave %v and %+v", report.Rule, coalition.Numbers(), err, report)
			}
		}
	}
}

func TestEveryGroupThatIsAskedForCompletesTheRule(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 3))
	byTraces := 0
	for range 400 {
		set := dealUnderRandomRule(t, rng)
		handedIn := []shamir.Share{set.shares[0].Trace()}
		for _, s := range set.shares[1:] {
			handedIn = append(handedIn, [][]shamir.Share{nil, {s}, {s.Trace()}}[rng.IntN(3)]...)
		}
		_, report, err := shamir.Recover(t.Context(), handedIn...)
		if err == nil {
			continue
		}
		if len(report.Need.SharesFrom) == 0 || report.Need.Shares != len(report.Need.SharesFrom[0]) {
			t.Fatalf("%s: the need is %+v", report.Rule, report.Need)
		}
		byTraces += len(report.Need.TracesFrom)
		for n, group := range slices.Concat(report.Need.SharesFrom, report.Need.TracesFrom) {
			var added []shamir.Share
			for _, holder := range group {
				s := set.shares[holder-1]
				if n >= len(report.Need.SharesFrom) {
					s = s.Trace()
				}
				added = append(added, s)
			}
			if _, _, err := shamir.Recover(t.Context(), slices.Concat(handedIn, added)...); err != nil {
				t.Fatalf("%s: adding %v to %v gave %v", report.Rule, added, handedIn, err)
			}
			if _, _, err := shamir.Recover(t.Context(), slices.Concat(handedIn, added[1:])...); err == nil {
				t.Fatalf("%s: %v is not needed with %v", report.Rule, added[0], handedIn)
			}
		}
	}
	if byTraces == 0 {
		t.Error("traces never completed a rule")
	}
}

func TestNoLiarUnderARuleGetsAWrongSecretOrVerdict(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	recovered, searched := 0, 0
	for range 2500 {
		set := dealUnderRandomRule(t, rng)
		var handedIn []shamir.Share
		var isLie []bool
		var honest rule.Holdings
		for _, s := range set.shares {
			for range rng.IntN(4) {
				given := s
				if rng.IntN(4) == 0 {
					given = s.Trace()
				}
				kind := rng.IntN(5)
				switch {
				case kind == 0:
					given = falseInEveryLeaf(t, rng, given)
				case kind == 1: // It is true in all but one row of one leaf.
					given = changed(t, given, func(parts [][]byte) {
						part := parts[rng.IntN(len(parts))]
						part[rng.IntN(len(part))] ^= byte(1 + rng.IntN(255))
					})
				case given.Kind() == shamir.KindShare:
					honest.Shares = honest.Shares.With(s.Holder())
				default:
					honest.Traces = honest.Traces.With(s.Holder())
				}
				handedIn = append(handedIn, given)
				isLie = append(isLie, kind < 2)
			}
		}

		dealt := set.shares[0].Set()
		secret, report, err := shamir.RecoverExpecting(t.Context(), dealt.Fingerprint, handedIn...)
		if err != nil {
			if set.tree.Opens(honest, dealt.Parts) || len(report.With(shamir.Good, shamir.Wrong)) > 0 {
				t.Fatalf("%s: %+v are honest, and it gave %v and %+v", dealt.Rule, honest, err, report)
			}
			continue
		}
		recovered++
		if report.Search != nil {
			searched++
		}
		if !bytes.Equal(secret, set.secret) {
			t.Fatalf("%s: the secret is wrong", dealt.Rule)
		}
		for _, f := range report.Contributions {
			want := map[bool]shamir.Verdict{true: shamir.Wrong, false: shamir.Good}[isLie[f.Index]]
			if f.Verdict != want && f.Verdict != shamir.Duplicate {
				t.Fatalf("%s: %s is %s, not %s", dealt.Rule, f.Source, f.Verdict, want)
			}
		}
	}
	if recovered < 500 || searched < 10 {
		t.Errorf("only %d recovered, and %d of them by search", recovered, searched)
	}
}

func TestSharesUnderARuleAreRebuiltAndListed(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 3))
	for range 60 {
		set := dealUnderRandomRule(t, rng)
		var c shamir.Collector
		for _, s := range set.shares {
			text, _ := s.MarshalText()
			found, _ := shamir.Parse("text", text)
			c.Add(found...)
		}
		secret, _, err := c.Recover(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		made, _ := secret.Manifest(t.Context())
		text, _ := made.MarshalText()
		var manifest shamir.Manifest
		if err := manifest.UnmarshalText(text); err != nil {
			t.Fatal(err)
		}

		for _, s := range set.shares {
			rebuilt, err := secret.Reissue(t.Context(), s.Holder())
			want, _ := s.MarshalText()
			got, _ := rebuilt.MarshalText()
			if err != nil || !bytes.Equal(got, want) {
				t.Fatalf("%v was not rebuilt: %v", s, err)
			}
			for share, verdict := range map[shamir.Share]shamir.Verdict{
				s: shamir.Good, s.Trace(): shamir.Good, falseInEveryLeaf(t, rng, s): shamir.Wrong,
			} {
				alone := shamir.Collector{ExpectManifest: &manifest}
				alone.Add(shamir.Contribution{Source: "share", Share: share})
				if report := alone.Status(); report.Contributions[0].Verdict != verdict || report.DealerFault != "" {
					t.Fatalf("%s: %v is not %s: %+v", report.Rule, share, verdict, report)
				}
			}
		}
		if _, err := secret.Reissue(t.Context(), len(set.shares)+1); !errors.Is(err, shamir.ErrInvalid) {
			t.Errorf("a holder beyond the rule gave %v", err)
		}
	}
}

func textOfShare(s shamir.Share) string {
	text, _ := s.MarshalText()
	return string(text)
}

func TestFalseRestsDoNotSpoilTheTrueTracesThatTheyJoin(t *testing.T) {
	set := dealUnderRule(t, shamir.Scheme{Rule: "bank and 2 of (a, b, c, d)"}, 1, 20)
	bank, a, b, c, d := set.shares[0], set.shares[1], set.shares[2], set.shares[3], set.shares[4]
	falseRestFor := func(s shamir.Share) string {
		_, rest, _ := strings.Cut(textOfShare(changed(t, s, func(parts [][]byte) { parts[1][0] ^= 1 })), ":")
		return ":" + rest
	}
	falseTrace := falseInEveryLeaf(t, rand.New(rand.NewPCG(7, 3)), d.Trace())
	collector := shamir.Collector{Expect: bank.Set().Fingerprint}
	for i, text := range []string{
		textOfShare(bank), textOfShare(a.Trace()), textOfShare(b.Trace()), textOfShare(c),
		textOfShare(falseTrace), falseRestFor(a), falseRestFor(b),
	} {
		found, _ := shamir.Parse("file"+strconv.Itoa(i), []byte(text))
		collector.Add(found...)
	}
	report, err := collector.Verify(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var blamed []string
	for _, f := range report.With(shamir.Wrong) {
		blamed = append(blamed, f.File)
	}
	slices.Sort(blamed)
	if !slices.Equal(blamed, []string{"file4", "file5", "file6"}) {
		t.Errorf("%v are blamed", blamed)
	}
}

func TestLiesUnderManyNumbersDoNotPushOutTheLaterHolders(t *testing.T) {
	var many []string
	for i := range 32 {
		many = append(many, "h"+strconv.Itoa(i))
	}
	set := dealUnderRule(t, shamir.Scheme{Rule: "2 of (" + strings.Join(many, ",") + ") or 2 of (x, y, z)"}, 1, 20)
	rng := rand.New(rand.NewPCG(8, 3))
	handedIn := []shamir.Share{set.shares[32], set.shares[33], falseInEveryLeaf(t, rng, set.shares[34])}
	for _, s := range set.shares[:34] {
		handedIn = append(handedIn, falseInEveryLeaf(t, rng, s.Trace()))
	}
	for _, s := range set.shares[:32] {
		handedIn = append(handedIn, falseInEveryLeaf(t, rng, s))
	}
	var c shamir.Collector
	for _, s := range handedIn {
		c.Add(shamir.Contribution{Source: "one file", Share: s})
	}
	if _, err := c.Verify(t.Context()); err != nil {
		t.Error(err)
	}
}

func BenchmarkRecoverUnderRule(b *testing.B) {
	rng := rand.New(rand.NewPCG(5, 3))
	for _, name := range []string{"family", "groups", "weights"} {
		set := dealUnderRule(b, shamir.Scheme{Rule: exampleRules[name]}, 1, 32)
		handedIn := slices.Clone(set.shares)
		handedIn[1] = falseInEveryLeaf(b, rng, handedIn[1])
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if secret, _, _ := shamir.Recover(b.Context(), handedIn...); !bytes.Equal(secret, set.secret) {
					b.Fatal("the secret was not recovered")
				}
			}
		})
	}
}

// The worst piles of 20 are those with the most minimal sufficient sets, of which none is true.
func BenchmarkWorstPileUnderRule(b *testing.B) {
	const all = "a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t"
	const tripled = "a*3,b*3,c*3,d*3,e*3,f*3,g*3,h*3,i*3,j*3,k*3,l*3,m*3,n*3,o*3,p*3,q*3,r*3,s*3,t*3"
	rng := rand.New(rand.NewPCG(6, 3))
	for name, text := range map[string]string{
		"one gate":    "29 of (" + tripled + ")",
		"21 gates":    "10 of (" + regexp.MustCompile(`\w`).ReplaceAllString(all, "($0 and $0 and $0)") + ")",
		"three gates": "10 of (" + all + ") and 9 of (" + all + ") and 10 of (" + all + ")",
	} {
		var lies []shamir.Share
		for _, s := range dealUnderRule(b, shamir.Scheme{Rule: text}, 1, 32).shares {
			lies = append(lies, falseInEveryLeaf(b, rng, s))
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, report, _ := shamir.Recover(b.Context(), lies...)
				if !report.Search.Exhausted {
					b.Fatal("the search was cut short")
				}
				b.ReportMetric(float64(report.Search.Tried), "subsets")
			}
		})
	}
}
