package shamir_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/enc/armour"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/shamir"
)

// With one whole share among traces, no digest can choose between that share and the manifest.
func TestAVerdictSaysWhenOnlyTheManifestGivesIt(t *testing.T) {
	secret, shares := sample(scheme(3, 5, 2), 1, 32)
	moved := shamir.Shares(movedRests(shares))
	pile := append(shamir.Shares{shares[0]}, traces(shares[1:4]...)...)
	r := recovers(t, trusting(listing(moved), pile...), secret, "wrong good good good")
	if f := r.Contributions[0]; !f.ManifestOnly || !strings.Contains(f.Detail, "only the manifest speaks against it") {
		t.Errorf("%+v", f)
	}

	// With k−1 whole shares restDigest decides, whichever of the two is false.
	r = recovers(t, trusting(listing(moved), append(pile, shares[4])...), secret, "good good good good good")
	if r.DealerFault == "" {
		t.Error("the false manifest is not accused")
	}
	pile = slices.Concat(moved[:1], shares[1:4])
	r = recovers(t, trusting(manifestOf(t, shares), pile...), secret, "wrong good good good")
	if r.Contributions[0].ManifestOnly {
		t.Error("restDigest speaks against the false rest too")
	}
}

func TestAManifestConfirmsAMendBesideTheDealersFault(t *testing.T) {
	_, shares := sample(scheme(3, 5, 2), 1, 32)
	shares[4] = movedRests(shares)[4]
	c := collectFiles(line(shares[4]), twoInEachHalf(seeded(1), line(shares[2])))
	c.ExpectManifest = listing(shares)
	if r, _ := c.Verify(t.Context()); verdicts(r) != "unchecked unchecked" || r.DealerFault == "" {
		t.Errorf("%s; fault %q", verdicts(r), r.DealerFault)
	}
}

// withLateHolders returns a 10-of-30 set, and the shares of holders 41 and 42 too.
func withLateHolders(t *testing.T) (secret []byte, shares, late shamir.Shares) {
	secret, shares = sample(scheme(10, 30, 2), 1, 32)
	s := must2(collect(shares...).Recover(t.Context()))
	return secret, shares, shamir.Shares{must(s.Reissue(t.Context(), 41)), must(s.Reissue(t.Context(), 42))}
}

func TestHoldersAboveNNeedNoSearchUnlessSomeoneLiesAboveN(t *testing.T) {
	secret, shares, late := withLateHolders(t)
	m := manifestOf(t, shares)
	lies := falseShares(rand.NewChaCha8([32]byte{}), m.Set(), 30)
	for name, honest := range map[string]shamir.Shares{
		"shares": slices.Concat(shares[:8], late),
		"traces": traces(slices.Concat(shares[:9], late)...),
		"rests":  slices.Concat(shares[:7], late, traces(shares[7:11]...)),
	} {
		pile := slices.Concat(lies, honest)
		if name == "rests" {
			pile = slices.Concat(movedRests(shares[:20]), honest)
		}
		carried := carrying(pile, func(int) *shamir.Manifest { return m })
		for _, c := range []*shamir.Collector{trusting(m, pile...), carried} {
			c.Budget = -1
			if r := recovers(t, c, secret, ""); len(r.With(shamir.Good)) != len(honest) {
				t.Errorf("%s: %s", name, verdicts(r))
			}
		}
	}
}

func TestATrustedManifestLeavesOnlyHoldersAboveNToSearch(t *testing.T) {
	secret, shares, late := withLateHolders(t)
	m, rng := manifestOf(t, shares), rand.NewChaCha8([32]byte{})
	lies := falseShares(rng, m.Set(), 30)
	var falseRests shamir.Shares
	for holder := 31; holder <= 40; holder++ {
		lies = append(lies, madeUp(rng, m.Set(), holder))
	}
	for _, s := range slices.Concat(shares[:20], late) {
		falseRests = append(falseRests, reassembled(m.Set(), s, madeUp(rng, m.Set(), s.Holder())))
	}
	for name, pile := range map[string][2]shamir.Shares{
		"shares": {lies, slices.Concat(shares[:8], late)},
		"traces": {lies, traces(slices.Concat(shares[:9], late)...)},
		"rests":  {falseRests, slices.Concat(shares[:7], late)},
	} {
		c := trusting(m, slices.Concat(pile[0], pile[1])...)
		c.Budget = 300 // two of the twelve above n can be chosen in 66 ways
		if r := recovers(t, c, secret, ""); len(r.With(shamir.Good)) != len(pile[1]) || r.Search == nil {
			t.Errorf("%s: %s", name, verdicts(r))
		}
	}
}

