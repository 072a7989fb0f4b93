package verify_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/rs"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// threeOfSix returns the shares of a set that takes 3 whole shares, or 4 traces.
func threeOfSix() []format.Share {
	rng := rand.NewChaCha8([32]byte{})
	fill := func(rows ...[]byte) {
		for _, row := range rows {
			rng.Read(row)
		}
	}
	return must(deal.Split(format.Scheme{Threshold: 3, Holders: 6, Parts: 2}, format.Plain, []byte("secret"), fill))
}

// flipped returns a copy of the share with one bit of one part flipped.
func flipped(s format.Share, part int) format.Share {
	s = must(s.Load())
	must(s.Row(nil, 0, part))[0] ^= 1
	return s
}

// movedRests returns shares on another polynomial, with the same payload and the same traces.
func movedRests(shares []format.Share) (moved []format.Share) {
	for _, s := range shares {
		moved = append(moved, flipped(s, 1))
	}
	return moved
}

func listing(shares []format.Share) *manifest.Manifest {
	var loaded []*manifest.Share
	for _, s := range shares {
		loaded = append(loaded, manifest.Load(s))
	}
	return manifest.Build(nil, loaded)
}

// withFalseTraceHash returns a manifest that has another uᵢ for holder 1, whose share still has
// its key and passes the proof of dealing.
func withFalseTraceHash(t *testing.T, shares []format.Share) *manifest.Manifest {
	var loaded []*manifest.Share
	for _, s := range shares {
		loaded = append(loaded, manifest.Load(s))
	}
	// A Share hashes its trace when it is made, and its parts only when the manifest is built.
	lie := flipped(shares[0], 0)
	parts := [][]byte{must(lie.Row(nil, 0, 0)), must(lie.Row(nil, 0, 1))}
	loaded[0] = manifest.NewShare(lie.Set, 1, parts)
	parts[0][0] ^= 1
	m, own := manifest.Build(nil, loaded), manifest.Load(shares[0])
	if m.HasTrace(own) || !m.NewKeyChecker().HasShare(own) || !m.Proves(own) {
		t.Fatal("the share should fail just the hash of its trace")
	}
	return m
}

func entries(shares ...format.Share) (all []verify.Entry) {
	for _, s := range shares {
		all = append(all, verify.Entry{Share: s})
	}
	return all
}

func mended(shares ...format.Share) (all []verify.Entry) {
	for _, s := range shares {
		all = append(all, verify.Entry{Share: s, Mended: true})
	}
	return all
}

// byTraces is a chooser that takes the payload from the first four claims, and the rests from
// the first two if they are whole.
type byTraces struct{}

func (byTraces) ChoosePayload(s *verify.Stripe) { s.Repair(verify.FromTraces, []int{0, 1, 2, 3}) }

func (byTraces) ChooseRests(r verify.Rests) {
	if r.Has(0, 2) && r.Has(1, 2) {
		r.Use([]int{0, 1})
	}
}

// How far a recovery gets before the entries are judged.
type stage int

const (
	notTried stage = iota
	failed
	recovered
)

func trust(t *testing.T, m *manifest.Manifest, all []verify.Entry) *verify.Pile {
	pile := must(verify.Sort(t.Context(), all, m.Set, true))
	pile.Trust(m)
	return pile
}

func judge(t *testing.T, m *manifest.Manifest, at stage, all []verify.Entry) ([]verify.Judgement, verify.Conflict) {
	t.Helper()
	pile := trust(t, m, all)
	var proof *verify.Proof
	if at == recovered {
		proof = must(pile.Groups[0].Check(t.Context(), func() verify.Chooser { return byTraces{} }, nil, nil)).Proof
		if proof == nil {
			t.Fatal("nothing was recovered")
		}
	}
	conflict := pile.Conflict(proof, at != notTried)
	return pile.Judge(proof, conflict), conflict
}

// letters has one for each verdict. Those of a false entry are capitals if a digest proves it
// false, and in lower case if only the manifest says so.
func letters(judgements []verify.Judgement) string {
	var word []byte
	for _, j := range judgements {
		letter := map[verify.Verdict]string{
			"": "?", verify.Good: ".", verify.FalseTrace: "T", verify.FalseRest: "R", verify.DealerAtFault: "-",
			verify.BadlyMended: "~", verify.RestOfFalseTrace: "+", verify.Repeat: "=", verify.Damaged: "#",
			verify.OtherFingerprint: "!",
		}[j.Verdict]
		if j.ManifestOnly {
			letter = strings.ToLower(letter)
		}
		word = append(word, letter...)
	}
	return string(word)
}

