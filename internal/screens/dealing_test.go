package screens

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"filippo.io/age"

	"github.com/sss/sss/shamir"
)

func dealing(t *testing.T, d Dealing) (*user, *planning) {
	p := newPlanning(newDialog(t.Context(), false), d, 0)
	return sitAt(t, p.dialog), p
}

func TestPlanningFiles(t *testing.T) {
	t.Parallel()
	u, p := dealing(t, Dealing{Parts: 3, Vet: func(_ shamir.Scheme, folder string) error {
		return pick(folder == "full", errors.New("it is full"), nil)
	}})
	u.enters("pass word", "once more")
	u.enters("pass wore", "differ")
	u.types("päss\tword")
	u.sees("Secret: ••••••••• ")
	u.enters("", "once more", "The first was 10 bytes")
	u.enters("päss\tword", "● Who")
	u.enters("256", "from 2 to 255")
	u.types(string(ctrl('u')) + "7\r")
	u.sees("Any 4 of the 7", "It takes: 4")
	u.presses(tea.KeyDown)
	u.sees("Any 3 of the 7", "survives 4 lost shares", "survive 4 liars")
	u.presses('\r')
	u.sees("> In files")
	u.doesNotSee("cards") // which this caller cannot make
	u.enters("", "Name a folder")
	u.enters("full", "it is full")
	u.presses(ctrl('u'), '\r')
	u.sees("a text of 10 bytes", "7, not named", "any 3 of the 7", "in the folder shares", "> Make the shares")
	u.presses('\r')
	u.leaves()
	plan, err := p.result(nil)
	if err != nil || plan.Scheme != (shamir.Scheme{Threshold: 3, Holders: 7, Parts: 3}) || string(plan.Secret) != "päss\tword" || plan.Folder != "shares" {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func TestASecretOfSeveralLines(t *testing.T) {
	t.Parallel()
	u, p := dealing(t, Dealing{Names: []string{"a", "b"}, Folder: "out"})
	u.types("same\rsame\r\rend\r")
	u.sees("in 4 lines")
	u.enters("same\r\nsame\r\n\r\nend", "It takes")
	u.enters("", "Is this right?")
	u.presses('\r')
	u.leaves()
	if plan, err := p.result(nil); err != nil || string(plan.Secret) != "same\nsame\n\nend\n" || plan.Folder != "out" {
		t.Errorf("got %+v, %v", plan, err)
	}
}

// choosesTheScreen goes from the threshold through the review.
func (u *user) choosesTheScreen() {
	u.enters("", "How do the holders")
	u.chooses("On this screen")
	u.chooses("Make the shares")
}

// copies returns the share on the screen, as a holder would write it down.
func (u *user) copies() string {
	u.sees("Copy both blocks")
	_, text, _ := strings.Cut(u.frame(), "SSS1")
	text, _, _ = strings.Cut(text, "»")
	return strings.ToLower(oneLine("SSS1" + text))
}

func TestSharesOnTheScreen(t *testing.T) {
	t.Parallel()
	u, p := dealing(t, Dealing{Names: []string{"Ann", "Bob\x1b"}, Secret: []byte("secret")})
	u.choosesTheScreen()
	u.sees("Let only holder 1 (Ann)")
	u.doesNotSee("SSS1")
	u.presses('\r')
	first := u.copies()
	u.presses('\r')
	u.enters(mistype(first, 51), "differs in group 11 of the first block")
	u.presses(ctrl('u'))
	u.enters(first[:50], "Right so far: 40 of 160")
	u.enters(first[50:], "The copy of share 1 is right", `holder 2 (Bob\x1b)`)
	u.presses(ctrl('c'))
	u.sees("1 of the 2 shares")
	u.presses('\r', '\r')
	second := u.copies()
	u.presses('\r')
	u.enters(first, "differs")
	u.presses(ctrl('n'))
	u.sees("All 2 shares were shown, and 1 of the copies checked")
	u.presses('\r', '\r')
	u.sees("Select one first")
	u.presses(tea.KeyDown, tea.KeyDown, '\r')
	u.sees("No copy was checked for holder 2", "> No, go back")
	u.presses('\r', '\r')
	u.sees("Select one first")
	u.presses(tea.KeyDown, tea.KeyDown, '\r', 'y')
	u.leaves()

	var a, b shamir.Share
	plan, err := p.result(nil)
	if err := errors.Join(err, a.UnmarshalText([]byte(first)), b.UnmarshalText([]byte(second))); err != nil {
		t.Fatal(err)
	}
	if secret, _, err := shamir.Recover(t.Context(), a, b); string(secret) != "secret" || plan.Shown != a.Set() {
		t.Errorf("got %q, %v", secret, err)
	}
}

func TestUnprovedSharesAreNotShown(t *testing.T) {
	t.Parallel()
	u, p := dealing(t, Dealing{Secret: []byte("secret"), Prove: func(context.Context, []byte, [][]byte) error { return errors.New("bad memory") }})
	u.enters("", "It takes")
	u.choosesTheScreen()
	u.sees("Nothing was split: bad memory")
	u.presses(ctrl('c'))
	u.leaves()
	if _, err := p.result(nil); !errors.Is(err, ErrQuit) {
		t.Error(err)
	}
}

func TestALongShareIsSeenToItsEnd(t *testing.T) {
	t.Parallel()
	u, _ := dealing(t, Dealing{Secret: make([]byte, 300)})
	u.enters("", "It takes")
	u.choosesTheScreen()
	u.sees("Let only")
	u.presses('\r')
	u.sees("Enter more", "rows 1 to")
	u.presses('\r')
	u.sees("Enter hide it", ":Q")
}

func limit600(int) int { return 600 }

const phrase12 = "legal winner thank year wave sausage worth useful legal winner thank yellow"

func TestTheFormForKits(t *testing.T) {
	t.Parallel()
	u, p := dealing(t, Dealing{Offer: &Offer{Kits: true, CardLimit: limit600, Vet: func(p Plan) error {
		return pick(p.Title == "long", errors.New("too long"), nil)
	}}})
	u.chooses("A wallet phrase")
	u.sees("its words")
	u.enters(phrase12[:36], "6 words so far")
	u.enters("", "this has 6")
	u.enters(phrase12[37:], "phrase of 12 words", "exactly 12?") // the start of a longer one could pass
	u.doesNotSee("sausage")
	u.chooses("Yes")
	u.sees("● Who")
	u.enters("Ada,, Bob", "one comma")
	u.presses(ctrl('u'))
	u.enters(newSample(t, 1, 2, 2, 20).whole(1), "may be a share")
	u.enters("Ada, Bob\u202e, the bank", "Any 2 of the 3")
	u.enters("", "> In kits")
	u.enters("", "Name a folder")
	u.enters("", "> No")
	u.chooses("Yes")
	u.sees("title")
	u.enters("long", "too long")
	u.enters("er", "note")
	u.enters("Call me", "wallet phrase of 12 words", `Ada, Bob\u202e and the bank`, "a kit each", "Call me")

	// What belongs to kits goes with them.
	u.chooses("Change how they get")
	u.chooses("In files")
	u.sees("Name a folder")
	u.enters("", "> Yes")
	u.enters("", "Title: longer")
	u.enters("", "a file each")
	u.chooses("Make the shares")
	u.leaves()
	want := Options{Kind: shamir.WalletPhrase, Names: []string{"Ada", "Bob\u202e", "the bank"}, Manifest: filepath.Join("shares", "manifest.txt"), Title: "longer"}
	if plan, err := p.result(nil); err != nil || !reflect.DeepEqual(plan.Options, want) || oneLine(string(plan.Secret)) != phrase12 {
		t.Errorf("got %+v, %v", plan.Options, err)
	}
}

func TestTheBestWayForAFileIsFirst(t *testing.T) {
	t.Parallel()
	for content, want := range map[string]string{"key": "> Split the file itself", strings.Repeat("x", 601): "> Lock it", phrase12: "> As the wallet phrase", "": "it is empty"} {
		path := filepath.Join(t.TempDir(), "file")
		os.WriteFile(path, []byte(content), 0o600)
		u, _ := dealing(t, Dealing{Offer: &Offer{CardLimit: limit600}})
		u.chooses("A file")
		u.sees("Which file")
		u.enters(path, want)
	}
}

// A secret that was typed and then given up must not be dealt with the file.
func TestGoingBackForgetsTheSecret(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	u, p := dealing(t, Dealing{Names: []string{"a", "b"}, Folder: "out", Offer: &Offer{Given: Options{Cards: true, Manifest: "m", Title: "t", Note: "n"}}})
	u.chooses("A passphrase")
	u.sees("Type or paste")
	u.enters("typed", "once more")
	u.enters("typed", "It takes")
	u.enters("", "a text of 5 bytes")
	u.chooses("Change what")
	u.chooses("A file")
	u.sees("Which file")
	os.WriteFile(filepath.Join(dir, "will"), []byte("my will"), 0o600) // an empty folder is refused
	u.enters(dir, "It takes")
	u.enters("", "locked file go")
	u.enters("", "locked into "+filepath.Base(dir)+".age")
	u.chooses("Make the shares")
	u.leaves()
	if plan, err := p.result(nil); err != nil || len(plan.Secret) > 0 || plan.File != dir || plan.Kind != shamir.LockedFile || !plan.Cards || plan.Folder != "out" {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func TestTheHoldersKeys(t *testing.T) {
	t.Parallel()
	ada, _ := age.GenerateX25519Identity()
	bob, _ := age.GenerateX25519Identity()
	file := filepath.Join(t.TempDir(), "bob.pub")
	os.WriteFile(file, []byte("# Bob\r\n"+bob.Recipient().String()+"\r\n"), 0o600)
	u, p := dealing(t, Dealing{Names: []string{"Ada", "Bob"}, Secret: []byte("s"), Folder: "out", Offer: &Offer{Given: Options{Kind: shamir.WalletPhrase}}})
	u.enters("", "How do the holders")
	u.chooses("Encrypted to")
	u.sees("key of holder 1, Ada")
	u.program.Send(tea.PasteMsg{Content: ada.String()})
	u.sees("••••")
	u.enters("", "private key")
	u.enters(ada.Recipient().String(), "holder 2, Bob")
	u.enters(ada.Recipient().String(), "two shares")
	u.enters(file, "manifest")
	u.presses(tea.KeyEscape)
	u.chooses("Keep them")
	u.sees("manifest")
	u.enters("", "encrypted to their keys")
	u.chooses("Make the shares")
	u.leaves()
	if plan, err := p.result(nil); err != nil || !slices.Equal(plan.Keys, []string{ada.Recipient().String(), bob.Recipient().String()}) {
		t.Errorf("got %v, %v", plan.Keys, err)
	}
}

func TestASecretMustSuitTheDeliveryThatIsSettled(t *testing.T) {
	t.Parallel()
	large := make([]byte, shamir.MaxTextSecret+1)
	for want, offer := range map[string]Offer{"at most 600 bytes": {Given: Options{Cards: true}}, "no manifest": {Given: Options{Manifest: "m"}}, "shares in the clear": {}} {
		offer.CardLimit = limit600
		p := newPlanning(newDialog(t.Context(), false), Dealing{Secret: large, Offer: &offer}, 0)
		p.way = underKeys // as after going back from the review
		u := sitAt(t, p.dialog)
		u.chooses("Split the file itself")
		u.sees(want, "How should the file")
	}
}

func TestAGivenFolderIsInEveryPlan(t *testing.T) {
	t.Parallel()
	u, _ := dealing(t, Dealing{Names: []string{"a", "b"}, Secret: []byte("s"), Folder: "out", Offer: &Offer{Given: Options{Kind: shamir.WalletPhrase},
		Vet: func(p Plan) error { return pick(p.Folder != "out" || p.Title == "bad", errors.New("no"), nil) }}})
	u.enters("", "How do the holders")
	u.chooses("In files")
	u.chooses("Yes")
	u.sees("title")
	u.enters("bad", "That will not do")
	u.presses(ctrl('u'), tea.KeyEscape, tea.KeyEscape) // the title was at fault, so the folder stays
	u.chooses("In files")
	u.sees("Do you want a manifest?")
}

func TestAnotherFolderIsAskedForIfTheGivenOneWillNotDo(t *testing.T) {
	t.Parallel()
	u, _ := dealing(t, Dealing{Names: []string{"a", "b"}, Secret: []byte("s"), Folder: "out", Offer: &Offer{Given: Options{Kind: shamir.WalletPhrase},
		Vet: func(p Plan) error { return pick(p.Folder == "out", errors.New("it is full"), nil) }}})
	u.enters("", "How do the holders")
	u.chooses("In files")
	u.sees("it is full")
	u.chooses("In files")
	u.sees("Where should the files go?")
}

func TestTooManyNamesAreNotCutShort(t *testing.T) {
	t.Parallel()
	u, _ := dealing(t, Dealing{Secret: []byte("s"), Offer: &Offer{Given: Options{Kind: shamir.WalletPhrase}}})
	u.enters(strings.Repeat("A holder with a name that is rather long, ", 250), "too long for this question")
	u.enters("Ada, Bob", "How many must meet?")
}
