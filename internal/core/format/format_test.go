package format_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/bech32"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func setOf(parts int, partSize int64) format.Set {
	return format.Set{
		Scheme:      format.Scheme{Threshold: 3, Holders: 5, Parts: parts},
		Version:     format.Plain,
		PartSize:    partSize,
		Fingerprint: format.Fingerprint([]byte("0123456789abcdef")),
	}
}

// randomShare returns a share of holder 4 with arbitrary contents, and its parts.
func randomShare(set format.Set) (format.Share, [][]byte) {
	rng := rand.NewChaCha8([32]byte{})
	parts := make([][]byte, set.Parts)
	for j := range parts {
		parts[j] = make([]byte, set.PartSize)
		rng.Read(parts[j])
	}
	return format.InMemory(set, 4, parts), parts
}

func checkShare(t *testing.T, got format.Share, set format.Set, parts [][]byte) {
	t.Helper()
	if got.Set != set || got.Holder != 4 || got.Parts != len(parts) {
		t.Fatalf("got holder %d with %d parts of %+v", got.Holder, got.Parts, got.Set)
	}
	for j, want := range parts {
		if !bytes.Equal(must(io.ReadAll(got.Part(j))), want) {
			t.Errorf("part %d differs", j)
		}
	}
}

func withCRC(b []byte, covered ...[]byte) []byte {
	sum := crc32.Checksum(slices.Concat(covered...), crc32.MakeTable(crc32.Castagnoli))
	return binary.BigEndian.AppendUint32(slices.Clone(b), sum)
}

func TestPayloadSizes(t *testing.T) {
	for _, c := range []struct {
		parts                        int
		secret, payload, least, most int64
	}{
		{2, 1, 66, 1, 33},
		{2, 33, 66, 1, 33},
		{2, 34, 68, 34, 35},
		{3, 32, 81, 1, 32},
		{3, 33, 84, 33, 35},
		{8, 100, 232, 96, 103},
	} {
		payload := format.PayloadSize(c.parts, c.secret)
		least, most := setOf(c.parts, payload/int64(c.parts)).SecretSize()
		if payload != c.payload || least != c.least || most != c.most {
			t.Errorf("%+v: a payload of %d, for secrets of %d to %d bytes", c, payload, least, most)
		}
	}
}

func TestUnpadUndoesPad(t *testing.T) {
	for parts := 2; parts <= 8; parts++ {
		for size := int64(1); size <= 100; size++ {
			salt := bytes.Repeat([]byte{0xff}, format.SaltSize(parts))
			secret := bytes.Repeat([]byte{byte(size % 2 * 0x80)}, int(size)) // It resembles padding.
			payload := format.Pad(parts, size, 0, salt, secret)
			set := setOf(parts, int64(len(payload)/parts))
			got, ok := set.Unpad((*[format.TailSize]byte)(payload[len(payload)-format.TailSize:]))
			data, offset := set.SecretIn(payload, 0, got)
			if !ok || got != size || offset != 0 || !bytes.Equal(data, secret) {
				t.Fatalf("t = %d, %d bytes: got %d, %v", parts, size, got, ok)
			}
		}
	}
}

func TestUnpadRefusesOtherPadding(t *testing.T) {
	const last = format.TailSize - format.DigestSize - 1
	for name, c := range map[string]struct {
		partSize int64
		at       int
		marker   byte
	}{
		"only zeros":     {33, last, 0},
		"another marker": {33, last, 0x81},
		"no secret":      {33, last - 33, 0x80},
		"too many zeros": {50, last - 2, 0x80},
	} {
		var tail [format.TailSize]byte
		tail[c.at] = c.marker
		if size, ok := setOf(2, c.partSize).Unpad(&tail); ok {
			t.Errorf("%s: a secret of %d bytes", name, size)
		}
	}
}

func TestSecretInALaterStripe(t *testing.T) {
	const start = 2*format.StripeSize - 16
	set := setOf(2, format.StripeSize+50)
	for size, want := range map[int64]int{start - 1: 0, start: 0, start + 7: 7, start + 500: 100} {
		if data, offset := set.SecretIn(make([]byte, 100), 1, size); len(data) != want || offset != start {
			t.Errorf("size %d: %d bytes at %d", size, len(data), offset)
		}
	}
}