func TestVerdictsUnderATrustedManifest(t *testing.T) {
	s := threeOfSix()
	moved := movedRests(s)
	var traces []format.Share
	for _, share := range s {
		traces = append(traces, share.Trace())
	}
	truth, framing := listing(s), listing(moved)
	offPolynomial := listing(append(s[:5:5], flipped(s[5], 1)))
	otherTrace := listing(append(s[:5:5], flipped(s[5], 0)))
	late, foreign := s[5], s[5]
	late.Holder = 7
	foreign.Set.Fingerprint[0] ^= 1
	var manyLies []format.Share
	for _, share := range s {
		manyLies = append(manyLies, flipped(share, 0), flipped(share, 1))
	}

	for _, tc := range []struct {
		name     string
		manifest *manifest.Manifest
		at       stage
		entries  []verify.Entry
		want     string
		conflict verify.Conflict
	}{
		{"each alone", truth, notTried,
			entries(s[0], traces[1], flipped(s[2], 0), flipped(traces[3], 0), moved[4], late, foreign, s[0]),
			"..ttr?!=", ""},
		{"a rest that was joined to a false trace", truth, notTried,
			[]verify.Entry{{Share: flipped(s[0], 0), BorrowedTrace: true}, {Share: moved[1], BorrowedTrace: true}},
			"+r", ""},
		{"mends", truth, notTried,
			mended(flipped(s[0], 0), moved[1], s[2]), "~~.", ""},
		{"lies that the digests prove", truth, recovered,
			entries(s[0], s[1], s[2], s[3], flipped(s[4], 0), moved[5], late), "....TRT", ""},
		{"true traces, and a true share above n", truth, recovered,
			entries(s[0], s[1], traces[2], traces[3], reissued(s, 7)), ".....", ""},
		{"more lies than holders", truth, recovered,
			entries(slices.Concat(s[:4], manyLies)...), "....TRTRTRTRTRTR", ""},
		{"a listed rest that no digest proves", truth, recovered,
			entries(s[0], traces[1], traces[2], traces[3]), "....", ""},
		{"a false rest that no digest disproves", truth, recovered,
			entries(moved[0], traces[1], traces[2], traces[3]), "r...", ""},
		{"a true rest that a false manifest denies", framing, recovered,
			entries(s[0], traces[1], traces[2], traces[3]), "r...", ""},

		{"a listed share fails its commitment", offPolynomial, notTried,
			entries(flipped(s[5], 1), s[0], traces[1], flipped(s[2], 0)), "----", verify.FailsProof},
		{"a listed share fails the hash of its trace", withFalseTraceHash(t, s), notTried,
			entries(s[0]), "-", verify.FailsProof},
		{"the fingerprint still confirms", offPolynomial, recovered,
			entries(s[0], s[1], s[2], traces[3], flipped(s[5], 1)), "....-", verify.FailsProof},

		{"k listed shares, not yet tried", truth, notTried, entries(s[:3]...), "...", ""},
		{"k listed shares fail", truth, failed, entries(s[:3]...), "---", verify.FailsFingerprint},
		{"k−1 listed shares fail", truth, failed, entries(s[0], s[1], moved[2]), "..r", ""},
		{"enough listed traces fail", truth, failed, entries(traces[:4]...), "----", verify.FailsFingerprint},
		{"a trace is listed though its rest is not", truth, failed,
			entries(moved[:4]...), "----", verify.FailsFingerprint},
		{"a holder counts once", truth, failed, entries(s[0], traces[0], traces[1], traces[2]), "....", ""},
		{"a holder above n is not listed", truth, failed, entries(s[0], s[1], late), "..?", ""},

		{"k−1 listed rests fail", framing, recovered,
			entries(moved[0], moved[1], traces[2], traces[3]), "--..", verify.FailsRestDigest},
		{"k−2 listed rests cannot fail", framing, recovered,
			entries(moved[0], traces[1], traces[2], traces[3]), "....", ""},

		{"a false trace is listed", otherTrace, recovered,
			entries(append(traces[:4:4], flipped(traces[5], 0))...), "....-", verify.ListsOthers},
		{"a true trace is not listed", otherTrace, recovered,
			entries(append(traces[:4:4], traces[5])...), ".....", verify.ListsOthers},
		{"a true rest is not listed", framing, recovered,
			entries(s[0], s[1], traces[2], traces[3]), "....", verify.ListsOthers},
		{"a false rest is listed", framing, recovered,
			entries(reissued(s, 7), reissued(s, 8), traces[2], traces[3], moved[4]), "....-", verify.ListsOthers},
	} {
		judgements, conflict := judge(t, tc.manifest, tc.at, tc.entries)
		if got := letters(judgements); got != tc.want || conflict != tc.conflict {
			t.Errorf("%s: got %s and %q, want %s and %q", tc.name, got, conflict, tc.want, tc.conflict)
		}
	}
}

