package bech32

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCorrectListsTheTruth(t *testing.T) {
	rng, start := rand.New(rand.NewPCG(1, 2)), Start("sss")
	for _, tc := range []struct{ erased, wrong, least, most int }{{0, 0, 1, 1}, {0, 2, 1, 1}, {4, 0, 1, 1}, {2, 1, 1, 2}, {0, 3, 1, 12}, {0, 4, 300, 700}} {
		want := make([]byte, 88)
		for i := range want {
			want[i] = byte(rng.IntN(32))
		}
		want = start.After(want).AppendChecksum(want)
		typed, places := slices.Clone(want), rng.Perm(62)[:tc.erased+tc.wrong]
		for i := range places {
			places[i] += 32
			typed[places[i]] ^= byte(1 + rng.IntN(31))
		}
		all := slices.Collect(CorrectVarTime(start, typed, 32, places[:tc.erased], tc.wrong))
		if !slices.ContainsFunc(all, func(v []byte) bool { return bytes.Equal(v, want) }) || len(all) < tc.least || len(all) > tc.most {
			t.Errorf("%+v: %d strings, perhaps without the true one", tc, len(all))
		}
		for _, v := range all {
			if start.After(v) != Valid || !bytes.Equal(v[:32], want[:32]) {
				t.Fatalf("%+v: a string fails its checksum, or has another start", tc)
			}
		}
	}
}
