package resemble

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAnyPartOfAShareIsNoticed(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		rest := make([]byte, 61)
		for i := range rest {
			rest[i] = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"[rng.IntN(32)]
		}
		rest[rng.IntN(61)] = 'o'
		groups := bytes.Join(slices.Collect(slices.Chunk(bytes.ToUpper(rest), 4)), []byte(" "))
		if !Has(rest, SharePart) || !Has(append([]byte("Rest 2: "), groups...), SharePart) {
			t.Fatalf("%s passed", rest)
		}
	}
	for _, name := range []string{
		"prd-us-east-2-vault-unseal-key-recovered-2024-03-28-final-v2.txt",
		"VaultUnsealKeys2024RecoveredMarchAtTheLawyers",
		"secret-550e8400-e29b-41d4-a716-446655440000",
		"sum-e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855",
	} {
		if Has([]byte(name), SharePart) {
			t.Errorf("%s did not pass", name)
		}
	}
}

func TestUnknown(t *testing.T) {
	dir := t.TempDir()
	os.WriteFile(filepath.Join(dir, "file"), nil, 0o600)
	for path, want := range map[string]string{dir: "", dir + "/file": "", dir + "/new/file": "new/file", "new": "new"} {
		if got := Unknown(path); got != want {
			t.Errorf("%s gave %q", path, got)
		}
	}
}

func TestTheStrongestWantedSignIsFound(t *testing.T) {
	const all = Share | ShareStart | OtherShare | SharePart | ReadableOtherShare | KeyOrSum
	const rest = "q84af0khtkxw554p75ccfe8zdupu989vcj6jfszz0ku2w2lz207wanc00l3hx"
	for _, test := range []struct {
		text         string
		wanted, want Sign
	}{
		{"sss1p" + rest, all, Share},
		{"sss1p" + rest, ShareStart | SharePart, ShareStart},
		{"SSS1P " + rest[:12], all, ShareStart},
		{"sss1p" + rest[:11], all, 0},
		{rest, all, SharePart},
		{rest, Share | ShareStart, 0},
		{strings.Repeat("0f", 32), all, KeyOrSum},
	} {
		if got := Find([]byte(test.text), test.wanted); got != (Likeness{Sign: test.want}) {
			t.Errorf("%s: got %+v, want %d", test.text, got, test.want)
		}
	}
}

func TestAToolAddsItsShape(t *testing.T) {
	known := slices.Clone(shapes)
	t.Cleanup(func() { shapes = known })
	is := func(want string) func([]byte) bool { return func(text []byte) bool { return string(text) == want } }
	description := SSSS.Description()
	Register(Shape{Tool: SSSS, Near: is("near")})
	Register(Shape{Tool: "new", Readable: is("readable"), Ends: func(w *Words) bool { return is("word")(w.Latest) }})

	for text, want := range map[string]Likeness{"near": {OtherShare, SSSS}, "readable": {ReadableOtherShare, "new"}} {
		if got := Find([]byte(text), OtherShare|ReadableOtherShare); got != want {
			t.Errorf("%s: got %+v", text, got)
		}
	}
	for word, want := range map[string]Tool{"word": "new", "3-7f1c9a0b": SSSS, "other": ""} {
		if got, _ := new(Words).Add([]byte(word), false); got != want {
			t.Errorf("%s: got %q", word, got)
		}
	}
	if SSSS.Description() != description {
		t.Error("the known description was lost")
	}
}
