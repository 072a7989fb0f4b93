package foreign_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/foreign/vault"
)

func TestOneSourceDoesNotOutvoteMany(t *testing.T) {
	secret, keys := deal(1, 3, 9, 32)
	_, own := deal(2, 3, 9, 32)
	_, short := deal(3, 3, 7, 31)
	each := func(keys ...[]byte) [][][]byte { return slices.Collect(slices.Chunk(keys, 1)) }
	bad := func(i int) []byte { return spoil(keys[i], i) }
	for _, test := range []struct {
		name     string
		files    [][][]byte
		verdicts string
		warns    bool
	}{
		{"a set of its own", append(each(keys[:4]...), own[:7]), "???????????", false},
		{"against just k", append(each(keys[:3]...), own[:7]), "??????????", false},
		{"of another length", append(each(keys[:4]...), short), "???????????", false},
		{"in two files", append(each(keys[:4]...), own[:4], own[4:]), "?????????????", false},
		{"all in one file", [][][]byte{{keys[0], bad(1), bad(2), bad(3), keys[4], keys[5], keys[6], keys[7], keys[8]}}, ".WWW.....", false},
		{"a file each", each(keys[0], keys[1], bad(2), keys[3], keys[4]), "..W..", false},
		{"a file and one bad key", append(each(bad(0)), keys[1:5]), "W....", true},
		{"a file and two", append(each(bad(0), bad(1)), keys[2:7]), "WW.....", true},
		{"duplicates take sides", append(each(bad(0), bad(1), bad(2), keys[3], keys[4]), keys), "WWW..." + "..==....", false},
	} {
		var files []file
		for i, keys := range test.files {
			var text strings.Builder
			for _, key := range keys {
				fmt.Fprintln(&text, hex.EncodeToString(key))
			}
			files = append(files, file{fmt.Sprint("file", i), []byte(text.String())})
		}
		got, r := recoverAll(t, read(t, vault.Tool{}, files...), given(3))
		if verdicts(r) != test.verdicts || r.Recovered != bytes.Equal(got, secret) || strings.Contains(r.Assurance, "that source") != test.warns {
			t.Errorf("%s: %s, %s", test.name, verdicts(r), r.Assurance)
		}
	}
}

func TestCutAndBlankFiles(t *testing.T) {
	const size = 100_000
	_, keys := deal(1, 3, 5, size)
	for _, key := range keys {
		toGFShare(key)
	}
	type change func(i int, y []byte) []byte
	first := func(n int, f func(y []byte) []byte) change {
		return func(i int, y []byte) []byte {
			if i < n {
				return f(y)
			}
			return y
		}
	}
	for _, test := range []struct {
		name            string
		change          change
		verdicts, error string
	}{
		{"four cut", first(4, func(y []byte) []byte { return y[:70_000] }), "?????", "cut short"},
		{"three cut", first(3, func(y []byte) []byte { return y[:size-1] }), "?????", "cut short"},
		{"one cut", first(1, func(y []byte) []byte { return y[:70_000] }), "D....", ""},
		{"a line end added", first(1, func(y []byte) []byte { return append(y, '\n') }), "F....", ""},
		{"a byte put in", first(1, func(y []byte) []byte { return slices.Insert(y, size-9, '\r') }), "F....", ""},
		{"four blank", first(4, func(y []byte) []byte { return make([]byte, size) }), "?????", "same bytes"},
		{"blank ends", first(5, func(y []byte) []byte { clear(y[size-16:]); return y }), "?????", "same bytes"},
		{"a blank sector", first(5, func(y []byte) []byte { clear(y[70_000:70_512]); return y }), "?????", "same bytes"},
		{"one under five names", first(5, func([]byte) []byte { return keys[0][:size] }), "?????", "same bytes"},
		{"one under two names", first(1, func([]byte) []byte { return keys[1][:size] }), "W....", ""},
	} {
		var files [][]byte
		for i, key := range keys {
			files = append(files, slices.Concat(test.change(i, bytes.Clone(key[:size])), key[size:]))
		}
		p := filesOf(files...)
		r, err := p.Verify(t.Context(), given(3))
		if verdicts(r) != test.verdicts || r.Recovered != (test.error == "") || !strings.Contains(fmt.Sprint(err), test.error) {
			t.Errorf("%s: %s, %v", test.name, verdicts(r), err)
		}
	}
}
