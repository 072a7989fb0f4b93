package vaulttext

import (
	"bytes"
	"runtime"
	"testing"
)

func TestManyWordsTakeLittleMemory(t *testing.T) {
	for word, keys := range map[string]int{"a\n": 0, "aa11\n": MaxKeys + 1, "Unseal Key 1:\n": MaxKeys + 1} {
		text := bytes.Repeat([]byte(word), 2<<20/len(word))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		found := Parse(text)
		runtime.ReadMemStats(&after)
		if grown := (after.Sys - before.Sys) >> 20; grown > 40 || len(found.Keys) != keys {
			t.Errorf("%q: %d keys, and %d MiB more memory", word, len(found.Keys), grown)
		}
	}
}

func BenchmarkShortLines(b *testing.B) {
	text := bytes.Repeat([]byte("a\n"), 2<<20)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		Parse(text)
	}
}
