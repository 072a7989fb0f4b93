package shamir_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tracerepair"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func scheme(k, n, t int) shamir.Scheme { return shamir.Scheme{Threshold: k, Holders: n, Parts: t} }

func sample(s shamir.Scheme, seed uint64, size int) ([]byte, shamir.Shares) {
	secret, shares, err := s.Sample(seed, size)
	return secret, must(shares, err)
}

func randomBytes(seed uint64, size int) []byte {
	b := make([]byte, size)
	rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(b)
	return b
}

func traces(shares ...shamir.Share) (list shamir.Shares) {
	for _, s := range shares {
		list = append(list, s.Trace())
	}
	return list
}

// lie replaces the shares at the given indices with the strategy's lies.
func lie(strategy cheaters.Strategy, shares shamir.Shares, liars ...int) shamir.Shares {
	var own shamir.Shares
	for _, i := range liars {
		own = append(own, shares[i])
	}
	shares = slices.Clone(shares)
	for n, s := range must(strategy.Forge(seeded(uint64(len(shares))), own)) {
		shares[liars[n]] = s
	}
	return shares
}

func upTo(n int) (indices []int) {
	for i := range n {
		indices = append(indices, i)
	}
	return indices
}

func line(s shamir.Share) string { return string(must(s.MarshalText())) }

// collect gives each share a file of its own.
func collect(shares ...shamir.Share) *shamir.Collector {
	c := new(shamir.Collector)
	for i, s := range shares {
		must(0, c.Add(shamir.Contribution{Source: fmt.Sprint("file", i), Share: s}))
	}
	return c
}

// collectFiles parses each as the file "file0", "file1", ….
func collectFiles[T string | []byte](files ...T) *shamir.Collector {
	c := new(shamir.Collector)
	for i, data := range files {
		must(0, c.Add(must(shamir.Parse(fmt.Sprint("file", i), []byte(data)))...))
	}
	return c
}

func verdicts(r *shamir.Report) string {
	var words []string
	for _, f := range r.Contributions {
		words = append(words, string(f.Verdict))
	}
	return strings.Join(words, " ")
}

// recovers checks that c gives the secret and, unless want is empty, the verdicts.
func recovers(t *testing.T, c *shamir.Collector, secret []byte, want string) *shamir.Report {
	t.Helper()
	s, report, err := c.Recover(t.Context())
	if err != nil {
		t.Fatalf("%v\nverdicts: %s", err, verdicts(report))
	}
	if got, err := s.Bytes(t.Context()); err != nil || !bytes.Equal(got, secret) {
		t.Fatalf("recovered %d bytes that are not the secret's %d; error %v", len(got), len(secret), err)
	}
	if got := verdicts(report); !report.Recovered || want != "" && got != want {
		t.Fatalf("verdicts: %s\nwant:     %s\n%+v", got, want, report.Contributions)
	}
	return report
}

// payloadOf returns all that was shared: the secret with its salt and its end.
func payloadOf(shares shamir.Shares) []byte {
	set := shares[0].Set()
	var holders []byte
	var parts [][]byte
	for _, s := range shares[:set.Threshold] {
		holders, parts = append(holders, byte(s.Holder())), append(parts, partsOf(s)...)
	}
	rows, payload := rs.Rows(set.Parts, int(set.PartSize)), make([]byte, set.Parts*int(set.PartSize))
	must(0, must(tracerepair.NewLine(set.Threshold, set.Parts)).RepairShares(rows, holders, parts))
	gf256.Interleave(payload, rows)
	return payload
}
