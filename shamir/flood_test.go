package shamir_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sss/sss/shamir"
)

// madeUp returns a whole share of the set with random parts.
func madeUp(rng *rand.ChaCha8, set shamir.Set, holder int) shamir.Share {
	parts := make([]io.ReaderAt, set.Parts)
	for j := range parts {
		part := make([]byte, set.PartSize)
		rng.Read(part)
		parts[j] = bytes.NewReader(part)
	}
	return must(shamir.NewShare(set, holder, parts...))
}

// A flood is so many false contributions, around the true shares of a 3-of-5 set.
type flood func(rng *rand.ChaCha8, truth shamir.Shares, size int) []shamir.Contribution

// eachListed gives each lie a manifest of its own, which lists it and the four lies before it.
func eachListed(lies shamir.Shares) (all []shamir.Contribution) {
	latest := slices.Clone(lies[:5])
	for i, lie := range lies {
		latest[lie.Holder()-1] = lie
		all = append(all, shamir.Contribution{Source: fmt.Sprint("lie", i), Share: lie, Manifest: listing(latest)})
	}
	return all
}

func falseShares(rng *rand.ChaCha8, set shamir.Set, size int) (lies shamir.Shares) {
	for i := range size {
		lies = append(lies, madeUp(rng, set, 1+i%set.Holders))
	}
	return lies
}

func inOneFile(lies shamir.Shares) (all []shamir.Contribution) {
	for i, lie := range lies {
		all = append(all, shamir.Contribution{Source: fmt.Sprint("lies:", i+1), Share: lie})
	}
	return all
}

var floods = map[string]flood{
	"shares": func(rng *rand.ChaCha8, truth shamir.Shares, size int) []shamir.Contribution {
		return inOneFile(falseShares(rng, truth[0].Set(), size))
	},
	"manifests": func(rng *rand.ChaCha8, truth shamir.Shares, size int) []shamir.Contribution {
		return eachListed(falseShares(rng, truth[0].Set(), size))
	},
	"manifests-of-the-same-shares": func(rng *rand.ChaCha8, truth shamir.Shares, size int) []shamir.Contribution {
		lies := falseShares(rng, truth[0].Set(), size)
		all := inOneFile(lies)
		for i := range all {
			all[i].Manifest = listing(append(lies[:4:4], madeUp(rng, truth[0].Set(), 5)))
		}
		return all
	},
	"manifests-of-true-traces": func(rng *rand.ChaCha8, truth shamir.Shares, size int) []shamir.Contribution {
		lies := falseShares(rng, truth[0].Set(), size)
		for i, lie := range lies {
			lies[i] = reassembled(lie.Set(), truth[lie.Holder()-1], lie)
		}
		return eachListed(lies)
	},
	"parameters": func(rng *rand.ChaCha8, truth shamir.Shares, size int) []shamir.Contribution {
		var lies shamir.Shares
		for i := range size {
			set := truth[0].Set()
			set.Threshold, set.Holders = 2, 2+i/2%250
			set.PartSize += int64(i / 500)
			lies = append(lies, madeUp(rng, set, 1+i%2))
		}
		return append(inOneFile(lies), inOneFile(falseShares(rng, truth[0].Set(), 5))...)
	},
}

// flooded returns a collector with no budget. It has the flood, and last of all k true shares,
// one of which carries the true manifest.
func flooded(t testing.TB, f flood, size int) (secret []byte, c *shamir.Collector, truth *shamir.Manifest) {
	secret, shares := sample(scheme(3, 5, 2), 1, 32)
	truth = manifestOf(t, shares)
	c = &shamir.Collector{Budget: -1}
	must(0, c.Add(f(rand.NewChaCha8([32]byte{}), shares, size)...))
	must(0, c.Add(
		shamir.Contribution{Source: "a", Share: shares[0]},
		shamir.Contribution{Source: "b", Share: shares[2]},
		shamir.Contribution{Source: "c", Share: shares[4], Manifest: truth}))
	return secret, c, truth
}

func TestATrueManifestEndsTheSearchInAFlood(t *testing.T) {
	for name, f := range floods {
		secret, c, truth := flooded(t, f, 100)
		for _, c.ExpectManifest = range []*shamir.Manifest{nil, truth} {
			r := recovers(t, c, secret, "")
			good, blamed := r.With(shamir.Good), r.With(shamir.Wrong, shamir.Foreign)
			if len(good) != 3 || good[0].Source != "a" || len(blamed) != len(r.Contributions)-3 || r.DealerFault != "" {
				t.Errorf("%s: %s; fault %q", name, verdicts(r), r.DealerFault)
			}
		}
	}
}

// The rests of a secret of two stripes are sought with the payload decoded once for each stripe.
func TestATrueManifestFindsTheRestsOfTwoStripes(t *testing.T) {
	secret, shares := sample(scheme(3, 5, 2), 1, shamir.MaxTextSecret)
	c := &shamir.Collector{Budget: -1}
	must(0, c.Add(floods["manifests-of-true-traces"](rand.NewChaCha8([32]byte{}), shares, 6)...))
	must(0, c.Add(
		shamir.Contribution{Source: "a", Share: shares[0]},
		shamir.Contribution{Source: "b", Share: shares[3], Manifest: manifestOf(t, shares)}))
	recovers(t, c, secret, "wrong wrong wrong wrong wrong wrong good good")
}

func TestAManifestFindsTheRestsWhenEachStripeTakesOtherTraces(t *testing.T) {
	secret, shares := sample(scheme(3, 5, 2), 1, shamir.MaxTextSecret)
	file := must(shares[0].Trace().MarshalBinary())
	file[len(file)-55] ^= 1 // in the second stripe, before its CRC and the last header
	rotten := shamir.Shares{must(shamir.Parse("rotten", file))[0].Share}
	c := trusting(manifestOf(t, shares), slices.Concat(rotten, movedRests(shares[1:3]), shares[3:])...)
	c.Budget = -1
	recovers(t, c, secret, "damaged wrong wrong good good")
}

// BenchmarkFlood shows that time is linear: ns/lie should be about the same at both sizes.
func BenchmarkFlood(b *testing.B) {
	for name, f := range floods {
		for _, size := range []int{1000, 10000} {
			b.Run(fmt.Sprintf("%s/%d", name, size), func(b *testing.B) {
				_, c, truth := flooded(b, f, size)
				for mode, trusted := range map[string]*shamir.Manifest{"carried": nil, "trusted": truth} {
					b.Run(mode, func(b *testing.B) {
						c.ExpectManifest = trusted
						for b.Loop() {
							must(c.Verify(b.Context()))
						}
						b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(size), "ns/lie")
					})
				}
			})
		}
	}
}

// BenchmarkFloodOfOneHolder is a search that fails, among claims that nearly all have one number.
func BenchmarkFloodOfOneHolder(b *testing.B) {
	_, shares := sample(scheme(2, 5, 2), 1, 32)
	for _, size := range []int{10000, 100000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			rng := rand.NewChaCha8([32]byte{})
			c := collect(shares[0])
			for range size {
				must(0, c.Add(shamir.Contribution{Source: "lies", Share: madeUp(rng, shares[0].Set(), 2)}))
			}
			for b.Loop() {
				if _, err := c.Verify(b.Context()); err == nil {
					b.Fatal("one true share was enough")
				}
			}
		})
	}
}
