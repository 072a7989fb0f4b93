package foreign_test

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/sss/sss/internal/foreign"
	"github.com/sss/sss/internal/foreign/gfshare"
	"github.com/sss/sss/internal/foreign/vault"
	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/internal/search/find"
)

// A file is handed in by its bytes, or by its name alone if it has none.
type file struct {
	name string
	data []byte
}

func text(name, contents string) file { return file{name, []byte(contents)} }

// recognise brings files in as a session does.
func recognise(t *testing.T, tool foreign.Tool, files ...file) intake.Recognised {
	t.Helper()
	in := new(intake.Intake)
	t.Cleanup(in.Close)
	batch := in.NewOtherBatch(tool)
	for _, f := range files {
		if f.data != nil {
			batch.AddBytes(f.name, f.data)
		} else if err := batch.AddPath(t.Context(), f.name); err != nil {
			t.Fatal(err)
		}
	}
	found, err := batch.Read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func read(t *testing.T, tool foreign.Tool, files ...file) foreign.Combiner {
	t.Helper()
	return combinerOf(tool, recognise(t, tool, files...))
}

func combinerOf(tool foreign.Tool, found intake.Recognised) foreign.Combiner {
	c, err := tool.NewCombiner(found, nil)
	if err != nil {
		panic(err)
	}
	return c
}

// inPlace returns keys, which end with their x, as if each were a file.
func inPlace(keys ...[]byte) (found intake.Recognised) {
	for i, key := range keys {
		n := len(key) - 1
		found.Shares = append(found.Shares, intake.OtherShare{
			Source:  find.Source{Name: fmt.Sprint(i)},
			Number:  int(key[n]),
			InPlace: io.NewSectionReader(bytes.NewReader(key), 0, int64(n)),
		})
	}
	return found
}

func inputOf(keys ...[]byte) foreign.Combiner { return combinerOf(vault.Tool{}, inPlace(keys...)) }

func filesOf(keys ...[]byte) foreign.Combiner { return combinerOf(gfshare.Tool{}, inPlace(keys...)) }

// toGFShare maps bytes to the field of gfshare, by putting x+1 for x.
func toGFShare(row []byte) {
	for i, b := range row {
		row[i] = 0
		for bit := 7; bit >= 0; bit-- {
			row[i] ^= row[i]<<1 ^ b>>bit&1
		}
	}
}

func countPoints(keys [][]byte) int {
	seen := map[byte]bool{}
	for _, key := range keys {
		seen[key[len(key)-1]] = true
	}
	return len(seen)
}
