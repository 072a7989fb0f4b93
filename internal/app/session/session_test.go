package session

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

// A fixture is a session, and a seeded 3-of-5 set.
type fixture struct {
	*testing.T
	*Session
	secret []byte
	shares shamir.Shares
}

func newFixture(t *testing.T, seed uint64) *fixture {
	secret, shares, _ := shamir.Scheme{Threshold: 3, Holders: 5}.Sample(seed, 20)
	f := &fixture{t, new(Session), secret, shares}
	t.Cleanup(f.Close)
	return f
}

func spell(s shamir.Share) string {
	text, _ := s.MarshalText()
	return string(text)
}

func (f *fixture) whole(holder int) string { return spell(f.shares[holder-1]) }
func (f *fixture) trace(holder int) string { return spell(f.shares[holder-1].Trace()) }

func (f *fixture) lie(holder int, strategy cheaters.Builtin) string {
	lies, _ := strategy.Forge(rand.New(rand.NewPCG(1, 2)), f.shares[holder-1:holder])
	return spell(lies[0])
}

func (f *fixture) manifest(names ...string) (*shamir.Manifest, string) {
	m, _ := shamir.NewManifest(f.Context(), f.shares...)
	m.Names = names
	text, _ := m.MarshalText()
	return m, string(text)
}

func (f *fixture) read(name, text string) *Reading {
	r, err := f.ReadOne(f.Context(), Input{Name: name, Text: []byte(text)})
	if err != nil {
		f.Fatal(err)
	}
	return r
}

func (f *fixture) add(name, text string) []EntryID { return f.Add(f.read(name, text)) }

// expect recovers, and checks the next step and the count of what is in.
func (f *fixture) expect(step advice.Step, count advice.Count) *View {
	f.Helper()
	v := f.Recover(f.Context())
	if v.Step() != step || advice.CountOf(v.Report) != count {
		f.Fatalf("got step %d with %+v, want %d with %+v; the error is %v", v.Step(), advice.CountOf(v.Report), step, count, v.Err)
	}
	return v
}

func states(v *View) (all []advice.State) {
	for _, e := range v.Entries() {
		for _, finding := range e.Findings {
			all = append(all, advice.StateOf(finding))
		}
	}
	return all
}

func TestARecoveryStepByStep(t *testing.T) {
	f := newFixture(t, 1)
	f.expect(advice.Begin, advice.Count{})
	f.add("a", f.whole(1))
	f.add("b", f.trace(2))
	f.expect(advice.AddMore, advice.Count{Traces: 2, Shares: 1})
	f.add("liar", f.lie(3, cheaters.Random))
	f.add("d", f.trace(4))
	if step := f.Status().Step(); step != advice.Wait {
		t.Errorf("before decoding, the step is %d", step)
	}
	f.expect(advice.FindFalse, advice.Count{Traces: 4, Shares: 2})
	last := f.add("e", f.trace(5))
	v := f.expect(advice.TakeSecret, advice.Count{Traces: 4, Shares: 1})
	want := []advice.State{advice.GenuineTrace, advice.Genuine, advice.False, advice.Genuine, advice.Genuine}
	if got, _ := v.Secret.Bytes(t.Context()); !bytes.Equal(got, f.secret) || !slices.Equal(states(v), want) {
		t.Errorf("got %q, with the states %v", got, states(v))
	}
	f.Remove(last...)
	if !v.Entries()[4].Share.IsZero() {
		t.Error("a removed entry was not overwritten")
	}
	f.expect(advice.FindFalse, advice.Count{Traces: 4, Shares: 2})
}

