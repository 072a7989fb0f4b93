package shamir_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/iotest"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

// The layout of a binary share.
const (
	stripe = 32768
	header = 46
	record = stripe + 4
)

var errInjected = errors.New("injected fault")

// A memFile is an io.WriterAt that fails once it has taken room bytes, if set.
type memFile struct {
	sync.Mutex
	data          []byte
	room, written int
}

func (f *memFile) WriteAt(p []byte, off int64) (int, error) {
	f.Lock()
	defer f.Unlock()
	if f.written += len(p); f.room > 0 && f.written > f.room {
		return 0, errInjected
	}
	f.data = append(f.data, make([]byte, max(0, int(off)+len(p)-len(f.data)))...)
	return copy(f.data[off:], p), nil
}

func splitInto(ctx context.Context, s shamir.Scheme, src io.Reader, room int) (files [][]byte, err error) {
	dst := make([]io.WriterAt, s.Holders)
	for i := range dst {
		dst[i] = &memFile{room: room}
	}
	_, err = s.SplitStream(ctx, dst, src, nil)
	for _, f := range dst {
		files = append(files, f.(*memFile).data)
	}
	return files, err
}

func splitFiles(s shamir.Scheme, secret []byte) [][]byte {
	return must(splitInto(context.Background(), s, bytes.NewReader(secret), 0))
}

func open(files ...[]byte) (shares shamir.Shares) {
	for _, data := range files {
		shares = append(shares, must(shamir.Parse("", data))[0].Share)
	}
	return shares
}

// withHeader returns a copy of file whose headers are edited, and pass their CRC.
func withHeader(file []byte, edit func(header []byte)) []byte {
	file = slices.Clone(file)
	edit(file[:header])
	binary.BigEndian.PutUint32(file[header-4:], crc32.Checksum(file[:header-4], crc32.MakeTable(crc32.Castagnoli)))
	copy(file[len(file)-header:], file[:header])
	return file
}

// tamper returns the file of a share with bytes of a part changed, and good CRCs.
func tamper(file []byte, part int, offsets ...int) []byte {
	s := open(file)[0]
	var parts []io.ReaderAt
	for j := 0; s.Part(j).Size() > 0; j++ {
		data := must(io.ReadAll(s.Part(j)))
		for _, at := range offsets {
			if j == part {
				data[(at+len(data))%len(data)] ^= 1
			}
		}
		parts = append(parts, bytes.NewReader(data))
	}
	return must(must(shamir.NewShare(s.Set(), s.Holder(), parts...)).MarshalBinary())
}

func traceFiles(files [][]byte) (list [][]byte) {
	for _, s := range open(files...) {
		list = append(list, must(s.Trace().MarshalBinary()))
	}
	return list
}

func TestEverySizeAroundAStripe(t *testing.T) {
	t.Parallel()
	for _, parts := range []int{2, 3, 8} {
		sizes := []int{1, 32, 33, 3*parts*stripe + 5}
		// Sizes that differ by less than a symbol can have one layout. Package deal tests the edges.
		for size := parts*stripe - 16*parts - 3; size < parts*stripe-16*(parts-1)+3; size += parts - 1 {
			sizes = append(sizes, size) // the padding and the digest cross into the next stripe
		}
		for _, size := range sizes {
			secret, s := randomBytes(uint64(size), size), scheme(2, parts+1, parts)
			secret[size-1] = byte(size % 2 * 0x80) // like padding
			files := must(splitInto(t.Context(), s, iotest.DataErrReader(iotest.HalfReader(bytes.NewReader(secret))), 0))
			recovers(t, collectFiles(files[1:3]...), secret, "good good")
			recovers(t, collectFiles(traceFiles(files)...), secret, strings.TrimSpace(strings.Repeat("good ", s.Holders)))
			recovers(t, collect(must(s.Split(secret))[1:3]...), secret, "good good")
		}
	}
}

