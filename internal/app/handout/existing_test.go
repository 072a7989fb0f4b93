package handout

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/shamir"
)

// familySet returns the files of a set with names, cards and a manifest, and that set as recovered.
func familySet(t *testing.T) (map[string][]byte, Existing) {
	r := Request{
		Scheme: twoOfThree, Names: []string{"Ada", "Bob", "Cy"}, Folder: "f", Cards: true, Manifest: "m",
		Labels: Labels{Title: "Deeds", Date: "2030-01-02"},
	}
	files := contents(t, build(t, r, plain(horse)))
	set := recovered(t, sharesIn(t, files["f/share-1-Ada.txt"], files["f/share-3-Cy.txt"]))
	set.Trusted = new(shamir.Manifest)
	check(t, set.Trusted.UnmarshalText(files["m"]))
	set.Carried = set.Trusted.Unlabelled()
	return files, set
}

func TestAReissuedFileIsTheLostOne(t *testing.T) {
	files, set := familySet(t)
	got, err := ReissueRequest{Holder: 2}.Build(t.Context(), set)
	if err != nil || got.FileName != "share-2-Bob.txt" || !bytes.Equal(got.Data, files["f/share-2-Bob.txt"]) {
		t.Errorf("got %s, %v", got.FileName, err)
	}
	bare, err := ReissueRequest{Holder: 2, Bare: true}.Build(t.Context(), set)
	if err != nil || !bytes.HasPrefix(bare.Data, []byte("sss1")) || !bytes.HasSuffix(got.Data, bare.Data) {
		t.Errorf("the bare line is not the file's last: %v", err)
	}

	added, err := ReissueRequest{Holder: 4}.Build(t.Context(), set)
	check(t, err)
	wantSecret(t, horse, added.Data, got.Data)
	if found, _ := shamir.Parse("", added.Data); len(found) != 1 || found[0].Manifest != nil {
		t.Error("a new holder's file carries a manifest that does not list them")
	}
}

func TestAReissuedShareGoesToTheRightKey(t *testing.T) {
	_, named := familySet(t)
	unnamed := Existing{Secret: named.Secret, Set: named.Set}
	ids, recipients := newIdentities(t, 3)
	list := []keys.Holder{
		{Name: "Cy", Recipient: recipients[0]},
		{Name: "Ada", Recipient: recipients[1]},
		{Name: "Bob", Recipient: recipients[2]},
	}
	tests := []struct {
		name    string
		request ReissueRequest
		set     Existing
		key     int
		refusal Reason
	}{
		{"by the trusted name", ReissueRequest{Holder: 1, Recipients: list}, named, 1, 0},
		{"by a given name", ReissueRequest{Holder: 1, Name: "Bob", NameIsGiven: true, Recipients: list}, named, 2, 0},
		{"by place", ReissueRequest{Holder: 1, Recipients: list, Bare: true}, unnamed, 0, 0},
		{"the only one", ReissueRequest{Holder: 1, Recipients: list[2:]}, unnamed, 2, 0},
		{"the only one is another's", ReissueRequest{Holder: 1, Recipients: list[2:]}, named, 0, NoKeyByName},
		{"a list that is too short", ReissueRequest{Holder: 1, Recipients: list[:2]}, unnamed, 0, NoKeyByPlace},
		{"a new holder", ReissueRequest{Holder: 4, Recipients: list}, named, 0, NoKeyByPlace},
		{"no holder", ReissueRequest{Recipients: list}, named, 0, BadHolder},
	}
	for _, test := range tests {
		got, err := test.request.Build(t.Context(), test.set)
		if ReasonOf(err) != test.refusal {
			t.Errorf("%s: got %v", test.name, err)
		}
		if _, err := decrypt(got.Data, ids[test.key]); test.refusal == 0 && err != nil {
			t.Errorf("%s: %v", test.name, err)
		}
	}
	var out bytes.Buffer
	err := ReissueRequest{Holder: 1, Recipients: list}.StreamBinary(t.Context(), named, &out)
	if ReasonOf(err) != BinaryEncrypted || out.Len() > 0 {
		t.Errorf("a binary share: got %d bytes, %v", out.Len(), err)
	}
}

