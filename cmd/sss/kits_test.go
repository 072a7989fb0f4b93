package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// BenchmarkKits runs the command on a folder of 25 kits, each with its card.
func BenchmarkKits(b *testing.B) {
	b.Chdir(b.TempDir())
	if err := os.WriteFile("secret", []byte("correct horse"), 0o600); err != nil {
		b.Fatal(err)
	}
	run := func(args ...string) {
		if out, err := exec.Command("sss-with-page", args...).CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, out)
		}
	}
	run("split", "-k", "13", "-n", "25", "--kit", "-o", "kits", "secret")
	if cards, _ := filepath.Glob("kits/*/share-*.html"); len(cards) != 25 {
		b.Fatalf("there are %d cards", len(cards))
	}
	for b.Loop() {
		run("recover", "kits")
	}
}