func TestVerdictsOnAnUnknownKind(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{})
	fill := func(rows ...[]byte) {
		for _, row := range rows {
			rng.Read(row)
		}
	}
	var shares shamir.Shares
	for _, s := range must(deal.Split(format.Scheme{Threshold: 2, Holders: 3}, format.Typed, []byte("\x09new"), fill)) {
		shares = append(shares, must(shamir.Parse("", must(s.Text())))[0].Share)
	}
	pile := shamir.Shares{shares[0], shares[1], madeUp(rng, shares[0].Set(), 3)}
	wants := map[*shamir.Manifest]string{nil: "unchecked unchecked unchecked", listing(shares): "good good wrong"}
	for m, want := range wants {
		secret, r, err := trusting(m, pile...).Recover(t.Context())
		refused := secret == nil && !r.Recovered && errors.Is(err, shamir.ErrNewer)
		if !refused || verdicts(r) != want || r.DealerFault != "" {
			t.Errorf("%v: %s; fault %q", err, verdicts(r), r.DealerFault)
		}
	}
}

// dealPayload deals a 2-of-2 set whose digests are right for a secret and its padding, which
// have 33 bytes together and 34 with the byte that rounds them up.
func dealPayload(padded string) (shares shamir.Shares) {
	set := format.Set{Scheme: format.Scheme{Threshold: 2, Holders: 2, Parts: 2}, Version: format.Plain, PartSize: 33}
	salt, first := randomBytes(1, 16), [][]byte{randomBytes(2, 33), randomBytes(3, 33)}
	var hashes format.StripeHashes
	hashes[format.OfTraces] = sha256.Sum256(first[0])
	hashes[format.OfRests] = sha256.Sum256(first[1])
	digests := format.NewDigester()
	digests.Add(&hashes, format.OfTraces, format.OfRests)
	restDigest := digests.RestDigest(set, salt)
	payload := slices.Concat(salt, []byte(padded), restDigest[:])
	hashes[format.OfPayload] = sha256.Sum256(payload)
	digests.Add(&hashes, format.OfPayload)
	set.Fingerprint = digests.Fingerprint(set)

	symbols, second := rs.Rows(2, 33), rs.Rows(2, 33)
	for i, b := range payload {
		symbols[i%2][i/2] = b
	}
	for j := range second {
		must(0, set.Line().Extend(second[j:j+1], []byte{2}, j, symbols, []byte{1}, first[j:j+1]))
	}
	for i, parts := range [][][]byte{first, second} {
		text := must(format.InMemory(set, byte(i+1), parts).Text())
		shares = append(shares, must(shamir.Parse("", text))[0].Share)
	}
	return shares
}

func TestVerdictsOnBadPadding(t *testing.T) {
	zeros := strings.Repeat("\x00", 27)
	recovers(t, collect(dealPayload("secret\x80"+zeros)...), []byte("secret"), "good good")
	for _, padded := range []string{"secret\x81" + zeros, "\x80\x00\x00\x00\x00\x00\x00" + zeros} {
		shares := dealPayload(padded)
		for _, m := range []*shamir.Manifest{nil, listing(shares)} {
			secret, r, err := trusting(m, shares...).Recover(t.Context())
			blamesDealer := r.DealerFault != ""
			refused := secret == nil && errors.Is(err, shamir.ErrNoMatch)
			if !refused || verdicts(r) != "unchecked unchecked" || blamesDealer != (m != nil) {
				t.Errorf("%q: %v: %s; fault %q", padded, err, verdicts(r), r.DealerFault)
			}
		}
	}
}

// edited returns an answer with its payload changed, and a good checksum.
func edited(answer []byte, edit func(payload []byte)) []byte {
	payload, _ := armour.Payload(armour.Answer, slices.Values(bytes.Fields(answer)[4:5]))
	edit(payload)
	return armour.Line(armour.Answer, payload)
}

