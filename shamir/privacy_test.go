package shamir_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"strings"
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

// That k−1 shares say nothing about the payload is checked by rank, in package
// tracerepair. It is left to check that the dealer draws f uniformly.
func TestPolynomialsAreUniform(t *testing.T) {
	secret := make([]byte, 4*stripe)
	for name, shares := range map[string]shamir.Shares{
		"in memory": must(shamir.Split(secret, 3, 5)),
		"streamed":  open(splitFiles(scheme(3, 5, 2), secret)...),
	} {
		// Given f(0), the four parts of any two holders determine the coefficients
		// of x and x², one to one. So those are uniform, zero included, if every
		// combination of the parts is; here are the sums, for holders 4 and 5.
		rows := append(partsOf(shares[3]), partsOf(shares[4])...)
		for combination := 1; combination < 1<<len(rows); combination++ {
			var counts [256]float64
			for c := range rows[0] {
				var sum byte
				for j, row := range rows {
					sum ^= row[c] * byte(combination>>j&1)
				}
				counts[sum]++
			}
			var chi2 float64
			for _, n := range counts {
				mean := float64(len(rows[0])) / 256
				chi2 += (n - mean) * (n - mean) / mean
			}
			// The mean is 255; one missing value would add 256. A true dealer
			// fails this less than once in 10¹² runs.
			if chi2 > 470 || counts[0] == 0 {
				t.Errorf("%s, combination %04b: χ² = %.0f, with %.0f zeros", name, combination, chi2, counts[0])
			}
		}
		if first := partsOf(shares[0])[0]; bytes.Equal(first[100:132], first[stripe+100:stripe+132]) {
			t.Errorf("%s: two stripes have the same randomness", name)
		}
	}
}

func TestSplitsDiffer(t *testing.T) {
	a, b := must(shamir.Split([]byte("pin"), 2, 2)), must(shamir.Split([]byte("pin"), 2, 2))
	salt := func(s shamir.Shares) []byte {
		return payloadOf(s)[:16]
	}
	if a[0].Set() == b[0].Set() || bytes.Equal(salt(a), salt(b)) || bytes.Equal(partsOf(a[0])[0], partsOf(b[0])[0]) {
		t.Error("two splits have something in common")
	}
}

func TestNothingPrintedRevealsAShare(t *testing.T) {
	secret, shares := sample(scheme(2, 4, 2), 1, 32)
	trace, rest := halves(shares[3])
	files := []string{line(shares[0]), line(shares[1]), line(lie(cheaters.BitFlip, shares, 2)[2]), trace[:90], rest, line(shares[0])[:150], string(secret)}
	c := collectFiles(files...)
	recovered, report, _ := c.Recover(t.Context())
	found, skipped := c.Contributions()
	_, failure := collectFiles(files[1:5]...).Verify(t.Context())
	_, misplaced := shamir.ParseFingerprint(files[0])
	type holder struct {
		share  shamir.Share
		secret *shamir.Secret
		c      shamir.Collector
	}

	var out bytes.Buffer
	out.Write(must(json.Marshal(report)))
	for _, v := range []any{shares[0], &shares[0], shares, holder{shares[0], recovered, *c}, c, *c, recovered, *recovered, report, skipped,
		failure, misplaced, found, must(shamir.Parse("", []byte(rest))), new(shamir.Share).UnmarshalText([]byte(trace[:90]))} {
		for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%x", "%d", "%q"} {
			fmt.Fprintf(&out, verb, v)
		}
		slog.New(slog.NewTextHandler(&out, nil)).Info("", "v", v)
	}
	for _, v := range []any{shares[0], shares, found[0], recovered, c} {
		slog.New(slog.NewJSONHandler(&out, nil)).Info("", "v", v)
	}

	telltales := []string{string(secret[:8]), fmt.Sprintf("%x", secret[:8]), rest[10:20], trace[50:60], files[0][50:60]}
	for _, s := range shares {
		raw := must(io.ReadAll(s.Part(0)))[:6]
		telltales = append(telltales, string(raw), fmt.Sprintf("%x", raw), strings.Trim(fmt.Sprint(raw), "[]"), fmt.Sprintf("%#v", raw)[7:30])
	}
	var values []byte
	for _, char := range rest[10:20] {
		values = append(values, byte(strings.IndexRune(alphabet, char)))
	}
	for _, telltale := range append(telltales, strings.Trim(fmt.Sprint(values), "[]")) {
		if i := strings.Index(out.String(), telltale); i >= 0 {
			t.Errorf("revealed after %q", out.String()[max(0, i-150):i])
		}
	}
}

func TestClearOverwrites(t *testing.T) {
	_, shares := sample(scheme(2, 2, 2), 1, 32)
	held := shamir.Memory(shares[0])
	if shares[0].Trace().Clear(); shares[0].IsZero() {
		t.Error("clearing a trace lost its share")
	}
	shares[0].Clear()
	if len(held) != 2 || !bytes.Equal(bytes.Join(held, nil), make([]byte, 66)) || !shares[0].IsZero() {
		t.Error("the share's memory is not zero")
	}
}
