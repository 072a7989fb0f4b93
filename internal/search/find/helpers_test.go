package find

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func stream(seed uint64) *rand.ChaCha8 { return rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}) }

func randomBytes(seed uint64, size int) []byte {
	b := make([]byte, size)
	stream(seed).Read(b)
	return b
}

func scheme(k, n, t int) format.Scheme { return format.Scheme{Threshold: k, Holders: n, Parts: t} }

// sample deals a secret of the given size, from the seed alone.
func sample(s format.Scheme, seed uint64, size int) []format.Share {
	coins := stream(seed)
	return must(deal.Split(s, format.Plain, make([]byte, size), func(rows ...[]byte) {
		for _, row := range rows {
			coins.Read(row)
		}
	}))
}

func textOf(s format.Share) string { return string(must(s.Text())) }

func halvesOf(s format.Share) (trace, rest string) {
	trace, rest, _ = strings.Cut(textOf(s), ":")
	return trace, rest
}

func readString(name, text string) ([]Item, error) {
	return Reader{}.Read(name, strings.NewReader(text), int64(len(text)))
}

// joinFiles reads each text as the file "file0", "file1" and so on, and joins what they hold.
func joinFiles(texts ...string) Joined {
	var all []Item
	for i, text := range texts {
		name := fmt.Sprint("file", i)
		for _, item := range must(readString(name, text)) {
			item.File = name
			item.Index = len(all)
			all = append(all, item)
		}
	}
	return Join(all)
}

// readsAs checks that a text holds just these shares, and needs no mending.
func readsAs(t *testing.T, text string, want []format.Share) {
	t.Helper()
	found := joinFiles(text).Items
	if len(found) != len(want) {
		t.Fatalf("found %d items, want %d: %+v\n%s", len(found), len(want), found, text)
	}
	for i, c := range found {
		if c.Err != nil || len(c.Mends) > 0 || textOf(c.Share) != textOf(want[i]) {
			t.Fatalf("item %d is of holder %d, with error %v and mends %v\n%s", i, c.Share.Holder, c.Err, c.Mends, text)
		}
	}
}

// mendsTo checks that what was typed reads as one share, and returns the mends that it took.
func mendsTo(t *testing.T, typed, want string) []Mend {
	t.Helper()
	found := joinFiles(typed + "\n").Items
	if len(found) != 1 || found[0].Err != nil || textOf(found[0].Share) != want {
		t.Errorf("typed %s\nmeant %s\nfound %+v", typed, want, found)
		return nil
	}
	return found[0].Mends
}