// reissued returns the true share of any holder.
func reissued(s []format.Share, holder byte) format.Share {
	set, line := s[0].Set, s[0].Set.Line()
	var parts [][]byte
	for _, share := range s[:3] {
		parts = append(parts, must(share.Row(nil, 0, 0)), must(share.Row(nil, 0, 1)))
	}
	secret, rows := rs.Rows(2, int(set.PartSize)), rs.Rows(2, int(set.PartSize))
	must(0, line.RepairShares(secret, []byte{1, 2, 3}, parts))
	for j := range rows {
		must(0, line.Extend(rows[j:j+1], []byte{holder}, j, secret, []byte{1, 2}, [][]byte{parts[j], parts[2+j]}))
	}
	return format.InMemory(set, holder, rows)
}

func TestWhatIsKnownOfAnEntryThatIsNotGood(t *testing.T) {
	s := threeOfSix()
	moved := movedRests(s)
	type known struct{ trace, listed bool }
	for _, tc := range []struct {
		name     string
		manifest *manifest.Manifest
		at       stage
		entries  []verify.Entry
		want     known // of the last entry
	}{
		{"a false rest", listing(s), notTried, entries(moved[0]), known{trace: true}},
		{"a badly mended rest", listing(s), notTried, mended(moved[0]), known{trace: true}},
		{"a badly mended trace", listing(s), notTried, mended(flipped(s[0], 0)), known{}},
		{"listed, beside a fault", listing(s), failed, entries(s[:3]...), known{trace: true, listed: true}},
		{"not listed, beside a fault", listing(s), failed, entries(s[0], s[1], s[2], flipped(s[3], 0)), known{}},
		{"damaged, beside a fault", listing(s), failed,
			append(entries(s[:3]...), verify.Entry{Share: s[3].Trace(), Damaged: true}), known{trace: true}},
		{"listed, and false by the digest", listing(moved), recovered,
			entries(s[0], s[1], s[2], moved[3]), known{trace: true}},
	} {
		judgements, _ := judge(t, tc.manifest, tc.at, tc.entries)
		last := judgements[len(judgements)-1]
		if got := (known{last.TraceIsGood(), last.Listed}); got != tc.want {
			t.Errorf("%s: got %+v, want %+v", tc.name, got, tc.want)
		}
	}
}

func TestWhatCountsTowardsARecovery(t *testing.T) {
	s := threeOfSix()
	late, foreign, lie := reissued(s, 7), s[4], flipped(s[2], 0)
	foreign.Set.Fingerprint[0] ^= 1
	all := entries(s[0], s[0].Trace(), flipped(s[1], 1), lie, lie, s[3].Trace(), foreign,
		late, late.Trace(), reissued(s, 8).Trace())
	parts, ok := trust(t, listing(s), all).NotRejected()
	count := parts.Count()
	if !ok || !bytes.Equal(parts[1:9], []byte{2, 1, 0, 1, 0, 0, 2, 1}) || count != (verify.Count{Traces: 5, Shares: 2}) {
		t.Errorf("parts %v, count %+v", parts[1:9], count)
	}
}

func TestOnlyProvedRestsGiveAManifest(t *testing.T) {
	s := threeOfSix()
	pile := trust(t, listing(s), entries(movedRests(s)...))
	proof := must(pile.Groups[0].Check(t.Context(), func() verify.Chooser { return byTraces{} }, nil, nil)).Proof
	if m, err := proof.Manifest(t.Context()); m != nil || err == nil {
		t.Error("rests that fail restDigest give a manifest")
	}
}