func TestDigests(t *testing.T) {
	sum := func(chunks ...[]byte) []byte {
		s := sha256.Sum256(slices.Concat(chunks...))
		return s[:]
	}
	a, b := format.StripeHashes{{1}, {2}, {3}}, format.StripeHashes{{4}, {5}, {6}}
	chain := func(input int) []byte { return sum(a[input][:], b[input][:]) }
	d := format.NewDigester()
	d.Add(&b, format.OfPayload, format.OfTraces, format.OfRests)
	d.Reset()
	d.Add(&a, format.OfPayload, format.OfTraces, format.OfRests)
	d.Add(&b, format.OfPayload, format.OfTraces, format.OfRests)

	set := setOf(2, 33)
	params := []byte{1, 3, 5, 2, 0, 0, 0, 0, 0, 0, 0, 66}
	want := sum([]byte("sss set\x00"), params, chain(0), chain(1))[:16]
	if got := d.Fingerprint(set); !bytes.Equal(got[:], want) {
		t.Errorf("the fingerprint is %x, want %x", got, want)
	}
	want = sum([]byte("sss rest\x00"), params, []byte("salt"), chain(2))[:16]
	if got := d.RestDigest(set, []byte("salt")); !bytes.Equal(got[:], want) {
		t.Errorf("restDigest is %x, want %x", got, want)
	}

	var got [sha256.Size]byte
	format.HashParts(sha256.New(), &got, bytes.Fields([]byte("a0 a1 a2 b0 b1 b2")), 3, 1, 3)
	if !bytes.Equal(got[:], sum([]byte("a1b1a2b2"))) {
		t.Error("the rests are hashed in another order")
	}
}

func TestTheRangeOfPartSizes(t *testing.T) {
	for parts := 2; parts <= 8; parts++ {
		least := int64(16 + (33+parts-1)/parts)
		for size, valid := range map[int64]bool{
			least - 1: false, least: true, 1 << 56: true, 1<<56 + 1: false, -1 << 63: false,
		} {
			header := format.Share{Set: setOf(parts, size), Holder: 1, Parts: parts}.Header(0)
			_, err := format.ParseHeader(header)
			if valid && err != nil || !valid && !errors.Is(err, format.ErrDamaged) {
				t.Errorf("t = %d, L = %d: error %v", parts, size, err)
			}
		}
	}
}

func TestBinaryLayout(t *testing.T) {
	set := setOf(2, 33)
	share, parts := randomShare(set)
	tag := withCRC(nil, parts[0])
	header := slices.Concat([]byte("\x89sss\r\n\x1a\n"), []byte{1, 3, 5, 2, 4, 2, 0, 0, 0, 0, 0, 0, 0, 33},
		set.Fingerprint[:], tag)
	header = withCRC(header, header)
	stripe := make([]byte, 8)
	want := slices.Concat(header,
		withCRC(parts[0], tag, []byte{0}, stripe, parts[0]),
		withCRC(parts[1], tag, []byte{1}, stripe, parts[1]),
		header)
	if got := must(share.Binary()); !bytes.Equal(got, want) || set.BinarySize(2) != int64(len(want)) {
		t.Fatalf("got  %x\nwant %x", got, want)
	}
	checkShare(t, must(format.ParseBinary(want)), set, parts)
	for i := range want {
		damaged := slices.Clone(want)
		damaged[i] ^= 1
		if _, err := format.ParseBinary(damaged); !errors.Is(err, format.ErrDamaged) {
			t.Errorf("byte %d: error %v", i, err)
		}
	}
	if _, err := format.ParseBinary([]byte("text")); !errors.Is(err, format.ErrNotShare) {
		t.Errorf("text: error %v", err)
	}
}

