package verify_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
)

// threeStripes deals a secret of three stripes as a 2-of-4 set.
func threeStripes(parts int) (secret []byte, shares []format.Share) {
	rng := rand.NewChaCha8([32]byte{})
	secret = make([]byte, 2*parts*format.StripeSize+100)
	rng.Read(secret)
	fill := func(rows ...[]byte) {
		for _, row := range rows {
			rng.Read(row)
		}
	}
	return secret, must(deal.Split(format.Scheme{Threshold: 2, Holders: 4, Parts: parts}, format.Plain, secret, fill))
}

// falsified returns a copy of the share with one byte of one part changed.
func falsified(s format.Share, part int, offset int64) format.Share {
	s = must(s.Load())
	must(s.Row(nil, offset/format.StripeSize, part))[offset%format.StripeSize] ^= 1
	return s
}

// rotted returns the share as a file in which the given part of stripe 1 fails its CRC, and then
// the next given part of stripe 2.
func rotted(s format.Share, parts ...int) format.Share {
	file := must(s.Binary())
	for n, part := range parts {
		file[s.Span(int64(n+1), part).Start] ^= 1
	}
	return must(format.OpenBinary(bytes.NewReader(file), int64(len(file)), file[:format.HeaderSize]))
}

func firstTwo() verify.Chooser { return fixed{&[]int{0, 1}} }

// checkFirstTwo makes a pass that takes the first two shares.
func checkFirstTwo(t *testing.T, shares ...format.Share) (*verify.Pile, *verify.Pass) {
	pile := must(verify.Sort(t.Context(), entries(shares...), format.Set{}, true))
	return pile, must(pile.Groups[0].Check(t.Context(), firstTwo, nil, nil))
}

func verdictsOf(pile *verify.Pile, proof *verify.Proof) (verdicts []verify.Verdict) {
	for _, j := range pile.Judge(proof, "") {
		verdicts = append(verdicts, j.Verdict)
	}
	return verdicts
}

func TestWhichSetsCount(t *testing.T) {
	shares := threeOfSix()
	set := shares[0].Set
	stranger, otherN := shares[1], shares[2]
	stranger.Set.Fingerprint[15] ^= 1
	otherN.Set.Holders++
	all := entries(shares[0], stranger, otherN, shares[0], format.Share{})
	for name, c := range map[string]struct {
		expect format.Set
		groups int
		want   []verify.Verdict
	}{
		"nothing": {format.Set{}, 0, []verify.Verdict{"", "", "", "", ""}},
		"a fingerprint": {format.Set{Fingerprint: set.Fingerprint}, 2,
			[]verify.Verdict{"", verify.OtherFingerprint, "", verify.Repeat, ""}},
		"a set": {set, 1, []verify.Verdict{"", verify.OtherFingerprint, verify.OtherParameters, verify.Repeat, ""}},
	} {
		pile := must(verify.Sort(t.Context(), all, c.expect, true))
		got := verdictsOf(pile, nil)
		if len(pile.Groups) != c.groups || pile.Several != (c.groups == 0) || !slices.Equal(got, c.want) {
			t.Errorf("expecting %s: %d groups, and the verdicts %q", name, len(pile.Groups), got)
		}
		if pile.Admits(otherN.Set) != (c.groups == 2) {
			t.Errorf("expecting %s: Admits is wrong about other parameters", name)
		}
	}
}

func TestAGroupCountsHoldersAndTracesOnce(t *testing.T) {
	s := threeOfSix()
	all := entries(s[0].Trace(), s[0], s[0], flipped(s[0], 0), s[1].Trace())
	g := must(verify.Sort(t.Context(), all, format.Set{}, true)).Groups[0]
	if len(g.Claims()) != 4 || g.HandedIn != (verify.Count{Traces: 2, Shares: 1}) || g.Download != 5*33 {
		t.Errorf("%d claims from %+v, in %d bytes", len(g.Claims()), g.HandedIn, g.Download)
	}
}

func TestOneFalseByteAnywhereIsFound(t *testing.T) {
	_, s := threeStripes(3)
	for part, verdict := range []verify.Verdict{verify.FalseTrace, verify.FalseRest, verify.FalseRest} {
		for _, offset := range []int64{0, format.StripeSize - 1, format.StripeSize, s[0].Set.PartSize - 1} {
			pile, pass := checkFirstTwo(t, s[0], s[1], s[3], falsified(s[3], part, offset))
			want := []verify.Verdict{verify.Good, verify.Good, verify.Good, verdict}
			if got := verdictsOf(pile, pass.Proof); !slices.Equal(got, want) {
				t.Errorf("part %d, byte %d: %q", part, offset, got)
			}
			if _, pass := checkFirstTwo(t, s[0], falsified(s[3], part, offset)); pass.Proof != nil {
				t.Errorf("part %d, byte %d: a false share gave a proof", part, offset)
			}
		}
	}
}