func TestTextAndBinaryMix(t *testing.T) {
	secret := randomBytes(1, shamir.MaxTextSecret)
	files := splitFiles(scheme(3, 5, 2), secret)
	recovers(t, collectFiles(files[0], []byte(line(open(files[1])[0])), files[2], files[1]), secret, "good good good duplicate")
}

type countingReader struct {
	io.ReaderAt
	n atomic.Int64
}

func (r *countingReader) ReadAt(p []byte, off int64) (int, error) {
	r.n.Add(int64(len(p)))
	return r.ReaderAt.ReadAt(p, off)
}

func TestATraceReadsOnlyItsPart(t *testing.T) {
	file := splitFiles(scheme(2, 2, 4), randomBytes(1, 1<<20))[0]
	r := &countingReader{ReaderAt: bytes.NewReader(file)}
	size := must(must(shamir.Read("", r, int64(len(file))))[0].Share.Trace().WriteTo(io.Discard))
	if limit := int64(len(file)) / 4 * 101 / 100; size > limit || r.n.Load() > limit {
		t.Errorf("read %d and wrote %d bytes of %d", r.n.Load(), size, len(file))
	}
}

func TestRotInEveryShare(t *testing.T) {
	t.Parallel()
	secret := randomBytes(1, 12*stripe+100)
	files := splitFiles(scheme(3, 5, 2), secret)
	size := int64(len(files[0]))
	clear(files[0][:512])                     // the header, and the first trace
	clear(files[1][header+2*record+9:][:512]) // the second trace
	clear(files[2][header+2*record+9:][:512]) // and again: this stripe takes whole shares
	clear(files[3][header+7*record+9:][:512]) // a rest
	files[4] = files[4][:header+9*record+100]
	report := recovers(t, collectFiles(files...), secret, "damaged damaged damaged damaged damaged")
	for i, want := range []shamir.Range{
		{Start: 0, End: header + record},
		{Start: header + 2*record, End: header + 3*record},
		{Start: header + 2*record, End: header + 3*record},
		{Start: header + 7*record, End: header + 8*record},
		{Start: header + 9*record, End: size},
	} {
		if got := report.Contributions[i].Damage; !slices.Equal(got, []shamir.Range{want}) {
			t.Errorf("holder %d: damage %v, want %v", i+1, got, want)
		}
		if got, err := open(files[i])[0].Check(t.Context()); !slices.Equal(got, []shamir.Range{want}) || !errors.Is(err, shamir.ErrDamaged) {
			t.Errorf("holder %d: Check gives %v, %v", i+1, got, err)
		}
	}
	if report.Route != shamir.FromShares || !strings.Contains(report.Contributions[4].Detail, "cut short") {
		t.Errorf("report %+v", report)
	}

	files[0][header+2*record] ^= 1
	if _, report, err := collectFiles(files...).Recover(t.Context()); !errors.Is(err, shamir.ErrTooFew) || report.Need == nil {
		t.Errorf("with three bad parts in a stripe: %v", err)
	}
}

func TestTwoRottenCopiesMakeOneShare(t *testing.T) {
	secret := randomBytes(1, 6*stripe)
	files := splitFiles(scheme(2, 2, 2), secret)
	a, b := slices.Clone(files[0]), slices.Clone(files[0])
	a[header+5] ^= 1
	b[header+2*record+5] ^= 1
	recovers(t, collectFiles(a, b, files[1]), secret, "damaged damaged good")
	recovers(t, collect(open(a, b, files[1], tamper(files[1], 0, 0, stripe))...), secret, "damaged damaged good wrong")
}

func TestRowsOfAnOlderShareAreDamage(t *testing.T) {
	secret := randomBytes(1, 6*stripe)
	old, files := splitFiles(scheme(2, 3, 2), secret), splitFiles(scheme(2, 3, 2), secret)
	copy(files[0][header+2*record:], old[0][header+2*record:][:2*record])
	recovers(t, collectFiles(files...), secret, "damaged good good")
}

