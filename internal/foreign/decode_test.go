package foreign_test

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/foreign"
	"github.com/sss/sss/internal/foreign/gfshare"
	"github.com/sss/sss/internal/foreign/vault"
	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/shamir"
)

func given(k int) foreign.Threshold { return foreign.Threshold{K: k, Origin: foreign.Given} }

func recoverAll(t *testing.T, p foreign.Combiner, k foreign.Threshold) ([]byte, *foreign.Report) {
	t.Helper()
	var out bytes.Buffer
	secret, report, err := p.Recover(t.Context(), k)
	if (err == nil) != report.Recovered {
		t.Fatalf("error %v, with %+v", err, report)
	} else if err != nil {
		return nil, report
	} else if err := secret.Stream(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), report
}

func verdicts(r *foreign.Report) (letters string) {
	for _, f := range r.Contributions {
		letters += map[shamir.Verdict]string{
			shamir.Good: ".", shamir.Wrong: "W", shamir.Damaged: "D", shamir.Foreign: "F", shamir.Duplicate: "=", shamir.Unchecked: "?",
		}[f.Verdict]
	}
	return letters
}

func readFile(t testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestEverySubsetOfRealShares(t *testing.T) {
	keys := strings.Fields(string(readFile(t, "testdata/vault/base64.txt")))
	files, _ := filepath.Glob("testdata/gfshare/secret.*")
	for subset := range uint(1 << 7) {
		var texts, paths []file
		for i := range 7 {
			if subset>>i&1 == 1 {
				texts = append(texts, text("key", keys[i]))
				paths = append(paths, file{name: files[i]})
			}
		}
		want := []foreign.Certainty{foreign.None, foreign.None, foreign.None, foreign.Unchecked, foreign.Checked}[min(4, bits.OnesCount(subset))]
		for _, p := range []foreign.Combiner{read(t, vault.Tool{}, texts...), read(t, gfshare.Tool{}, paths...)} {
			secret, report := recoverAll(t, p, given(3))
			if report.Certainty != want || want != foreign.None && !bytes.Equal(secret, readFile(t, "testdata/"+report.From+"/secret")) {
				t.Errorf("%s, subset %07b: %q, %+v", report.From, subset, secret, report)
			}
		}
	}
}

// deal returns a seeded secret, and its keys in Vault's form.
func deal(seed byte, k, n, size int) (secret []byte, keys [][]byte) {
	source := rand.NewChaCha8([32]byte{seed})
	base, xs := rs.Rows(k, size), make([]byte, k)
	for i := range base {
		source.Read(base[i])
		xs[i] = byte(i)
	}
	for _, x := range rand.New(source).Perm(255)[:n] {
		key := make([]byte, size+1)
		key[size] = byte(x + 1)
		rs.Evaluate([][]byte{key[:size]}, key[size:], xs, base)
		keys = append(keys, key)
	}
	return base[0], keys
}

func spoil(key []byte, at int) []byte {
	key = bytes.Clone(key)
	key[at] ^= 0x5A
	return key
}

func TestCorrectsUpToTheRadiusAndNoFurther(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for seed := range byte(250) {
		k := 2 + rng.IntN(5)
		d := k + 1 + rng.IntN(9)
		secret, keys := deal(seed, k, d, 32)
		liars, want := rng.IntN((d-k)/2+2), bytes.Repeat([]byte("."), d)
		order := rng.Perm(d)
		for n, i := range order[:liars] {
			keys[i], want[i] = spoil(keys[i], n), 'W'
			if rng.IntN(3) == 0 {
				keys[i][32] = keys[order[rng.IntN(d)]][32] // claim another's x
			}
		}
		got, report := recoverAll(t, inputOf(keys...), given(k))
		switch within := liars <= (d-k)/2; {
		case report.Recovered && (!bytes.Equal(got, secret) || verdicts(report) != string(want) || report.Spare != d-liars-k),
			!report.Recovered && (within || verdicts(report) != strings.Repeat("?", d)),
			report.Recovered && !within && countPoints(keys) == d:
			t.Fatalf("%d-of-%d, want %s: %s %+v", k, d, want, verdicts(report), report)
		}
	}
}

func TestOddShares(t *testing.T) {
	secret, keys := deal(1, 3, 7, 32)
	a, b, c, d, e := keys[0], keys[1], keys[2], keys[3], keys[4]
	_, short := deal(2, 3, 3, 16)
	zero := append(bytes.Clone(secret), 0)
	for _, test := range []struct {
		name      string
		k         int
		keys      [][]byte
		verdicts  string
		certainty foreign.Certainty
	}{
		{"duplicates are no evidence", 3, [][]byte{a, b, c, a, a}, "???==", foreign.Unchecked},
		{"nor do they make up the number", 3, [][]byte{a, b, a}, "??=", foreign.None},
		{"nor do they outvote", 3, [][]byte{a, b, c, d, spoil(e, 0), spoil(e, 0)}, "....W=", foreign.Corrected},
		{"one x twice, in k+1", 3, [][]byte{a, b, c, spoil(c, 0)}, "????", foreign.None},
		{"one x twice, in k+2", 3, [][]byte{spoil(a, 0), a, b, c, d}, "W....", foreign.Corrected},
		{"one x twice, both false", 3, [][]byte{a, b, c, spoil(d, 0), spoil(d, 1)}, "?????", foreign.None},
		{"contested keys still expose a low threshold", 2, [][]byte{a, b, c, spoil(c, 0)}, "????", foreign.None},
		{"x = 0 is refused, even if true", 3, [][]byte{zero, a, b}, "W??", foreign.None},
		{"x = 0 costs only itself", 3, [][]byte{spoil(zero, 0), a, b, c, d}, "W....", foreign.Checked},
		{"other lengths", 3, [][]byte{a[1:], b, c, d, e, append([]byte{1}, a...)}, "D....F", foreign.Checked},
		{"two sets", 3, slices.Concat(keys[:5], short), "????????", foreign.None},
		{"a second set, outvoted", 3, slices.Concat(keys[:6], short), "......DDD", foreign.Corrected},
		{"a second set and a liar", 3, slices.Concat(keys[:6], [][]byte{spoil(keys[6], 0), spoil(a, 0)}, short), "????????DDD", foreign.None},
	} {
		got, report := recoverAll(t, inputOf(test.keys...), given(test.k))
		if verdicts(report) != test.verdicts || report.Certainty != test.certainty || report.Recovered && !bytes.Equal(got, secret) {
			t.Errorf("%s: %s, %s", test.name, verdicts(report), report.Certainty)
		}
	}
}

// Two colluders among five can frame an honest holder. Nothing can show that, so the
// report must allow for it.
func TestAssuranceAllowsForColluders(t *testing.T) {
	secret, keys := deal(1, 3, 5, 32)
	for _, liar := range keys[3:] {
		liar[0] ^= gf256.Mul(liar[32]^keys[0][32], liar[32]^keys[1][32])
	}
	got, report := recoverAll(t, inputOf(keys...), given(3))
	if bytes.Equal(got, secret) || verdicts(report) != "..W.." || report.Spare != 1 || !strings.Contains(report.Assurance, "unless at least 2 of the 4") {
		t.Errorf("%+v", report)
	}
}

func TestWrongThreshold(t *testing.T) {
	for _, size := range []int{1, 32} {
		for seed := range byte(255) {
			secret, keys := deal(seed, 4, 4+int(seed%4), size)
			for k := 2; k <= len(keys); k++ {
				got, report := recoverAll(t, inputOf(keys...), foreign.Threshold{K: k, Origin: foreign.Assumed})
				if report.Recovered && !bytes.Equal(got, secret) || !report.Recovered && k >= 4 {
					t.Fatalf("size %d, seed %d, k = %d: %+v", size, seed, k, report)
				}
				if hinted := size == 32 && k != 4 && len(keys) > 4; hinted != (report.Fits == 4) || !hinted && report.Fits != 0 {
					t.Fatalf("size %d, seed %d, k = %d: the hint is %d", size, seed, k, report.Fits)
				}
			}
		}
	}
}

type failsFrom struct {
	io.ReaderAt
	at int64
}

func (f failsFrom) ReadAt(p []byte, at int64) (int, error) {
	if at+int64(len(p)) > f.at {
		return 0, errors.New("bad sector")
	}
	return f.ReaderAt.ReadAt(p, at)
}

func TestLongShares(t *testing.T) {
	const size = 2*foreign.StripeSize + 77
	secret, keys := deal(1, 2, 7, size)
	found := inPlace(spoil(keys[0], foreign.StripeSize), keys[1], spoil(keys[2], size-1), keys[3], keys[4], keys[5], keys[6], keys[6])
	found.Shares[1].InPlace = io.NewSectionReader(failsFrom{found.Shares[1].InPlace, size / 3}, 0, size)
	p := combinerOf(vault.Tool{}, found)
	var draft bytes.Buffer
	if report, err := p.Draft(t.Context(), given(2), &draft); err != nil || verdicts(report) != "WDW....=" || !bytes.Equal(draft.Bytes(), secret) {
		t.Fatal(verdicts(report), err)
	}

	// The radius is for the whole file, not for each part of it.
	if _, report := recoverAll(t, inputOf(spoil(keys[0], 0), spoil(keys[1], size-1), keys[2], keys[3], keys[4]), given(2)); report.Recovered {
		t.Error("two of five were corrected at a threshold of 2")
	}

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	checked, _, err := inputOf(keys...).Recover(t.Context(), given(2))
	if runtime.ReadMemStats(&after); err != nil || after.TotalAlloc-before.TotalAlloc > 2*size {
		t.Fatalf("%v, after allocating %d bytes", err, after.TotalAlloc-before.TotalAlloc)
	}
	keys[1][foreign.StripeSize+5] ^= 1
	var out bytes.Buffer
	if err := checked.Stream(t.Context(), &out); !errors.Is(err, shamir.ErrChanged) || !bytes.Equal(out.Bytes(), secret[:foreign.StripeSize]) {
		t.Errorf("after a change: %d bytes, %v", out.Len(), err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p, _ = vault.Tool{}.NewCombiner(found, func(shamir.Progress) { cancel() })
	if _, err := p.Verify(ctx, given(2)); err != context.Canceled {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestLimits(t *testing.T) {
	secret, keys := deal(1, 101, 255, 32)
	var text strings.Builder
	for i, key := range keys {
		if i < 77 {
			key = spoil(key, i%32)
		}
		fmt.Fprintln(&text, hex.EncodeToString(key))
	}
	all := file{"all", []byte(text.String())}
	got, report := recoverAll(t, read(t, vault.Tool{}, all), given(101))
	if !bytes.Equal(got, secret) || strings.Count(verdicts(report), "W") != 77 {
		t.Error(verdicts(report))
	}
	for _, tooMuch := range [][]byte{bytes.Repeat(all.data, 17), bytes.Repeat([]byte(" "), vault.MaxTextSize+1)} {
		got, report := recoverAll(t, read(t, vault.Tool{}, all, file{"more", tooMuch}), given(101))
		if rest := report.Contributions[255:]; !bytes.Equal(got, secret) || len(rest) != 1 || rest[0].Unread == nil {
			t.Errorf("past a limit: %+v", rest)
		}
	}
	tooMany := intake.Recognised{Shares: make([]intake.OtherShare, vault.Tool{}.Info().MaxShares+1)}
	if _, err := (vault.Tool{}).NewCombiner(tooMany, nil); err == nil {
		t.Error("too many keys were taken")
	}
}

func FuzzVault(f *testing.F) {
	paths, _ := filepath.Glob("testdata/vault/*")
	for _, path := range paths {
		f.Add(readFile(f, path), byte(1))
	}
	f.Add([]byte("0101\n0202\n0303\n0403\n0500\n060606"), byte(0))
	f.Fuzz(func(t *testing.T, text []byte, k byte) {
		p := read(t, vault.Tool{}, file{"fuzz", append([]byte{}, text...)})
		secret, r := recoverAll(t, p, given(2+int(k%4)))
		letters := verdicts(r)
		if len(letters) != len(r.Contributions) || int64(len(secret)) != r.Size ||
			r.Recovered && (r.Agreeing < r.K || r.Agreeing != strings.Count(letters, ".")+strings.Count(letters, "?")) {
			t.Errorf("%+v", r)
		}
	})
}

func BenchmarkGFShare(b *testing.B) {
	const size = 16 << 20
	_, keys := deal(1, 3, 5, size)
	for _, key := range keys {
		toGFShare(key)
	}
	p := filesOf(keys...)
	b.SetBytes(size)
	for b.Loop() {
		if _, err := p.Draft(b.Context(), given(3), io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}
