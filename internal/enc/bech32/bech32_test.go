package bech32

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func valuesOf(s string) (values []byte) {
	for _, c := range []byte(s) {
		values = append(values, Value(c))
	}
	return values
}

func TestVectorsOfBIP350(t *testing.T) {
	for text, valid := range map[string]bool{
		"A1LQFN3A": true,
		"abcdef1l7aum6echk45nj3s0wdvt2fg8x9yrzpqzd3ryx":                true,
		"split1checkupstagehandshakeupstreamerranterredcaperredlc445v": true,
		"?1v759aa": true,
		"bc1p0xlxvlhemja6c4dqv22uapctqupfhlxm9h8z3k2e72q4k9hcz7vqzk5jj0": true,
		"a12uel5l": false, // Bech32, not Bech32m
		"m1vuxwez": false,
	} {
		cut := strings.LastIndexByte(text, '1')
		start, values := Start(strings.ToLower(text[:cut])), valuesOf(text[cut+1:])
		data := slices.Clone(values[:len(values)-ChecksumLen])
		if start.After(values) == Valid != valid || bytes.Equal(start.After(data).AppendChecksum(data), values) != valid {
			t.Errorf("%s: want valid = %v", text, valid)
		}
	}
}

func TestAlphabet(t *testing.T) {
	for v, c := range []byte(alphabet) {
		if Char(byte(v)) != c || Value(c) != byte(v) || Value(bytes.ToUpper([]byte{c})[0]) != byte(v) {
			t.Errorf("%c is not %d", c, v)
		}
	}
	if !bytes.Equal(valuesOf("oOiI1bB"), valuesOf("00lll66")) {
		t.Error("look-alikes")
	}
	for c := range 256 {
		if Within(byte(c), 'a', 'z') == 1 != (c >= 'a' && c <= 'z') {
			t.Errorf("Within(%d)", c)
		}
	}
}

func TestPack(t *testing.T) {
	if got := Pack([]byte{0xff}, []byte{0x01}); !bytes.Equal(got, []byte{31, 28, 0, 16}) {
		t.Errorf("got %v", got)
	}
	for n := range 12 {
		data := bytes.Repeat([]byte{0xa7}, n)
		values := Pack(data)
		if got, ok := Unpack(values); !ok || !bytes.Equal(got, data) || len(values) != Len(n) {
			t.Errorf("%d bytes do not come back", n)
		}
		if n%5 != 0 {
			values[len(values)-1] |= 1
			if _, ok := Unpack(values); ok {
				t.Errorf("%d bytes: padding with a set bit passed", n)
			}
		}
	}
}

func TestMendAndFill(t *testing.T) {
	rng, start := rand.New(rand.NewPCG(1, 2)), Start("sss")
	for range 200 {
		data := make([]byte, 10+rng.IntN(MaxMend-20))
		for i := range data {
			data[i] = byte(i+rng.IntN(15))%16*2 + byte(i%2) // no two neighbours are equal
		}
		good := start.After(data).AppendChecksum(data)
		i := rng.IntN(len(data) - 1)
		for slip, typed := range map[Slip][]byte{
			Wrong:   slices.Concat(good[:i], []byte{good[i] ^ 5}, good[i+1:]),
			Missing: slices.Concat(good[:i], good[i+1:]),
			Extra:   slices.Concat(good[:i], []byte{good[i] ^ 2}, good[i:]),
			Swapped: slices.Concat(good[:i], []byte{good[i+1], good[i]}, good[i+2:]),
		} {
			found := false
			for edit, fixed := range Mend(start, typed) {
				found = found || edit == Edit{slip, i} && bytes.Equal(fixed, good)
			}
			if !found {
				t.Fatalf("slip %d at %d of %d was not mended", slip, i, len(good))
			}
		}

		typed := slices.Clone(good)
		typed[i] ^= 4
		if Fill(start, typed, []Doubt{{i, 1}, {i + 1, 4}}) || !Fill(start, typed, []Doubt{{i, 1}, {i, 4}, {i + 1, 4}}) || !bytes.Equal(typed, good) {
			t.Fatalf("filling at %d of %d", i, len(good))
		}
	}
}