func TestOneFalseByte(t *testing.T) {
	secret := randomBytes(1, 8*stripe)
	files := splitFiles(scheme(3, 5, 2), secret)
	for _, at := range []int{0, 2 * stripe, -1} {
		for part := range 2 {
			recovers(t, collectFiles(tamper(files[0], part, at), files[1], files[2], files[3]), secret, "wrong good good good")
		}
		list := traceFiles(files)
		list[1] = tamper(list[1], 0, at)
		if report := recovers(t, collectFiles(list...), secret, "good wrong good good good"); report.Contributions[1].Damage != nil {
			t.Error("the report tells where the lie was")
		}
	}
}

// With rot and liars at once, recovery must succeed whenever the honest alone could.
func TestRotAndLiars(t *testing.T) {
	t.Parallel()
	rng := seeded(5)
	secret := randomBytes(1, 5*stripe)
	dealt := splitFiles(scheme(3, 7, 2), secret)
	outcomes := map[bool]int{}
	for n := range 60 {
		liars := rng.Perm(7)[:1+n%3]
		strategy := []cheaters.Builtin{cheaters.Random, cheaters.Shift, cheaters.Frame, cheaters.Rest, cheaters.BitFlip}[n%5]
		var files, honest [][]byte
		for i, s := range lie(strategy, open(dealt...), liars...) {
			data := must(s.MarshalBinary())
			if !slices.Contains(liars, i) {
				for range rng.IntN(3) {
					data[header+rng.IntN(len(data)-2*header)] ^= 1
				}
				honest = append(honest, data)
			}
			files = append(files, data)
		}
		_, err := collect(open(honest...)...).Verify(t.Context())
		if outcomes[err == nil]++; err != nil {
			continue
		}
		// A damaged file is also searched for hidden shares. That is slow and does not depend on
		// the liars, so most cases hand in the shares without their files.
		c := collect(open(files...)...)
		if n%13 == 0 {
			c = collectFiles(files...)
		}
		for i, f := range recovers(t, c, secret, "").Contributions {
			if (f.Verdict == shamir.Wrong) != slices.Contains(liars, i) {
				t.Errorf("case %d, %s: holder %d is %s", n, strategy, f.Holder, f.Verdict)
			}
		}
	}
	if outcomes[true] < 20 || outcomes[false] == 0 {
		t.Errorf("the cases are too alike: %v", outcomes)
	}
}

type badSectors struct {
	io.ReaderAt
	from, to int64
}

func (r badSectors) ReadAt(p []byte, off int64) (int, error) {
	if off < r.to && r.from < off+int64(len(p)) {
		return 0, errInjected
	}
	return r.ReaderAt.ReadAt(p, off)
}

func TestReadErrorsAreDamage(t *testing.T) {
	secret := randomBytes(1, 8*stripe)
	files := splitFiles(scheme(2, 3, 2), secret)
	c := collectFiles(files[0])
	for i, from := range []int64{0, 3 * record} {
		must(0, c.Add(must(shamir.Read("bad", badSectors{bytes.NewReader(files[i+1]), from, from + 512}, int64(len(files[0]))))...))
	}
	recovers(t, c, secret, "good damaged damaged")
}

func TestAChangedShareReleasesNoWrongByte(t *testing.T) {
	for _, entries := range []int64{1 << 16, 3} {
		t.Run(fmt.Sprint(entries), func(t *testing.T) {
			shamir.SetLedgerSize(t, entries)
			secret := randomBytes(1, 20*stripe)
			files := splitFiles(scheme(2, 3, 2), secret)
			s, _, err := collectFiles(files[:2]...).Recover(t.Context())
			var out bytes.Buffer
			if must(0, err); !bytes.Equal(must(s.Bytes(t.Context())), secret) {
				t.Fatal("wrong secret")
			}
			if must(0, s.ReissueStream(t.Context(), &out, 3)); !bytes.Equal(out.Bytes(), files[2]) {
				t.Fatal("wrong share")
			}
			copy(files[1], tamper(files[1], 1, 6*stripe))
			out.Reset()
			if err := s.Stream(t.Context(), &out); !errors.Is(err, shamir.ErrChanged) || out.Len() == 0 || !bytes.HasPrefix(secret, out.Bytes()) {
				t.Errorf("wrote %d bytes, then %v", out.Len(), err)
			}
			if _, err := s.Reissue(t.Context(), 3); !errors.Is(err, shamir.ErrChanged) {
				t.Errorf("reissue: %v", err)
			}
		})
	}
}

