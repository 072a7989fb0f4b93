package manifest

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
)

// dealt returns the shares of a 3-of-5 set, and a manifest of them.
func dealt(t *testing.T, seed byte) ([]format.Share, *Manifest) {
	t.Helper()
	rng := rand.NewChaCha8([32]byte{seed})
	fill := func(rows ...[]byte) {
		for _, row := range rows {
			rng.Read(row)
		}
	}
	shares, err := deal.Split(format.Scheme{Threshold: 3, Holders: 5, Parts: 2}, format.Plain, []byte("secret"), fill)
	if err != nil {
		t.Fatal(err)
	}
	return shares, listing(shares)
}

func listing(shares []format.Share) *Manifest {
	var loaded []*Share
	for _, s := range shares {
		loaded = append(loaded, Load(s))
	}
	return Build([]byte("payload"), loaded)
}

// altered returns a copy of the share with one bit of one part flipped.
func altered(s format.Share, part int) format.Share {
	parts := Load(s).parts
	parts[part][len(parts[part])-1] ^= 1
	return format.InMemory(s.Set, s.Holder, parts)
}

// checks is the outcome of the three checks of a share.
type checks struct{ trace, key, proof bool }

func check(m *Manifest, s format.Share) checks {
	loaded := Load(s)
	return checks{m.HasTrace(loaded), m.NewKeyChecker().HasShare(loaded), m.Proves(loaded)}
}

func TestEveryByteOfAnEntryCounts(t *testing.T) {
	shares, m := dealt(t, 1)
	for i, s := range shares {
		if got := check(m, s); got != (checks{true, true, true}) {
			t.Fatalf("holder %d: %+v", s.Holder, got)
		}
		// The matrix has been drawn by now, so a change to one hash fails only its own check.
		e := &m.entries[i]
		for field, want := range map[*hash]checks{
			&e.trace:      {false, true, true},
			&e.key:        {true, false, true},
			&e.commitment: {true, true, false},
		} {
			for b := range field {
				field[b] ^= 0x80
				if got := check(m, s); got != want {
					t.Errorf("holder %d, byte %d: got %+v, want %+v", s.Holder, b, got, want)
				}
				field[b] ^= 0x80
			}
		}
	}
}

func TestEveryByteOfTheRecordCounts(t *testing.T) {
	shares, m := dealt(t, 1)
	body := m.body()
	for i := range body {
		changed := bytes.Clone(body)
		changed[i] ^= 1
		other, _, err := Parse(changed)
		if err != nil {
			continue
		}
		if other.Code == m.Code {
			t.Errorf("the code does not cover byte %d", i)
		}
		// Holder 5 is above k, so its proof depends on every z, and on every entry through the matrix.
		if last := Load(shares[4]); other.Covers(last) && other.Proves(last) {
			t.Errorf("the proof does not depend on byte %d", i)
		}
	}
}

func TestAnAlteredShareFails(t *testing.T) {
	shares, m := dealt(t, 1)
	renumbered := shares[0]
	renumbered.Holder = 2
	for name, tc := range map[string]struct {
		share format.Share
		want  checks
	}{
		"trace":  {altered(shares[0], 0), checks{}},
		"rest":   {altered(shares[0], 1), checks{trace: true}},
		"number": {renumbered, checks{}},
	} {
		if got := check(m, tc.share); got != tc.want {
			t.Errorf("with another %s: %+v", name, got)
		}
	}
}

func TestAListedShareOffThePolynomialFailsTheProof(t *testing.T) {
	for part := range 2 {
		shares, _ := dealt(t, 1)
		shares[4] = altered(shares[4], part)
		if got := check(listing(shares), shares[4]); got != (checks{trace: true, key: true}) {
			t.Errorf("part %d: %+v", part, got)
		}
	}
}

func TestAManifestCoversOnlyItsOwnHolders(t *testing.T) {
	shares, m := dealt(t, 1)
	others, _ := dealt(t, 2)
	late := shares[4]
	late.Holder = 6
	if !m.Covers(Load(shares[4])) || m.Covers(Load(late)) || m.Covers(Load(others[0])) || m.Covers(nil) {
		t.Error("it must cover holders 1 to 5 of its own set, and nothing else")
	}
}

func TestLoadTakesOnlyWhatIsIntact(t *testing.T) {
	shares, m := dealt(t, 1)
	parts, empty := Load(shares[0]).parts, bytes.NewReader(nil)
	load := func(set format.Set, trace, rest io.ReaderAt) *Share {
		return Load(format.FromReaders(set, 1, []io.ReaderAt{trace, rest}))
	}
	if s := load(m.Set, bytes.NewReader(parts[0]), empty); s.IsWhole() || !m.HasTrace(s) {
		t.Error("a share with an unreadable rest should load as its trace")
	}
	if load(m.Set, empty, bytes.NewReader(parts[1])) != nil {
		t.Error("a share with an unreadable trace is loaded")
	}
	long := m.Set
	long.PartSize = format.MaxTextPart + 1
	zeros := bytes.NewReader(make([]byte, long.PartSize))
	if load(long, zeros, zeros) != nil {
		t.Error("a share that is too long for a manifest is loaded")
	}
}

func TestAKeyCheckerAnswersAlikeInAnyOrder(t *testing.T) {
	shares, m := dealt(t, 1)
	keys := m.NewKeyChecker()
	for range 2 {
		for _, s := range shares {
			if keys.HasShare(Load(altered(s, 1))) || keys.HasShare(Load(s.Trace())) || !keys.HasShare(Load(s)) {
				t.Errorf("holder %d is misjudged", s.Holder)
			}
		}
	}
	// A trace is no whole share, even if a dealer lists it as one.
	shares[4] = shares[4].Trace()
	m.entries[4].key = Load(shares[4]).key()
	if m.NewKeyChecker().HasShare(Load(shares[4])) {
		t.Error("a trace passes for a whole share")
	}
}