func TestDamageIsLocatedAndSurvivesCopying(t *testing.T) {
	const header, row = format.HeaderSize, format.StripeSize + format.CRCSize
	share, _ := randomShare(setOf(2, 3*format.StripeSize))
	file := must(share.Binary())
	size := int64(len(file))
	open := func(data []byte) format.Share {
		return must(format.OpenBinary(bytes.NewReader(data), int64(len(data)), file[:header]))
	}
	flipped := slices.Clone(file)
	flipped[header+row] ^= 1
	moved := slices.Clone(file)
	copy(moved[header+3*row:], file[header+row:header+2*row])

	for name, c := range map[string]struct {
		data []byte
		want format.Range
	}{
		"a flipped bit": {flipped, format.Range{Start: header + row, End: header + 2*row}},
		"a moved row":   {moved, format.Range{Start: header + 3*row, End: header + 4*row}},
		"cut short":     {file[:header+2*row], format.Range{Start: header + 2*row, End: size}},
	} {
		if got := must(open(c.data).Check(t.Context(), nil)); !slices.Equal(got, format.Damage{c.want}) {
			t.Errorf("%s: damage %v, want %v", name, got, c.want)
		}
		var out bytes.Buffer
		n, err := open(c.data).WriteTo(&out)
		if !errors.Is(err, format.ErrDamaged) || n != int64(out.Len()) {
			t.Errorf("%s: wrote %d bytes, with error %v", name, n, err)
		}
		if got := must(open(out.Bytes()).Check(t.Context(), nil)); !slices.Equal(got, format.Damage{c.want}) {
			t.Errorf("%s: the copy has damage %v, want %v", name, got, c.want)
		}
	}
}

func valuesOf(text []byte) (values []byte) {
	for _, c := range text {
		values = append(values, bech32.Value(c))
	}
	return values
}

func TestTextRoundTrip(t *testing.T) {
	typed := setOf(3, 40)
	typed.Version = format.Typed
	for _, set := range []format.Set{setOf(2, 33), typed, setOf(8, 21), setOf(2, format.MaxTextPart)} {
		share, parts := randomShare(set)
		text := must(share.Text())
		before, after, _ := bytes.Cut(text, []byte{format.Separator})
		if !bytes.Equal(before, must(share.Trace().Text())) || string(text[:36]) != set.TextPrefix() {
			t.Errorf("%+v: the text does not begin with the trace and the prefix", set)
		}
		traceValues, restValues := valuesOf(before[len(format.Marker):]), valuesOf(after)
		if !format.WellFormed(traceValues) || format.TextStart.After(traceValues) != bech32.Valid {
			t.Fatalf("%+v: the trace is malformed", set)
		}
		trace := must(format.DecodeTrace(traceValues))
		checkShare(t, trace, set, parts[:1])
		whole, ok := format.DecodeRest(trace, restValues)
		if !ok || format.RestStart(trace).After(restValues) != bech32.Valid {
			t.Fatalf("%+v: the rest is malformed", set)
		}
		checkShare(t, whole, set, parts)
		trace.Holder++
		if _, ok := format.DecodeRest(trace, restValues); ok {
			t.Errorf("%+v: the rest fits another holder", set)
		}
	}
	long, _ := randomShare(setOf(2, format.MaxTextPart+1))
	if _, err := long.Text(); !errors.Is(err, format.ErrTooLarge) {
		t.Errorf("a long share: error %v", err)
	}
}

func TestClearEmptiesCopiesButNotTheTrace(t *testing.T) {
	share, parts := randomShare(setOf(2, 33))
	same, trace := share, share.Trace()
	want := slices.Clone(parts[0])
	share.Clear()
	if !same.IsZero() || !bytes.Equal(slices.Concat(parts...), make([]byte, 66)) {
		t.Error("the share is still there")
	}
	checkShare(t, trace, share.Set, [][]byte{want})
}

func TestShow(t *testing.T) {
	for b := range 256 {
		body := bytes.Repeat([]byte{byte(b)}, 2*format.KeySize)
		got := must(format.Show(append([]byte{byte(format.LockedFile)}, body...)))
		if string(got) != hex.EncodeToString(body[:format.KeySize]) {
			t.Fatalf("the passphrase of %02x is %s", b, got)
		}
	}
	phrase := must(format.Show(append([]byte{byte(format.WalletPhrase)}, make([]byte, 16)...)))
	if want := append(bytes.Repeat([]byte("abandon "), 11), "about"...); !bytes.Equal(phrase, want) {
		t.Errorf("the phrase is %q", phrase)
	}
	for _, secret := range [][]byte{{1, 0}, {2, 0}, make([]byte, 33)} {
		if _, err := format.Show(secret); !errors.Is(err, format.ErrNewer) {
			t.Errorf("%x: error %v", secret, err)
		}
	}
}
