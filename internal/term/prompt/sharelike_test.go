package prompt

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestMayBeShare(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		rest := make([]byte, 61)
		for i := range rest {
			rest[i] = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"[rng.IntN(32)]
		}
		rest[rng.IntN(61)] = 'o'
		groups := bytes.Join(slices.Collect(slices.Chunk(bytes.ToUpper(rest), 4)), []byte(" "))
		if !MayBeShare(rest) || !MayBeShare(append([]byte("Rest 2: "), groups...)) {
			t.Fatalf("%s passed", rest)
		}
	}
	for _, name := range []string{
		"prd-us-east-2-vault-unseal-key-recovered-2024-03-28-final-v2.txt",
		"VaultUnsealKeys2024RecoveredMarchAtTheLawyers",
		"secret-550e8400-e29b-41d4-a716-446655440000",
		"sum-e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855",
	} {
		if MayBeShare([]byte(name)) {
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