func TestAManifestIsMadeAgain(t *testing.T) {
	files, set := familySet(t)
	file, code, err := ManifestRequest{Date: "2030-01-02"}.Build(t.Context(), set)
	if err != nil || code != set.Trusted.Code() || !bytes.Equal(file, files["m"]) {
		t.Errorf("got %s, %v", code, err)
	}
	r := ManifestRequest{Title: "New", Names: []string{"x", "y", "z"}}
	file, _, err = r.Build(t.Context(), set)
	var m shamir.Manifest
	check(t, err, m.UnmarshalText(file))
	if m.Title != r.Title || !slices.Equal(m.Names, r.Names) {
		t.Errorf("got %q and %q", m.Title, m.Names)
	}
	r.Names = r.Names[:2]
	if _, _, err := r.Build(t.Context(), set); ReasonOf(err) != WrongNameCount {
		t.Errorf("two names: got %v", err)
	}
}

func TestACardIsMadeAgain(t *testing.T) {
	files, set := familySet(t)
	share := sharesIn(t, files["f/share-2-Bob.txt"])[0]
	r := CardRequest{Name: "Mallory", Labels: Labels{Date: "2030-01-02"}}
	page, err := r.Build(HeldShare{Share: share, Trusted: set.Trusted, Passes: true})
	if err != nil || !bytes.Equal(page, files["f/share-2-Bob.html"]) {
		t.Errorf("the card differs: %v", err)
	}
	page, err = r.Build(HeldShare{Share: share, Carried: set.Trusted, Passes: true})
	if err != nil || !bytes.Contains(page, []byte(set.Trusted.Code())) || bytes.Contains(page, []byte("Deeds")) {
		t.Errorf("a manifest that is not trusted must give its code and no label: %v", err)
	}
	if _, err := r.Build(HeldShare{Share: share, Carried: set.Carried}); !errors.Is(err, ErrFailsManifest) {
		t.Errorf("a share that did not pass: got %v", err)
	}
	if _, err := r.Build(HeldShare{Share: share.Trace()}); !errors.Is(err, ErrOnlyTrace) {
		t.Errorf("a trace: got %v", err)
	}
}

func TestResharingKeepsTheSecretAndItsKind(t *testing.T) {
	wallet, err := Phrase([]byte(phrase12))
	check(t, err)
	for _, secret := range []Secret{plain(phrase12), wallet} {
		old := recovered(t, sharesIn(t, build(t, Request{Scheme: twoOfThree}, secret).Lines...))
		var lines bytes.Buffer
		r := Request{Scheme: shamir.Scheme{Threshold: 3, Holders: 4}}
		got, err := r.Deal(t.Context(), Recovered{Secret: old.Secret, Threshold: 2}, Output{Lines: &lines})
		check(t, err)
		wantSecret(t, phrase12, lines.Bytes())
		if got.SecretKind != secret.kind || got.Holders != 4 || *got.Old != (advice.OldSet{Threshold: 2}) {
			t.Errorf("got %+v", got)
		}
		if got.Words != 0 || got.PhraseAsBytes {
			t.Errorf("the result describes a secret that was never shown: %+v", got)
		}
	}
}

// failingAtTheEnd writes so many bytes, and then fails.
type failingAtTheEnd int

func (size failingAtTheEnd) Stream(_ context.Context, w io.Writer) error {
	w.Write(noise(int(size)))
	return shamir.ErrChanged
}

func TestASecretThatFailsAtItsEndIsNotDealt(t *testing.T) {
	for _, size := range []failingAtTheEnd{10, 100000} {
		r, top := newRequest(t)
		_, err := r.Deal(t.Context(), Imported{Secret: size}, Output{})
		wantNothingKept(t, top, err, shamir.ErrChanged)
	}
}

func TestLabelsAreInheritedWhereTheyFit(t *testing.T) {
	old := &shamir.Manifest{Title: "Deeds", Names: []string{"Ada", "Bob", "Cy"}}
	own := []string{"Di", "Ed"}
	tests := []struct {
		request Request
		title   string
		names   []string
		fits    bool
	}{
		{Request{}, "", old.Names, true},
		{Request{Scheme: twoOfThree, Cards: true}, "Deeds", old.Names, true},
		{Request{Scheme: shamir.Scheme{Holders: 4}, Manifest: "m"}, "Deeds", nil, false},
		{Request{Names: own}, "", own, true},
	}
	for i, test := range tests {
		r := test.request
		r.InheritTitle(old)
		fits := r.InheritNames(old)
		if r.Title != test.title || !slices.Equal(r.Names, test.names) || fits != test.fits {
			t.Errorf("case %d: got %q, %q and %t", i, r.Title, r.Names, fits)
		}
	}
}