func TestWhatIsProvedFalseOrDamagedIsNotCounted(t *testing.T) {
	f := newFixture(t, 2)
	m, _ := f.manifest()
	f.Pin(Expecting(shamir.Fingerprint{}, shamir.Set{}, m))
	f.add("true", f.whole(1))
	f.add("false", f.lie(2, cheaters.Random))
	f.add("false rest", f.lie(3, cheaters.Rest))
	f.add("cut", f.whole(4)[:120])
	mistyped := []byte(f.lie(5, cheaters.Random))
	mistyped[50] = "qp"[bytes.Count(mistyped[50:51], []byte("q"))]
	f.add("mended, and then false", string(mistyped))
	if v := f.Status(); advice.CountOf(v.Report) != (advice.Count{Traces: 3, Shares: 1}) || v.Shares != 4 {
		t.Errorf("got %+v, where the report has %d shares", advice.CountOf(v.Report), v.Shares)
	}
}

func TestAChosenSetLapsesWithItsLastEntry(t *testing.T) {
	f, other := newFixture(t, 3), newFixture(t, 4)
	f.add("ours", f.whole(1))
	theirs := f.add("theirs", other.whole(1))
	f.Choose(f.expect(advice.ChooseSet, advice.Count{}).SetOptions()[1].Trust)
	if v := f.expect(advice.AddMore, advice.Count{Traces: 1, Shares: 1}); v.Set != other.shares[0].Set() {
		t.Errorf("the set is %v", v.Set)
	}
	f.Remove(theirs...)
	if v := f.Status(); v.Set != f.shares[0].Set() || !v.Trust.IsZero() {
		t.Errorf("the set is %v", v.Set)
	}
}

func TestNoChoiceWidensWhatIsPinned(t *testing.T) {
	f, other := newFixture(t, 3), newFixture(t, 4)
	_, otherManifest := other.manifest()
	f.add("theirs", otherManifest+other.whole(1))
	unpinned := f.Status()
	f.Pin(Expecting(f.shares[0].Set().Fingerprint, shamir.Set{}, nil))
	for _, choice := range []Trust{unpinned.SetOptions()[0].Trust, unpinned.ParameterOptions()[0].Trust, unpinned.Manifests()[0].Trust} {
		f.Choose(choice)
		if v := f.expect(advice.FindExpected, advice.Count{}); v.HasManifests() {
			t.Error("another set's manifest is offered")
		}
	}
}

func TestNamesComeOnlyFromACopyThatWasPicked(t *testing.T) {
	f := newFixture(t, 5)
	_, liars := f.manifest("Ada", "Bob", "Mal", "Cy", "Di")
	_, mine := f.manifest("Ada", "Mal", "Bob", "Cy", "Di")
	f.add("mail", liars+f.lie(2, cheaters.Random))
	f.add("mine", mine)
	options := f.Manifests()
	if len(options) != 1 || len(options[0].Copies) != 2 {
		t.Fatalf("got %+v", options)
	}
	for want, trust := range map[string]Trust{"": options[0].Trust, "Mal": options[0].Copies[1].Trust} {
		f.Choose(trust)
		if got := f.Status().Contributions[0]; got.Name != want || got.Verdict != shamir.Wrong {
			t.Errorf("got %+v, want the name %q", got, want)
		}
	}
	f.Choose(Trust{})
	if all, _ := f.Status().Inspect(t.Context()); all[0].Name != "" || all[0].Standing != advice.FailsManifest {
		t.Errorf("by the manifest that it came with: %+v", all[0])
	}
}

func TestAPreviewTellsARestFromAShare(t *testing.T) {
	f := newFixture(t, 6)
	m, _ := f.manifest()
	f.Pin(Expecting(shamir.Fingerprint{}, shamir.Set{}, m))
	f.add("false rest", strings.Replace(f.lie(2, cheaters.Rest), ":", "\n:", 1)) // which has two findings
	f.add("trace", f.trace(1))
	p, err := f.Preview(f.read("more", "hello\n"+f.whole(3)).And(f.read("rest", f.whole(1)[99:])))
	if err != nil || len(p.Changes) != 2 || len(p.Skipped) != 1 || f.Len() != 2 {
		t.Fatalf("got %+v, %v", p, err)
	}
	if rest, share := p.Changes[0], p.Changes[1]; !rest.IsRest || rest.Holder != 1 || rest.Place != 2 || share.IsRest || share.Holder != 3 || share.Place != 1 {
		t.Errorf("got %+v", p.Changes)
	}
}

