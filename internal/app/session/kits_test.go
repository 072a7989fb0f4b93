package session_test

import (
	"archive/zip"
	"bytes"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/input/checksums"
	"github.com/sss/sss/shamir"
)

const (
	sumsName  = "KIT-CHECKSUMS.txt"
	shareName = "share-1-Zoë.txt"
	cardName  = "share-1-Zoë.html"
)

type kitFiles map[string][]byte

type kitStates map[string]advice.FileState

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func dealKit(t *testing.T) kitFiles {
	request := handout.Request{
		Scheme: shamir.Scheme{Threshold: 2, Holders: 2, Parts: 2}, Names: []string{"Zoë", "Bob"},
		Folder: "out", Kits: true, RecoveryPage: []byte("<!doctype html><!-- sss recovery page -->\n</html>\n"),
	}
	bundle, err := request.Build(t.Context(), handout.Secret{Text: []byte("correct horse")})
	must(t, err)
	files := kitFiles{}
	for _, f := range bundle.Files {
		if filepath.Base(filepath.Dir(f.Path)) == "share-1-Zoë" {
			files[filepath.Base(f.Path)] = f.Data
		}
	}
	return files
}

func (files kitFiles) write(t *testing.T) string {
	folder := t.TempDir()
	for name, data := range files {
		must(t, os.WriteFile(filepath.Join(folder, name), data, 0o600))
	}
	return folder
}

func (files kitFiles) zip(t *testing.T) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for name, data := range files {
		member, err := w.Create("share-1/" + name)
		must(t, err)
		_, err = io.Copy(member, bytes.NewReader(data))
		must(t, err)
	}
	must(t, w.Close())
	return filepath.Join(kitFiles{"kit.zip": packed.Bytes()}.write(t), "kit.zip")
}

func checkKits(t *testing.T, path string, scope session.KitScope) []advice.KitCheck {
	var s session.Session
	defer s.Close()
	reading, err := s.Read(t.Context(), session.Path(path))
	must(t, err)
	kits, err := reading.CheckKits(t.Context(), scope)
	must(t, err)
	return kits
}

// wantStates requires one kit, with these states for all files that are not intact.
func wantStates(t *testing.T, path string, intact bool, want kitStates) {
	t.Helper()
	kits := checkKits(t, path, session.NamedKits)
	if len(kits) != 1 {
		t.Fatalf("got %d kits", len(kits))
	}
	got := kitStates{}
	for _, f := range kits[0].Files {
		if f.State != advice.FileIntact {
			got[f.Name] = f.State
		}
	}
	if !maps.Equal(got, want) || kits[0].Intact != intact {
		t.Errorf("intact is %v, with %v; want %v", kits[0].Intact, got, want)
	}
}

func TestEachFileOfAKitIsChecked(t *testing.T) {
	t.Parallel()
	kit := dealKit(t)
	wantStates(t, kit.write(t), true, nil)
	for name, data := range kit {
		want := kitStates{}
		if name == sumsName {
			for other := range kit {
				want[other] = advice.FileUnchecked
			}
		}
		files := maps.Clone(kit)
		files[name] = bytes.Clone(data)
		files[name][len(data)/2] ^= 1
		want[name] = advice.FileDamaged
		wantStates(t, files.write(t), false, want)
		wantStates(t, files.zip(t), false, want)

		delete(files, name)
		want[name] = advice.FileMissing
		wantStates(t, files.write(t), false, want)
	}
}

func TestHarmlessChangesToAKit(t *testing.T) {
	t.Parallel()
	files := dealKit(t)
	files[shareName] = []byte(strings.NewReplacer("\n", "\r\n", "ë", "\xeb").Replace(string(files[shareName])))
	files["share-1-Zoe\u0308.html"] = files[cardName]
	delete(files, cardName)
	files["2031.age"] = []byte("newer")
	files[".DS_Store"] = []byte("litter")
	wantStates(t, files.write(t), true, kitStates{shareName: advice.FileResaved, "2031.age": advice.FileUnchecked})
}

func TestKitWithoutChecksums(t *testing.T) {
	t.Parallel()
	files := dealKit(t)
	delete(files, sumsName)
	files["READ-ME.txt"] = []byte("ONE SHARE OF A SECRET, FOR HOLDER 1\r\n")
	files["will.age"] = []byte("locked")
	want := kitStates{}
	for name := range files {
		want[name] = advice.FileUnchecked
	}
	wantStates(t, files.write(t), true, want)

	files[cardName] = files[cardName][:100]
	files["recover.html"] = files["recover.html"][:45]
	want[cardName] = advice.FileDamaged
	want["recover.html"] = advice.FileDamaged
	wantStates(t, files.write(t), false, want)
}

func TestNothingLeadsOutOfAKit(t *testing.T) {
	t.Parallel()
	outside := filepath.Join(kitFiles{"private": []byte("abc")}.write(t), "private")
	sum, err := checksums.Of(strings.NewReader("abc"))
	must(t, err)
	sums := checksums.Format([]checksums.Entry{{Name: `..\private`, Sum: sum}, {Name: "link", Sum: sum}})
	folder := kitFiles{sumsName: sums}.write(t)
	if err := os.Symlink(outside, filepath.Join(folder, "link")); err != nil {
		t.Skip(err)
	}
	if _, err := os.Readlink(filepath.Join(folder, "link")); err != nil {
		t.Skip(err)
	}
	wantStates(t, folder, false, kitStates{`..\private`: advice.FileMissing, "link": advice.FileUnreadable})
}

func TestWhichKitsAreChecked(t *testing.T) {
	t.Parallel()
	kit := dealKit(t)
	share := filepath.Join(kit.write(t), shareName)
	if len(checkKits(t, share, session.NamedKits)) != 0 || len(checkKits(t, share, session.SurroundingKits)) != 1 {
		t.Error("the scope does not decide whether the kit around a file is checked")
	}
	loose := kitFiles{shareName: kit[shareName], "recover.html": kit["recover.html"], "READ-ME.txt": []byte("mine")}
	if kits := checkKits(t, loose.write(t), session.NamedKits); len(kits) != 0 {
		t.Errorf("a folder of shares is taken for a kit: %v", kits)
	}
}
