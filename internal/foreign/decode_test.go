package foreign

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

	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/shamir"
)

func TestGFShareConvertIsAnIsomorphism(t *testing.T) {
	image := make([]byte, 256+3) // whole words, and a tail
	for i := range image {
		image[i] = byte(i)
	}
	gfshare{}.convert(image)
	for a := range 256 {
		for b := range 256 {
			product := 0
			for bit := 7; bit >= 0; bit-- {
				product = product<<1 ^ product>>7*0x11D ^ b>>bit&1*a
			}
			if image[product] != gf256.Mul(image[a], image[b]) || image[a^b] != image[a]^image[b] {
				t.Fatalf("not at %#x and %#x", a, b)
			}
		}
		if image[image[a]] != byte(a) || a < 3 && image[256+a] != image[a] {
			t.Fatalf("%#x does not come back", a)
		}
	}
}

func given(k int) Threshold { return Threshold{k, Given} }

func recoverAll(t *testing.T, p *Input, k Threshold) ([]byte, *Report) {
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

func verdicts(r *Report) (letters string) {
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
		fromKeys, fromFiles := &Input{Tool: vault{}}, &Input{Tool: gfshare{}}
		for i := range 7 {
			if subset>>i&1 == 1 {
				fromKeys.AddText(t.Context(), "key", strings.NewReader(keys[i]))
				fromFiles.AddPath(t.Context(), files[i])
			}
		}
		want := []Certainty{None, None, None, Unchecked, Checked}[min(4, bits.OnesCount(subset))]
		for _, p := range []*Input{fromKeys, fromFiles} {
			secret, report := recoverAll(t, p, given(3))
			if report.Certainty != want || want != None && !bytes.Equal(secret, readFile(t, "testdata/"+report.From+"/secret")) {
				t.Errorf("%s, subset %07b: %q, %+v", report.From, subset, secret, report)
			}
			p.Close()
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

func inputOf(keys ...[]byte) *Input {
	p := &Input{Tool: vault{}}
	for i, key := range keys {
		n := len(key) - 1
		p.add(share{Finding: Finding{Source: fmt.Sprint(i), X: key[n]}, y: bytes.NewReader(key[:n]), size: int64(n)})
	}
	return p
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
			report.Recovered && !within && countPoints(sharesOf(keys)) == d:
			t.Fatalf("%d-of-%d, want %s: %s %+v", k, d, want, verdicts(report), report)
		}
	}
}

func sharesOf(keys [][]byte) (shares []*share) {
	for _, s := range inputOf(keys...).shares {
		shares = append(shares, &s)
	}
	return shares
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
		certainty Certainty
	}{
		{"duplicates are no evidence", 3, [][]byte{a, b, c, a, a}, "???==", Unchecked},
		{"nor do they make up the number", 3, [][]byte{a, b, a}, "??=", None},
		{"nor do they outvote", 3, [][]byte{a, b, c, d, spoil(e, 0), spoil(e, 0)}, "....W=", Corrected},
		{"one x twice, in k+1", 3, [][]byte{a, b, c, spoil(c, 0)}, "????", None},
		{"one x twice, in k+2", 3, [][]byte{spoil(a, 0), a, b, c, d}, "W....", Corrected},
		{"one x twice, both false", 3, [][]byte{a, b, c, spoil(d, 0), spoil(d, 1)}, "?????", None},
		{"contested keys still expose a low threshold", 2, [][]byte{a, b, c, spoil(c, 0)}, "????", None},
		{"x = 0 is refused, even if true", 3, [][]byte{zero, a, b}, "W??", None},
		{"x = 0 costs only itself", 3, [][]byte{spoil(zero, 0), a, b, c, d}, "W....", Checked},
		{"other lengths", 3, [][]byte{a[1:], b, c, d, e, append([]byte{1}, a...)}, "D....F", Checked},
		{"two sets", 3, slices.Concat(keys[:5], short), "????????", None},
		{"a second set, outvoted", 3, slices.Concat(keys[:6], short), "......DDD", Corrected},
		{"a second set and a liar", 3, slices.Concat(keys[:6], [][]byte{spoil(keys[6], 0), spoil(a, 0)}, short), "????????DDD", None},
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
				got, report := recoverAll(t, inputOf(keys...), Threshold{k, Assumed})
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
	const size = 2*stripeSize + 77
	secret, keys := deal(1, 2, 7, size)
	p := inputOf(spoil(keys[0], stripeSize), keys[1], spoil(keys[2], size-1), keys[3], keys[4], keys[5], keys[6], keys[6])
	p.shares[1].y = failsFrom{p.shares[1].y, size / 3}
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
	keys[1][stripeSize+5] ^= 1
	var out bytes.Buffer
	if err := checked.Stream(t.Context(), &out); !errors.Is(err, shamir.ErrChanged) || !bytes.Equal(out.Bytes(), secret[:stripeSize]) {
		t.Errorf("after a change: %d bytes, %v", out.Len(), err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	p.Progress = func(shamir.Progress) { cancel() }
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
	p := &Input{Tool: vault{}}
	p.AddText(t.Context(), "all", strings.NewReader(text.String()))
	if got, report := recoverAll(t, p, given(101)); !bytes.Equal(got, secret) || strings.Count(verdicts(report), "W") != 77 {
		t.Error(verdicts(report))
	}
	for _, tooMuch := range []string{strings.Repeat(text.String(), 17), strings.Repeat(" ", maxTextSize+1)} {
		err := p.AddText(t.Context(), "more", strings.NewReader(tooMuch))
		got, report := recoverAll(t, p, given(101))
		if last := report.Contributions[len(report.Contributions)-1]; err != nil || !bytes.Equal(got, secret) || !strings.Contains(last.Detail, "the limit") {
			t.Errorf("past a limit: %v, %+v", err, last)
		}
	}
	p.shares = make([]share, p.Tool.Info().maxShares)
	if err := p.AddText(t.Context(), "more", strings.NewReader(text.String())); err == nil {
		t.Error("a full input took more")
	}
}

func FuzzVault(f *testing.F) {
	paths, _ := filepath.Glob("testdata/vault/*")
	for _, path := range paths {
		f.Add(readFile(f, path), byte(1))
	}
	f.Add([]byte("0101\n0202\n0303\n0403\n0500\n060606"), byte(0))
	f.Fuzz(func(t *testing.T, text []byte, k byte) {
		p := &Input{Tool: vault{}}
		defer p.Close()
		if p.AddText(t.Context(), "fuzz", bytes.NewReader(text)) != nil {
			return
		}
		secret, r := recoverAll(t, p, given(2+int(k%4)))
		letters := verdicts(r)
		if len(letters) != len(r.Contributions) || int64(len(secret)) != r.Size ||
			r.Recovered && (r.Agreeing < r.K || r.Agreeing != strings.Count(letters, ".")+strings.Count(letters, "?")) {
			t.Errorf("%+v", r)
		}
	})
}

func FuzzParseName(f *testing.F) {
	for _, seed := range []string{"a.001", "dir/a.tar.255", "a.000", "a.256", "a.1", "a.+01", "a.0x1", ".007", "a.001/"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, path string) {
		stem, x, ok := parseName(path)
		want := false
		for n := range 256 {
			want = want || strings.HasSuffix(path, fmt.Sprintf(".%03d", n))
		}
		if ok != want || ok && !strings.HasSuffix(path, fmt.Sprintf("%s.%03d", stem, x)) {
			t.Errorf("%q, %d, %v", stem, x, ok)
		}
	})
}

func BenchmarkGFShare(b *testing.B) {
	const size = 16 << 20
	_, keys := deal(1, 3, 5, size)
	for _, key := range keys {
		gfshare{}.convert(key)
	}
	p := inputOf(keys...)
	p.Tool = gfshare{}
	b.SetBytes(size)
	for b.Loop() {
		if _, err := p.Draft(b.Context(), given(3), io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}
