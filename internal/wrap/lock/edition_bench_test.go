package lock

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"
)

// BenchmarkEdition is for profiling. The module bench compares whole processes with age.
func BenchmarkEdition(b *testing.B) {
	const size = 256 << 20
	secret, key := newRenewableSet(b)
	contents, file := editionOf(b, key, size)
	input, output := filepath.Join(b.TempDir(), "input"), filepath.Join(b.TempDir(), "output")
	if err := os.WriteFile(input, contents, 0o600); err != nil {
		b.Fatal(err)
	}
	folder, err := ListFolder(b.Context(), input)
	if err != nil {
		b.Fatal(err)
	}
	edition, err := Open(b.Context(), io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), secret)
	if err != nil {
		b.Fatal(err)
	}

	run := func(name string, write func(io.Writer) error) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				out, err := os.Create(output)
				if err == nil {
					err = write(out)
				}
				if err != nil {
					b.Fatal(err)
				}
				out.Close()
			}
		})
	}
	run("lock", func(out io.Writer) error {
		return key.Lock(b.Context(), out, func(w io.Writer) error { return folder.Zip(b.Context(), w) })
	})
	run("open", func(out io.Writer) error { return edition.Draft(b.Context(), out) })
}