func TestRecoverFile(t *testing.T) {
	secret := randomBytes(1, 7*stripe)
	list := traceFiles(splitFiles(scheme(3, 5, 2), secret))
	list[0] = tamper(list[0], 0, -1)
	dir := t.TempDir()
	path := filepath.Join(dir, "secret")

	_, err := collectFiles(list[:4]...).RecoverFile(t.Context(), path)
	ctx, cancel := context.WithCancel(t.Context())
	c := collectFiles(list...)
	c.Progress = func(shamir.Progress) { cancel() }
	_, cancelled := c.RecoverFile(ctx, path)
	if left := must(os.ReadDir(dir)); !errors.Is(err, shamir.ErrNoMatch) || !errors.Is(cancelled, context.Canceled) || len(left) > 0 {
		t.Fatalf("errors %v and %v, and left %v", err, cancelled, left)
	}

	must(c.RecoverFile(t.Context(), path))
	if _, err := c.RecoverFile(t.Context(), path); !errors.Is(err, os.ErrExist) {
		t.Errorf("over an existing file: %v", err)
	}
	if !bytes.Equal(must(os.ReadFile(path)), secret) || len(must(os.ReadDir(dir))) != 1 {
		t.Error("the file is not the secret, or is not alone")
	}
}

// Package deal tests a failure at every write of a longer secret.
func TestAFailedSplitLeavesNoShare(t *testing.T) {
	t.Parallel()
	secret := randomBytes(1, 2*stripe)
	size := len(splitFiles(scheme(2, 2, 2), secret)[0])
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, tc := range []struct {
		ctx  context.Context
		end  error
		room int
		want error
	}{
		{t.Context(), io.EOF, 20, errInjected},
		{t.Context(), io.EOF, size / 2, errInjected},
		{t.Context(), io.EOF, size, errInjected}, // all but the first header
		{t.Context(), errInjected, 0, errInjected},
		{t.Context(), io.ErrUnexpectedEOF, 0, io.ErrUnexpectedEOF},
		{ctx, io.EOF, 0, context.Canceled},
	} {
		files, err := splitInto(tc.ctx, scheme(2, 2, 2), io.MultiReader(bytes.NewReader(secret), iotest.ErrReader(tc.end)), tc.room)
		if found, _ := collectFiles(files...).Contributions(); !errors.Is(err, tc.want) || len(found) > 0 {
			t.Errorf("%+v: error %v, and %d taken for shares", tc, err, len(found))
		}
	}
}

func TestAHugeLengthCostsNothing(t *testing.T) {
	var files [][]byte
	for _, file := range splitFiles(scheme(2, 3, 2), []byte("short")) {
		files = append(files, withHeader(file, func(h []byte) { binary.BigEndian.PutUint64(h[14:], 1<<55) }))
	}
	report, err := collectFiles(files...).Verify(t.Context())
	if !errors.Is(err, shamir.ErrTooFew) || verdicts(report) != "damaged damaged damaged" {
		t.Errorf("error %v, verdicts %s", err, verdicts(report))
	}
	if err := new(shamir.Share).UnmarshalBinary(files[0]); !errors.Is(err, shamir.ErrDamaged) {
		t.Errorf("UnmarshalBinary: %v", err)
	}
}

// Otherwise one intact stripe would be a way to ask whether a guess at it is right.
func TestTheVerdictOnADamagedHalfIsBlindToItsContent(t *testing.T) {
	secret := randomBytes(1, 6*stripe)
	files := splitFiles(scheme(2, 4, 2), secret)
	for part := range 2 {
		guess := tamper(files[0], part, stripe)
		guess[header+part*record] ^= 1
		recovers(t, collectFiles(guess, files[1], files[2], files[3]), secret, "damaged good good good")
	}
}
