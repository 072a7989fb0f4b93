package deal_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func randomBytes(size int) []byte {
	b := make([]byte, size)
	rand.NewChaCha8([32]byte{}).Read(b)
	return b
}

// coinsFrom returns a source of randomness that reads r.
func coinsFrom(r io.Reader) func(rows ...[]byte) {
	return func(rows ...[]byte) {
		for _, row := range rows {
			must(io.ReadFull(r, row))
		}
	}
}

func partsOf(shares ...format.Share) (parts [][]byte) {
	for _, s := range shares {
		for j := range s.Parts {
			part := make([]byte, s.Set.PartSize)
			must(s.Part(j).ReadAt(part, 0))
			parts = append(parts, part)
		}
	}
	return parts
}

// checkDealing checks that the shares lie on one polynomial, that its payload is the padded secret,
// and that both digests are right. It returns the salt.
func checkDealing(t *testing.T, shares []format.Share, secret []byte) []byte {
	t.Helper()
	set := shares[0].Set
	k, parts := set.Threshold, partsOf(shares...)
	holders := format.Numbers(set.Holders)
	if wrong, err := set.Line().LocateShares(holders, parts); err != nil || len(wrong) > 0 {
		t.Fatalf("shares %v are off the polynomial: %v", wrong, err)
	}
	rows := rs.Rows(set.Parts, int(set.PartSize))
	must(0, set.Line().RepairShares(rows, holders[:k], parts[:k*set.Parts]))
	payload := make([]byte, set.PayloadSize())
	gf256.Interleave(payload, rows)

	digests := format.NewDigester()
	for stripe := range set.Stripes() {
		var drawn [][]byte
		for _, part := range parts[:(k-1)*set.Parts] {
			drawn = append(drawn, part[stripe*format.StripeSize:][:set.Width(stripe)])
		}
		var h format.StripeHashes
		h[format.OfPayload] = sha256.Sum256(payload[set.PayloadOffset(stripe):][:set.Width(stripe)*set.Parts])
		format.HashParts(sha256.New(), &h[format.OfTraces], drawn, set.Parts, 0, 1)
		format.HashParts(sha256.New(), &h[format.OfRests], drawn, set.Parts, 1, set.Parts)
		digests.Add(&h, format.OfPayload, format.OfTraces, format.OfRests)
	}
	salt := payload[:format.SaltSize(set.Parts)]
	restDigest := digests.RestDigest(set, salt)
	want := format.Pad(set.Parts, int64(len(secret)), 0, salt, secret)
	copy(want[len(want)-format.DigestSize:], restDigest[:])
	if !bytes.Equal(payload, want) || digests.Fingerprint(set) != set.Fingerprint {
		t.Fatalf("%+v, %d bytes: the payload or the fingerprint is wrong", set.Scheme, len(secret))
	}
	return salt
}

// Privacy rests on this: k−1 shares are the coins themselves, whatever the secret is.
func TestTheSaltAndTheFirstSharesAreTheCoins(t *testing.T) {
	coins := randomBytes(1000)
	for parts := 2; parts <= 8; parts++ {
		for _, secret := range []string{"yes", "no"} {
			scheme := format.Scheme{Threshold: 3, Holders: 5, Parts: parts}
			shares := must(deal.Split(scheme, format.Typed, []byte(secret), coinsFrom(bytes.NewReader(coins))))
			salt := checkDealing(t, shares, []byte(secret))
			drawn := slices.Concat(salt, slices.Concat(partsOf(shares[:2]...)...))
			if !bytes.HasPrefix(coins, drawn) || shares[0].Set.Version != format.Typed {
				t.Errorf("t = %d: drew %x for %+v", parts, drawn, shares[0].Set)
			}
		}
	}
}

var errFull = errors.New("the disk is full")

// A disk holds files in memory, and fails once it has taken so many writes.
type disk struct {
	mu         sync.Mutex
	writesLeft int
	files      [][]byte
}

type fileOn struct {
	*disk
	index int
}

func (f fileOn) WriteAt(p []byte, offset int64) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.writesLeft == 0 {
		return 0, errFull
	}
	f.writesLeft--
	data := &f.files[f.index]
	*data = append(*data, make([]byte, max(0, int(offset)+len(p)-len(*data)))...)
	return copy((*data)[offset:], p), nil
}

func stream(t *testing.T, s format.Scheme, src io.Reader, writes int) ([][]byte, error) {
	d := &disk{writesLeft: writes, files: make([][]byte, s.Holders)}
	var dst []io.WriterAt
	for i := range d.files {
		dst = append(dst, fileOn{d, i})
	}
	_, err := deal.Stream(t.Context(), s, dst, src, func(int64, int64) {})
	return d.files, err
}

func TestThePaddingCrossesIntoTheNextStripe(t *testing.T) {
	all := randomBytes(9 * format.StripeSize)
	for _, parts := range []int{2, 3, 8} {
		scheme := format.Scheme{Threshold: 2, Holders: 3, Parts: parts}
		full := parts*format.StripeSize - format.SaltSize(parts) // fills a stripe before any padding
		for _, size := range []int{1, full - 18, full - 17, full - 16, full - 1, full, full + 1, len(all)} {
			secret := all[:size]
			var shares []format.Share
			for _, file := range must(stream(t, scheme, iotest.HalfReader(bytes.NewReader(secret)), -1)) {
				shares = append(shares, must(format.ParseBinary(file)))
			}
			checkDealing(t, shares, secret)
			coins := coinsFrom(rand.NewChaCha8([32]byte{1}))
			checkDealing(t, must(deal.Split(scheme, format.Plain, secret, coins)), secret)
		}
	}
}

func TestAShareHasItsFirstHeaderOnlyOnceItIsComplete(t *testing.T) {
	scheme := format.Scheme{Threshold: 2, Holders: 3, Parts: 2}
	secret := randomBytes(9 * format.StripeSize)
	const writes = 3 * (1 + 5 + 2) // for each holder: the mark, five stripes and two headers
	for allowed := range writes + 1 {
		files, err := stream(t, scheme, bytes.NewReader(secret), allowed)
		if errors.Is(err, errFull) != (allowed < writes) {
			t.Fatalf("after %d writes: error %v", allowed, err)
		}
		for _, file := range files {
			if len(file) == 0 || bytes.HasPrefix(file, []byte(format.UnfinishedMagic)) {
				continue
			}
			if _, err := format.ParseBinary(file); err != nil {
				t.Errorf("after %d writes, a file is neither marked nor complete: %v", allowed, err)
			}
		}
	}
}

func TestBadInput(t *testing.T) {
	scheme := format.Scheme{Threshold: 2, Holders: 3}
	coins := coinsFrom(rand.NewChaCha8([32]byte{}))
	if _, err := deal.Split(scheme, format.Plain, nil, coins); !errors.Is(err, format.ErrInvalid) {
		t.Errorf("an empty secret: %v", err)
	}
	if _, err := stream(t, scheme, bytes.NewReader(nil), -1); !errors.Is(err, format.ErrInvalid) {
		t.Errorf("an empty stream: %v", err)
	}
	truncated := io.MultiReader(bytes.NewReader([]byte("half")), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := stream(t, scheme, truncated, -1); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a truncated stream: %v", err)
	}
	scheme.Threshold = 1
	if _, err := deal.Split(scheme, format.Plain, []byte("x"), coins); !errors.Is(err, format.ErrInvalid) {
		t.Errorf("a threshold of 1: %v", err)
	}
}