func TestAHolderWhoWasAddedLaterDoesNotFail(t *testing.T) {
	f := newFixture(t, 7)
	m, _ := f.manifest()
	f.add("all", f.whole(1)+"\n"+f.whole(2)+"\n"+f.whole(3))
	sixth, _ := f.Recover(t.Context()).Secret.Reissue(t.Context(), 6)
	own := f.Fresh()
	own.Pin(Expecting(shamir.Fingerprint{}, shamir.Set{}, m))
	own.Add(f.read("mine", spell(sixth)+"\n"+f.whole(4)))
	all, _ := own.Status().Inspect(t.Context())
	if all[0].Standing != advice.AddedLater || all[0].Standing.Fails() || all[0].Headline().Tone != advice.Good || all[1].Standing != advice.Passes {
		t.Errorf("got %+v", all)
	}
}

func TestTheLockedFileIsTheSecretsOwnAndWhole(t *testing.T) {
	t.Chdir(t.TempDir())
	locked := func() ([]byte, lock.Key) {
		var file bytes.Buffer
		key, _ := lock.Lock(t.Context(), &file, func(w io.Writer) error { _, err := io.WriteString(w, "my will"); return err })
		return file.Bytes(), key
	}
	own, key := locked()
	another, _ := locked()
	shares, _ := key.Split(shamir.Scheme{Threshold: 2, Holders: 2})
	for name, content := range map[string][]byte{
		"a.age": another, "b.age": own[:len(own)-1], "c.age": own, "shares": []byte(spell(shares[0]) + "\n" + spell(shares[1])),
	} {
		os.WriteFile(name, content, 0o600)
	}
	for _, path := range []string{".", "shares"} { // among the inputs, and beside them
		f := newFixture(t, 1)
		r, _ := f.Read(t.Context(), Path(path))
		f.Add(r)
		v := f.Recover(t.Context())
		found, err := v.FindLocked(t.Context())
		start, _ := v.Peek(t.Context(), found)
		if err != nil || found.Name != "c.age" || v.SuggestLocked(t.Context()) != "c.age" || string(start) != "my will" {
			t.Errorf("%s: got %s, %v", path, found.Name, err)
		}
		if _, err := v.LockedAtOrIn(t.Context(), "a.age"); err == nil || errors.Is(err, ErrNoLockedFile) {
			t.Errorf("another set's file gives %v", err)
		}
	}
}

func TestTyposArePointedAt(t *testing.T) {
	f := newFixture(t, 5)
	whole := f.whole(1)
	for at := 40; at < len(whole)-1; at++ {
		if strings.Contains(whole[at-1:at+2], ":") || whole[at] == whole[at+1] || whole[at] == whole[at-1] {
			continue
		}
		for kind, typed := range map[string]string{
			"wrong":      whole[:at] + string("xy"[strings.Count(whole[at:at+1], "x")]) + whole[at+1:],
			"missing":    whole[:at] + whole[at+1:],
			"swapped":    whole[:at] + whole[at+1:at+2] + whole[at:at+1] + whole[at+2:],
			"unreadable": whole[:at] + "?" + whole[at+1:],
		} {
			found, _ := shamir.Parse("", []byte(typed))
			inGroups := bytes.Join(slices.Collect(slices.Chunk([]byte(strings.ToUpper(typed)), 4)), []byte(" "))
			for text, want := range map[string]int{"Share 1: " + typed: at + 9, typed[36:]: at - 36, string(inGroups): at + at/4} {
				if marks := locateTypos([]byte(text), found[0].Share, found[0].Mends); len(marks) != 1 || marks[0] != want {
					t.Fatalf("%s at %d: marks %v, want %d", kind, at, marks, want)
				}
			}
		}
	}
}