func TestOnlyAnIntactHalfIsFalse(t *testing.T) {
	const trace, rest = 0, 1
	_, s := threeStripes(2)
	for _, c := range []struct {
		lie  int
		rot  []int
		want verify.Verdict
	}{
		{trace, []int{rest}, verify.FalseTrace},
		{trace, []int{trace}, verify.Damaged},
		{trace, []int{trace, rest}, verify.Damaged},
		{rest, []int{trace}, verify.Damaged},
		{rest, []int{rest}, verify.Damaged},
		{rest, []int{rest, trace}, verify.Damaged},
	} {
		pile, pass := checkFirstTwo(t, s[0], s[1], rotted(falsified(s[3], c.lie, 0), c.rot...))
		if got := verdictsOf(pile, pass.Proof)[2]; got != c.want {
			t.Errorf("%+v: %q", c, got)
		}
	}
}

func TestAPassReportsTheStripeThatFailed(t *testing.T) {
	_, s := threeStripes(2)
	pile, pass := checkFirstTwo(t, s[0], rotted(s[1], 1, 1))
	g := pile.Groups[0]
	if pass.Proof != nil || !pass.Took[verify.NoRoute] || pass.FirstUnrepaired != 1 {
		t.Errorf("%+v", pass)
	}
	if g.Claims()[1].Lost != (verify.Halves{Rest: true}) || g.Scarcest != (verify.Count{Traces: 2, Shares: 1}) {
		t.Errorf("lost %+v, which leaves %+v", g.Claims()[1].Lost, g.Scarcest)
	}
}

func TestAProofReleasesOnlyWhatWasDealt(t *testing.T) {
	defer func(old int64) { verify.MaxStripeHashes = old }(verify.MaxStripeHashes)
	// With two records, the first covers stripes 0 and 1.
	for records, releasedBeforeChange := range map[int64]int{3: 2*format.StripeSize - 16, 2: 0} {
		verify.MaxStripeHashes = records
		secret, s := threeStripes(2)
		_, pass := checkFirstTwo(t, s[1], s[2])
		var out bytes.Buffer
		if err := pass.Proof.Stream(t.Context(), &out, nil); err != nil || !bytes.Equal(out.Bytes(), secret) {
			t.Errorf("%d records: wrote %d bytes, with error %v", records, out.Len(), err)
		}
		out.Reset()
		err := pass.Proof.Reissue(t.Context(), &out, 4, nil)
		if err != nil || !bytes.Equal(out.Bytes(), must(s[3].Binary())) {
			t.Errorf("%d records: reissued another share, with error %v", records, err)
		}

		must(s[1].Row(nil, 1, 0))[0] ^= 1
		out.Reset()
		err = pass.Proof.Stream(t.Context(), &out, nil)
		if !errors.Is(err, format.ErrChanged) || !bytes.Equal(out.Bytes(), secret[:releasedBeforeChange]) {
			t.Errorf("%d records: after a change, wrote %d bytes, with error %v", records, out.Len(), err)
		}
	}
}

func TestAnOutputFileHoldsExactlyTheSecret(t *testing.T) {
	secret, s := threeStripes(2)
	path := filepath.Join(t.TempDir(), "secret")
	output := must(verify.NewOutputFile(path))
	defer output.Discard()
	pile := must(verify.Sort(t.Context(), entries(s...), format.Set{}, true))
	must(pile.Groups[0].Check(t.Context(), firstTwo, output, nil))
	if err := output.Commit(); err != nil || !bytes.Equal(must(os.ReadFile(path)), secret) {
		t.Errorf("the file is not the secret; error %v", err)
	}
}

// A flakyFile fails to read while failing is true.
type flakyFile struct {
	io.ReaderAt
	failing *bool
}

func (f flakyFile) ReadAt(p []byte, offset int64) (int, error) {
	if *f.failing && offset > 0 {
		return 0, io.ErrUnexpectedEOF
	}
	return f.ReaderAt.ReadAt(p, offset)
}

func TestAVerdictRestsOnWhatTheProvingPassRead(t *testing.T) {
	_, shares := threeStripes(2)
	for part, whenRead := range []verify.Verdict{verify.FalseTrace, verify.FalseRest} {
		for _, failsAtFirst := range []bool{true, false} {
			failing := false
			lie := falsified(shares[2], part, format.StripeSize)
			parts := []io.ReaderAt{lie.Part(0), lie.Part(1)}
			parts[part] = flakyFile{parts[part], &failing}
			flaky := format.FromReaders(lie.Set, lie.Holder, parts)
			pile := must(verify.Sort(t.Context(), entries(shares[0], shares[1], flaky), format.Set{}, true))

			var proofs []*verify.Proof
			for _, failing = range []bool{failsAtFirst, !failsAtFirst} {
				proofs = append(proofs, must(pile.Groups[0].Check(t.Context(), firstTwo, nil, nil)).Proof)
			}
			readAll, readSome := proofs[0], proofs[1]
			if failsAtFirst {
				readAll, readSome = readSome, readAll
			}
			if got := verdictsOf(pile, readAll)[2]; got != whenRead {
				t.Errorf("a false part %d that was read whole is %q", part, got)
			}
			j := pile.Judge(readSome, "")[2]
			if j.Verdict != verify.Damaged || j.TraceIsGood() != (part == 1) {
				t.Errorf("a false part %d that was partly read is judged %+v", part, j)
			}
		}
	}
}
