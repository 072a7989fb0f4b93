package handout

import (
	"strings"
	"testing"

	"filippo.io/age"

	"github.com/sss/sss/shamir"
)

func TestValidate(t *testing.T) {
	const (
		text   = shamir.MaxTextSecret
		phrase = shamir.WalletPhrase
		key    = shamir.LockedFile
		gap    = true // a later answer could mend it
	)
	keys := make([]age.Recipient, 3)
	page := []byte("page")
	title := func(length int) Labels { return Labels{Title: strings.Repeat("é", length)} }
	note := func(length int) Labels { return Labels{Note: strings.Repeat("é", length)} }
	eightParts := shamir.Scheme{Threshold: 2, Holders: 3, Parts: 8}
	tests := []struct {
		request Request
		want    Reason
		isGap   bool
	}{
		{Request{}, 0, false},
		{Request{SecretSize: text}, 0, false},
		{Request{SecretSize: text + 1, Folder: "f"}, 0, false},
		{Request{Binary: true, Folder: "f"}, 0, false},
		{Request{SecretSize: 607, Cards: true, Folder: "f", Labels: title(80)}, 0, false},
		{Request{Kits: true, RecoveryPage: page, Folder: "f", Labels: note(400)}, 0, false},
		{Request{Manifest: "m", Labels: title(500)}, 0, false},
		{Request{SecretSize: 1024, ByHand: true}, 0, false},
		{Request{SecretKind: phrase, ByHand: true}, 0, false},
		{Request{SecretKind: key, SecretSize: 1 << 40, LockInto: "l", Cards: true, Recipients: keys, Folder: "f"}, 0, false},
		{Request{SecretSize: 700, Cards: true, Folder: "f", OwnCardLimits: map[int]int{2: 700}}, 0, false},

		{Request{SecretKind: phrase, LockInto: "l"}, LockWithoutKey, false},
		{Request{Scheme: shamir.Scheme{Threshold: 1, Holders: 3}}, BadScheme, false},
		{Request{Scheme: shamir.Scheme{Threshold: 4, Holders: 3}}, BadScheme, false},
		{Request{Names: []string{"a", "b"}}, WrongNameCount, false},
		{Request{Names: []string{"a", "", "c"}}, EmptyName, false},
		{Request{Recipients: keys[:2], Folder: "f"}, WrongKeyCount, gap},
		{Request{Recipients: keys[:0], Folder: "f"}, WrongKeyCount, gap},

		{Request{Binary: true, Folder: "f", SecretKind: phrase}, BinaryShortSecret, false},
		{Request{Binary: true, Folder: "f", SecretKind: key, LockInto: "l"}, BinaryShortSecret, false},
		{Request{Binary: true, Folder: "f", Cards: true}, BinaryCards, false},
		{Request{Binary: true, Folder: "f", Kits: true}, BinaryCards, false},
		{Request{Binary: true, Folder: "f", Manifest: "m"}, BinaryManifest, false},
		{Request{Binary: true, Folder: "f", Recipients: keys}, BinaryEncrypted, false},

		{Request{SecretSize: 608, Cards: true, Folder: "f"}, TooLongForCard, false},
		{Request{SecretSize: 512, Kits: true, Folder: "f", Scheme: eightParts}, TooLongForCard, false},
		{Request{SecretSize: text + 1, Manifest: "m"}, TooLongForManifest, false},
		{Request{SecretSize: text + 1, Recipients: keys, Folder: "f"}, TooLongToEncrypt, false},
		{Request{SecretSize: text + 1}, TooLongForLines, gap},
		{Request{SecretSize: 1025, ByHand: true}, TooLongToCopy, false},

		{Request{Kits: true, RecoveryPage: page}, KitsNeedFolder, gap},
		{Request{Cards: true}, FilesNeedFolder, gap},
		{Request{Binary: true}, FilesNeedFolder, gap},
		{Request{Recipients: keys}, EncryptionNeedsFolder, gap},
		{Request{ByHand: true, Folder: "f"}, FilesWithCopying, false},
		{Request{ByHand: true, Manifest: "m"}, FilesWithCopying, false},
		{Request{ByHand: true, SecretKind: key}, FilesWithCopying, false},

		{Request{Labels: title(1), Folder: "f"}, UnshownTitle, gap},
		{Request{Labels: note(1), Manifest: "m"}, UnshownNote, gap},
		{Request{Labels: title(81), Cards: true, Folder: "f"}, LabelTooLongForCard, false},
		{Request{Labels: note(401), Cards: true, Folder: "f"}, LabelTooLongForCard, false},
		{Request{Labels: Labels{Note: "sss1pgpq2qqm and more"}, Cards: true, Folder: "f"}, LabelReadsAsShare, false},
		{Request{Labels: title(501), Manifest: "m"}, LabelUnfitForManifest, false},
		{Request{Names: []string{"a", "b", "\xff"}, Manifest: "m"}, LabelUnfitForManifest, false},

		{Request{Kits: true, Folder: "f"}, NoRecoveryPage, false},
	}
	for i, test := range tests {
		r := test.request
		if r.Scheme == (shamir.Scheme{}) {
			r.Scheme = twoOfThree
		}
		if err := r.Validate(); ReasonOf(err) != test.want || (err == nil) != (test.want == 0) {
			t.Errorf("case %d: got reason %d (%v), want %d", i, ReasonOf(err), err, test.want)
		}
		wantSoFar := test.want
		if test.isGap {
			wantSoFar = 0
		}
		if err := r.ValidateSoFar(); ReasonOf(err) != wantSoFar {
			t.Errorf("case %d, so far: got reason %d (%v), want %d", i, ReasonOf(err), err, wantSoFar)
		}
	}
}

func TestUnshownLabelsAreDropped(t *testing.T) {
	all := Labels{Title: "t", Note: "n", Date: "d"}
	tests := map[Labels]Request{
		{Date: "d"}:             {},
		{Title: "t", Date: "d"}: {Manifest: "m"},
		all:                     {Cards: true},
	}
	for want, r := range tests {
		r.Labels = all
		r.DropUnshownLabels()
		if r.Labels != want {
			t.Errorf("got %+v, want %+v", r.Labels, want)
		}
	}
}