// One mask under two matrices would leak shares.
func TestTheMaskChangesWithAllThatTheMatrixDependsOn(t *testing.T) {
	shares, m := dealt(t, 1)
	first := m.entries[0].commitment // of holder 1, whose share stays the same
	shares[4] = altered(shares[4], 1)
	if listing(shares).entries[0].commitment == first {
		t.Error("holder 1 has the same mask beside another share of holder 5")
	}
}

func TestAnIndexFindsWhatEachManifestLists(t *testing.T) {
	shares, truth := dealt(t, 1)
	falseRest := altered(shares[0], 1)
	lying := listing(slices.Concat([]format.Share{falseRest}, shares[1:]))
	_, misplaced := dealt(t, 1)
	misplaced.entries[4] = misplaced.entries[0]
	pile := []format.Share{altered(shares[3], 0), falseRest, shares[1].Trace(), shares[0], shares[2], {}}
	x := NewIndex([]*Manifest{truth, lying, misplaced}, len(pile), func(i int) format.Share { return pile[i] })
	for _, tc := range []struct {
		m      *Manifest
		shares []int
	}{{truth, []int{3, 4}}, {lying, []int{1, 4}}, {misplaced, []int{3, 4}}} {
		traces, wholes := x.Traces(tc.m), x.Shares(tc.m)
		if !slices.Equal(traces, []int{1, 2, 4}) || !slices.Equal(wholes, tc.shares) {
			t.Errorf("traces %v and shares %v, want shares %v", traces, wholes, tc.shares)
		}
	}
}

func TestAnIndexReadsEachShareAtMostTwice(t *testing.T) {
	shares, _ := dealt(t, 1)
	var pile []format.Share
	var manifests []*Manifest
	for i := range 20 {
		parts := Load(shares[0]).parts
		parts[1][0] = byte(i)
		pile = append(pile, format.InMemory(shares[0].Set, 1, parts))
		manifests = append(manifests, listing(slices.Concat(pile[i:], shares[1:])))
	}
	reads := 0
	x := NewIndex(manifests, len(pile), func(i int) format.Share {
		reads++
		return pile[i]
	})
	for i, m := range slices.Backward(manifests) {
		if got := x.Shares(m); !slices.Equal(got, []int{i}) {
			t.Errorf("manifest %d lists %v", i, got)
		}
	}
	if reads > 2*len(pile) {
		t.Errorf("%d reads of %d shares", reads, len(pile))
	}
}

func labels(texts ...string) (b []byte) {
	for _, text := range texts {
		b = binary.BigEndian.AppendUint16(b, uint16(len(text)))
		b = append(b, text...)
	}
	return b
}

func TestParseTakesOnlyWhatAWriterWrites(t *testing.T) {
	_, m := dealt(t, 1)
	body := m.body()
	with := func(at int, values ...byte) []byte {
		changed := bytes.Clone(body)
		copy(changed[at:], values)
		return changed
	}
	sized := func(size int64) []byte { return with(4, binary.BigEndian.AppendUint64(nil, uint64(size))...) }
	labelled := func(texts ...string) []byte { return slices.Concat(body, labels(texts...)) }
	longest := strings.Repeat("x", MaxLabel)
	for name, payload := range map[string][]byte{
		"a short head":                  body[:12+format.DigestSize-1],
		"a short record":                body[:len(body)-1],
		"version 0":                     with(0, 0),
		"a threshold of 1":              with(1, 1)[:len(body)-2*tests],
		"a threshold above n":           append(with(1, 6), make([]byte, 3*tests)...),
		"no parts":                      with(3, 0),
		"one part":                      with(3, 1),
		"a size that t does not divide": sized(m.Set.PayloadSize() + 1),
		"too small a size":              sized(m.Set.PayloadSize() - 2),
		"too large a size":              sized(2 * (format.MaxTextPart + 1)),
		"a stray byte":                  append(bytes.Clone(body), 0),
		"a title alone":                 labelled("title"),
		"too few names":                 labelled("", "", "a", "b", "c", "d"),
		"too many names":                labelled("", "", "a", "b", "c", "d", "e", "f"),
		"too long a label":              labelled(longest+"x", ""),
		"a label that is not UTF-8":     labelled("\xff", ""),
		"a label that is cut short":     labelled("", "date")[:len(body)+7],
	} {
		if _, _, err := Parse(payload); !errors.Is(err, format.ErrDamaged) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, _, err := Parse(with(0, format.Version+1)); !errors.Is(err, format.ErrNewer) {
		t.Errorf("a later version: %v", err)
	}
	read, l, err := Parse(labelled(longest, "date", "a", "b", "c", "d", "e"))
	if err != nil || read.Code != m.Code || l.Title != longest || l.Date != "date" || len(l.Names) != 5 {
		t.Errorf("with labels: %v, %+v", err, l)
	}
}

func TestTextRefusesLabelsThatParseWould(t *testing.T) {
	_, m := dealt(t, 1)
	for _, l := range []Labels{{Title: strings.Repeat("x", MaxLabel+1)}, {Date: "\xff"}, {Names: []string{"a"}}} {
		if _, err := m.Text(l); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("%.40v: %v", l, err)
		}
	}
}