func TestVerdictsOnAnswers(t *testing.T) {
	_, shares := sample(scheme(3, 5, 2), 1, 32)
	m := manifestOf(t, shares)
	m.Names = []string{"a", "b", "c", "d", "e"}
	challenge := m.Challenge()
	good, stale := must(shares[4].Prove(challenge)), must(shares[4].Prove(m.Challenge()))
	forged := edited(good, func(p []byte) { p[len(p)-2] ^= 1 })

	// The 89 bytes of a body leave three fill bits in its last character.
	const base32 = "023456789abcdefghjkmnopqrtuvwxyz"
	filled, last := bytes.Clone(good), bytes.Index(good, []byte(" END"))-1
	filled[last] = base32[strings.IndexByte(base32, filled[last])|1]

	for _, tc := range []struct {
		name    string
		answers [][]byte
		want    string
	}{
		{"repeats", [][]byte{stale, forged, good, good, stale, forged}, "stale wrong good duplicate stale wrong"},
		{"holder 0", [][]byte{edited(good, func(p []byte) { p[0] = 0 })}, "damaged"},
		{"a holder above n", [][]byte{edited(good, func(p []byte) { p[0] = 6 })}, "foreign"},
		{"another holder", [][]byte{edited(good, func(p []byte) { p[0] = 4 })}, "wrong"},
		{"another code", [][]byte{edited(good, func(p []byte) { p[4] ^= 1 })}, "foreign"},
		{"another nonce, not signed", [][]byte{edited(good, func(p []byte) { p[5] ^= 1 })}, "wrong"},
		{"a fill bit", [][]byte{filled}, "damaged"},
		{"a later version", [][]byte{bytes.ReplaceAll(filled, []byte("V1"), []byte("V2"))}, "foreign"},
	} {
		r := rollCall(m, challenge, bytes.Join(tc.answers, []byte("\n")))
		got := verdicts(&shamir.Report{Contributions: r.Answers})
		if got != tc.want || len(r.Present) != strings.Count(tc.want, "good") || len(r.Present)+len(r.Missing) != 5 {
			t.Errorf("%s: got %s and present %v, want %s", tc.name, got, r.Present, tc.want)
		}
		if f := r.Answers[0]; f.Verdict == shamir.Foreign && f.Name != "" {
			t.Errorf("%s: it has the name %s", tc.name, f.Name)
		}
	}
}

func TestEveryByteOfAChallengeCounts(t *testing.T) {
	_, shares := sample(scheme(3, 5, 2), 1, 32)
	m := manifestOf(t, shares)
	c := must(manifest.ParseChallenge(m.Challenge()))
	for i := range c.Nonce {
		other := c
		other.Nonce[i] ^= 1
		if r := rollCall(m, c.String(), must(shares[0].Prove(other.String()))); r.Answers[0].Verdict != shamir.Stale {
			t.Errorf("byte %d of the nonce: %s", i, r.Answers[0].Verdict)
		}
	}
	for i := range c.Code {
		other := c
		other.Code[i] ^= 1
		if _, err := m.RollCall(other.String()); !errors.Is(err, shamir.ErrInvalid) {
			t.Errorf("byte %d of the code: %v", i, err)
		}
	}
	for i := range c.Fingerprint {
		other := c
		other.Fingerprint[i] ^= 1
		if _, err := shares[0].Prove(other.String()); !errors.Is(err, shamir.ErrInvalid) {
			t.Errorf("byte %d of the fingerprint: %v", i, err)
		}
	}
}

func TestOneTypoInALongBlock(t *testing.T) {
	for _, size := range []int{1500, 8000, shamir.MaxTextSecret} {
		_, shares := sample(scheme(2, 3, 2), 1, size)
		want := line(shares[0])
		colon := strings.IndexByte(want, ':')
		for _, at := range []int{100, colon - 50, colon + 100, len(want) - 50} {
			t.Run(fmt.Sprint(size, "/", at), func(t *testing.T) {
				for _, typo := range []shamir.Typo{shamir.MissingChar, shamir.ExtraChar, shamir.UnreadableChar} {
					mendsTo(t, mistype(seeded(1), want, typo, at), want)
				}
				// The checksum cannot tell this place from one that is 1023 characters away.
				found, _ := collectFiles(mistype(seeded(1), want, shamir.WrongChar, at)).Contributions()
				if len(found) != 1 || !errors.Is(found[0].Err, shamir.ErrDamaged) {
					t.Errorf("a wrong character was mended by a guess: %v", found[0].Mends)
				}
			})
		}
	}
}

func TestAWrongCharacterInALongBlockIsMendedByTheFingerprintOrAManifest(t *testing.T) {
	secret, shares := sample(scheme(2, 3, 2), 1, 8000)
	typed := mistype(seeded(1), line(shares[0]), shamir.WrongChar, 3000)
	recovers(t, collectFiles(typed, line(shares[1])), secret, "good good")
	alone := collectFiles(typed)
	alone.ExpectManifest = manifestOf(t, shares)
	if r, _ := alone.Verify(t.Context()); verdicts(r) != "good" {
		t.Errorf("with the manifest: %s", verdicts(r))
	}
}
