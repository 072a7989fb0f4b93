package shamir_test

import (
	"bytes"
	"context"
	"crypto/sha256"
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
	"testing"

	"github.com/sss/sss/shamir"
)

// Each test here gives one check an input that only that check stands against. They
// use the exported API and the second implementation in spec_test.go.

// A specSet is a 2-of-4 set from a dealer who may break the rules. Its fingerprint
// matches whatever payload was dealt.
type specSet struct {
	payload, fingerprint []byte
	parts                [][][]byte // of holders 1 … 4
}

// specDeal shares salt ‖ padded ‖ restDigest, after edit, if any, has changed
// restDigest. The salt and the share of holder 1 depend only on the length and t.
func specDeal(t int, padded []byte, edit func(restDigest []byte)) (set specSet) {
	set.payload = slices.Concat(randomBytes(1, 16*(t-1)), padded, make([]byte, 16))
	drawn := randomBytes(2, len(set.payload)) // f(α₁)
	first := [][][]byte{specShare(t, 1, [][]byte{drawn})}
	restDigest, _ := specDigests(2, 4, t, set.payload, first)
	if edit != nil {
		edit(restDigest)
	}
	copy(set.payload[len(set.payload)-16:], restDigest)
	_, set.fingerprint = specDigests(2, 4, t, set.payload, first)

	over := make(specSymbol, t).plus(specSymbol{1, 1}).inverse()
	var slope []byte
	for symbol := range slices.Chunk(specSymbol(drawn).plus(set.payload), t) {
		slope = append(slope, symbol.times(over)...)
	}
	for i := range byte(4) {
		set.parts = append(set.parts, specShare(t, i+1, [][]byte{set.payload, slope}))
	}
	return set
}

// specPadded returns secret ‖ 0x80 ‖ zeros, for t = 2.
func specPadded(secret []byte) []byte { return specPayload(2, nil, secret, nil) }

func (s specSet) files() (files [][]byte) {
	for i, parts := range s.parts {
		files = append(files, specBinary(2, 4, len(parts), byte(i+1), s.fingerprint, parts))
	}
	return files
}

func withByteFlipped(data []byte, at int) []byte {
	data = slices.Clone(data)
	data[at] ^= 1
	return data
}

// withRowAdded returns a whole share of two parts with delta added to the start of
// one row. The row gets a good CRC under the tag that the file already has.
func withRowAdded(file []byte, s, part int, delta ...byte) []byte {
	file = slices.Clone(file)
	width := min(stripe, int(binary.BigEndian.Uint64(file[14:]))-s*stripe)
	row := file[header+2*s*record+part*(width+4):][:width+4]
	copy(row, specSymbol(row).plus(delta))
	covered := slices.Concat(file[38:42], []byte{byte(part)}, binary.BigEndian.AppendUint64(nil, uint64(s)), row[:width])
	binary.BigEndian.PutUint32(row[width:], crc32.Checksum(covered, crc32.MakeTable(crc32.Castagnoli)))
	return file
}

// A changingFile gives each of its rows as in before for some more reads, and as in
// after from then on.
type changingFile struct {
	sync.Mutex
	before, after []byte
	more          int
	reads         map[int64]int // by offset; nil while no change is due
}

func (f *changingFile) ReadAt(p []byte, off int64) (int, error) {
	f.Lock()
	defer f.Unlock()
	data := f.before
	if f.reads != nil {
		if f.reads[off]++; f.reads[off] > f.more {
			data = f.after
		}
	}
	return bytes.NewReader(data).ReadAt(p, off)
}

// collectChanging returns a collector of the files as they are before, and a function
// that changes each row once it has been read so many more times.
func collectChanging(before, after [][]byte) (c *shamir.Collector, changeAfter func(reads int)) {
	c = new(shamir.Collector)
	var files []*changingFile
	for i := range before {
		f := &changingFile{before: before[i], after: after[i]}
		must(0, c.Add(must(shamir.Read(fmt.Sprint("file", i), f, int64(len(f.before))))...))
		files = append(files, f)
	}
	return c, func(reads int) {
		for _, f := range files {
			f.more, f.reads = reads, map[int64]int{}
		}
	}
}

// refuses checks that c releases nothing, in memory or in a file, and blames nobody.
func refuses(t *testing.T, c *shamir.Collector, want error) {
	t.Helper()
	secret, report, err := c.Recover(t.Context())
	if secret != nil || !errors.Is(err, want) || report.Recovered || len(report.With(shamir.Good, shamir.Wrong)) > 0 {
		t.Errorf("error %v, want %v; verdicts %s", err, want, verdicts(report))
	}
	dir := t.TempDir()
	if _, err := c.RecoverFile(t.Context(), filepath.Join(dir, "secret")); !errors.Is(err, want) || len(must(os.ReadDir(dir))) > 0 {
		t.Errorf("into a file: error %v, want %v and no file", err, want)
	}
}

func TestEveryByteOfTheFingerprintCounts(t *testing.T) {
	secret := []byte("correct horse")
	set := specDeal(2, specPadded(secret), nil)
	honest, fingerprint := set.files(), set.fingerprint
	recovers(t, collectFiles(honest...), secret, "good good good good")
	for i := range fingerprint {
		t.Run(fmt.Sprint("byte ", i), func(t *testing.T) {
			set.fingerprint = withByteFlipped(fingerprint, i)
			other := set.files()
			refuses(t, collectFiles(other...), shamir.ErrNoMatch)

			c := collectFiles(honest[0], honest[1], other[2])
			refuses(t, c, shamir.ErrSeveralSets)
			c.Expect = shamir.Fingerprint(set.fingerprint)
			refuses(t, c, shamir.ErrTooFew)
			if got := verdicts(c.Status()); got != "foreign foreign unchecked" {
				t.Errorf("verdicts %s", got)
			}
			c.Expect = shamir.Fingerprint(fingerprint)
			recovers(t, c, secret, "good good foreign")
		})
	}
}

func TestEveryByteOfRestDigestCounts(t *testing.T) {
	secret := []byte("correct horse")
	for i := range 16 {
		files := specDeal(2, specPadded(secret), func(restDigest []byte) { restDigest[i] ^= 1 }).files()
		c := collectFiles(files[0], files[1], tamper(files[2], 1, 0), traceFiles(files)[3])
		recovers(t, c, secret, "unchecked unchecked unchecked good")
		if _, err := must2(c.Recover(t.Context())).Reissue(t.Context(), 3); !errors.Is(err, shamir.ErrTooFew) {
			t.Errorf("byte %d: reissue gives error %v", i, err)
		}
	}
}

func TestOnlyTheShortestPaddingOpens(t *testing.T) {
	x := func(n int) string { return strings.Repeat("x", n) }
	zeros := func(n int) string { return strings.Repeat("\x00", n) }
	for name, padded := range map[string]string{
		"no marker":        x(34),
		"another marker":   x(33) + "\x81",
		"only zeros":       zeros(34),
		"no secret":        "\x80" + zeros(33),
		"too many zeros":   x(33) + "\x80" + zeros(2),
		"zeros to the end": x(9) + "\x80" + zeros(60),
	} {
		t.Run(name, func(t *testing.T) {
			refuses(t, collectFiles(specDeal(2, []byte(padded), nil).files()...), shamir.ErrNoMatch)
		})
	}
	for _, secret := range []string{"x", x(33), x(34), "\x80" + zeros(32)} {
		recovers(t, collectFiles(specDeal(2, specPadded([]byte(secret)), nil).files()...), []byte(secret), "good good good good")
	}
}

// Holders 1 and 2 change one symbol's polynomial together, so that just one of the
// payload, the trace of holder 1 and its rest is no longer what was verified.
func TestEachHashedInputIsCheckedAgainOnRelease(t *testing.T) {
	secret := randomBytes(1, 8*stripe)
	files := splitFiles(scheme(2, 3, 2), secret)
	beta, alpha := specSymbol{0, 1}, specSymbol{1, 1}
	for _, tc := range []struct {
		changes string
		added   [][]byte // to the polynomial
		first   string   // what that adds to the parts of holder 1
	}{
		{"payload", [][]byte{alpha, {1, 0}}, "[[0] [0]]"},
		{"trace", [][]byte{{0, 0}, beta.plus(specSymbol{1})}, "[[1] [0]]"},
		{"rest", [][]byte{{0, 0}, {1, 0}}, "[[0] [1]]"},
	} {
		if got := fmt.Sprint(specShare(2, 1, tc.added)); got != tc.first {
			t.Fatalf("%s: holder 1 changes by %s", tc.changes, got)
		}
		for _, s := range []int{0, 2, 4} {
			changed := slices.Clone(files[:2])
			for i := range changed {
				for j, delta := range specShare(2, byte(i+1), tc.added) {
					changed[i] = withRowAdded(changed[i], s, j, delta...)
				}
			}
			t.Run(fmt.Sprint(tc.changes, " of stripe ", s), func(t *testing.T) {
				stopsAtTheChange(t, files, changed, secret, tc.changes == "payload")
			})
		}
	}
	t.Run("rot", func(t *testing.T) {
		stopsAtTheChange(t, files, [][]byte{withByteFlipped(files[0], header+4*record), files[1]}, secret, true)
	})
}

// stopsAtTheChange recovers from the first two files, changes them, and checks that
// whatever is then released is true.
func stopsAtTheChange(t *testing.T, files, changed [][]byte, secret []byte, secretIsLost bool) {
	// With only 2 entries in the ledger, a stripe is read twice on its way out.
	for _, when := range []struct{ entries, reads int }{{1 << 16, 0}, {2, 0}, {2, 1}} {
		shamir.SetLedgerSize(t, int64(when.entries))
		c, changeAfter := collectChanging(files[:2], changed)
		s := must2(c.Recover(t.Context()))
		check := func(what string, want []byte, lost bool, release func(io.Writer) error) {
			var out bytes.Buffer
			changeAfter(when.reads)
			err := release(&out)
			stopped := errors.Is(err, shamir.ErrChanged) && bytes.HasPrefix(want, out.Bytes())
			finished := err == nil && bytes.Equal(want, out.Bytes())
			// A row that is still in memory need not be read a second time.
			if !(stopped && lost || finished && (!lost || when.reads > 0)) {
				t.Errorf("%+v, %s: wrote %d bytes, then %v", when, what, out.Len(), err)
			}
		}
		check("share", files[2], true, func(w io.Writer) error { return s.ReissueStream(t.Context(), w, 3) })
		check("secret", secret, secretIsLost, func(w io.Writer) error { return s.Stream(t.Context(), w) })
		changeAfter(when.reads)
		if got, err := s.Bytes(t.Context()); err != nil && got != nil {
			t.Errorf("%+v: %d bytes came with the error %v", when, len(got), err)
		}
	}
}

func TestAClearedSecretReleasesNothing(t *testing.T) {
	_, shares := sample(scheme(2, 2, 2), 1, 32)
	s := must2(collect(shares...).Recover(t.Context()))
	s.Clear()
	if got, err := s.Bytes(t.Context()); got != nil || !errors.Is(err, shamir.ErrInvalid) {
		t.Errorf("%d bytes, and error %v", len(got), err)
	}
}

// No test can make two stripe hashes agree in much more than four bytes.
func TestAStripeWithASimilarHashIsNotReleased(t *testing.T) {
	payload := specDeal(2, specPadded(make([]byte, 8)), nil).payload
	seen := map[[4]byte]uint64{}
	var pair []uint64
	for n := uint64(0); pair == nil; n++ {
		binary.BigEndian.PutUint64(payload[16:], n)
		sum := sha256.Sum256(payload)
		if m, ok := seen[[4]byte(sum[:])]; ok {
			pair = []uint64{m, n}
		}
		seen[[4]byte(sum[:])] = n
	}
	a := specDeal(2, specPadded(binary.BigEndian.AppendUint64(nil, pair[0])), nil)
	b := specDeal(2, specPadded(binary.BigEndian.AppendUint64(nil, pair[1])), nil)
	if !bytes.Equal(specHash(a.payload)[:4], specHash(b.payload)[:4]) {
		t.Fatal("the hashes are not alike")
	}
	changed := a.files()[:2] // the sets have the share of holder 1 in common
	for j := range 2 {
		changed[1] = withRowAdded(changed[1], 0, j, specSymbol(a.parts[1][j]).plus(b.parts[1][j])...)
	}
	c, changeAfter := collectChanging(a.files()[:2], changed)
	s := must2(c.Recover(t.Context()))
	changeAfter(0)
	if _, err := s.Bytes(t.Context()); !errors.Is(err, shamir.ErrChanged) {
		t.Errorf("error %v", err)
	}
}

// A false rest makes recovery read the shares again after the secret is in the file.
func TestRecoverFileKeepsWhatWasVerified(t *testing.T) {
	secret := randomBytes(1, 5*stripe)
	files := splitFiles(scheme(2, 3, 2), secret)
	files[0] = withRowAdded(files[0], 1, 1, 1)
	changed := [][]byte{files[0], files[1], withRowAdded(files[2], 1, 0, 1)}
	outcomes := map[bool]int{}
	for reads := range 8 {
		c, changeAfter := collectChanging(files, changed)
		changeAfter(reads)
		path := filepath.Join(t.TempDir(), "secret")
		report, err := c.RecoverFile(t.Context(), path)
		got, _ := os.ReadFile(path)
		if outcomes[err == nil]++; err == nil && !bytes.Equal(got, secret) || err != nil && got != nil {
			t.Errorf("after %d reads: a wrong file, with error %v", reads, err)
		}
		if err == nil && report.Contributions[1].Verdict == shamir.Wrong {
			t.Errorf("after %d reads: verdicts %s", reads, verdicts(report))
		}
	}
	if len(outcomes) < 2 {
		t.Errorf("the cases are too alike: %v", outcomes)
	}
}

func TestACancelledRecoveryReleasesNothing(t *testing.T) {
	files := splitFiles(scheme(2, 3, 2), randomBytes(1, 5*stripe))
	c := collectFiles(withRowAdded(files[0], 1, 1, 1), files[1], files[2])
	steps := 0
	c.Progress = func(shamir.Progress) { steps++ }
	must(c.Verify(t.Context()))
	// The last step is past cancelling. Those before include the proof of the rests.
	for left := range steps - 1 {
		ctx, cancel := context.WithCancel(t.Context())
		c.Progress = func(shamir.Progress) {
			if left--; left < 0 {
				cancel()
			}
		}
		secret, report, err := c.Recover(ctx)
		cancel()
		if err == nil && verdicts(report) != "wrong good good" || err != nil && (secret != nil || !errors.Is(err, context.Canceled)) {
			t.Errorf("error %v, verdicts %s", err, verdicts(report))
		}
	}
}

func TestOtherParametersAreForeignOnlyAfterAMatch(t *testing.T) {
	secret := []byte("correct horse")
	set := specDeal(2, specPadded(secret), nil)
	files, parts := set.files(), set.parts[2]
	for _, other := range [][]byte{
		specBinary(3, 4, 2, 3, set.fingerprint, parts),
		specBinary(2, 5, 2, 3, set.fingerprint, parts),
		specBinary(2, 4, 3, 3, set.fingerprint, parts[:1]),
		specBinary(2, 4, 2, 3, set.fingerprint, [][]byte{slices.Concat(parts[0], []byte{0})}),
	} {
		c := collectFiles(other, files[0], files[1])
		if got := verdicts(c.Status()); got != "unchecked unchecked unchecked" {
			t.Errorf("before recovery: %s", got)
		}
		recovers(t, c, secret, "foreign good good")
	}
}

func TestVerdictsOnTextHalves(t *testing.T) {
	secret := []byte("correct horse")
	set := specDeal(2, specPadded(secret), nil)
	text := func(holder byte, trace, rest []byte) string {
		return specText(1, 2, 4, holder, set.fingerprint, [][]byte{trace, rest})
	}
	var others string
	for i, parts := range set.parts[:3] {
		others += text(byte(i+1), parts[0], parts[1]) + "\n"
	}
	trace, rest := set.parts[3][0], set.parts[3][1]
	falseTrace, falseRest := withByteFlipped(trace, 0), withByteFlipped(rest, 0)
	before := func(text string) string { return text[:strings.Index(text, ":")] }
	after := func(text string) string { return text[strings.Index(text, ":")+1:] }
	mistyped := func(text string) string { return text[:50] + text[51:] }
	honest, lying := text(4, trace, rest), text(4, falseTrace, falseRest)
	for name, tc := range map[string]struct {
		files []string
		want  string
	}{
		"a false trace, mended":             {[]string{mistyped(before(lying))}, "damaged"},
		"a false rest, mended":              {[]string{mistyped(text(4, trace, falseRest))}, "damaged"},
		"a false rest, with its trace":      {[]string{text(4, trace, falseRest)}, "wrong"},
		"a false rest, apart":               {[]string{before(honest), after(text(4, trace, falseRest))}, "good wrong"},
		"false halves, apart":               {[]string{before(lying), after(lying)}, "wrong"},
		"a true rest for another's lie":     {[]string{before(lying), after(lying), after(text(4, falseTrace, rest))}, "wrong unchecked"},
		"a damaged rest, then its trace":    {[]string{honest[:130], before(honest)}, "damaged good"},
		"a trace, then with a damaged rest": {[]string{before(honest), honest[:130]}, "good damaged"},
	} {
		t.Run(name, func(t *testing.T) {
			recovers(t, collectFiles(append([]string{others}, tc.files...)...), secret, "good good good "+tc.want)
		})
	}
}

func TestOnlyIntactCopiesAreDuplicates(t *testing.T) {
	secret := randomBytes(1, 5*stripe)
	files := splitFiles(scheme(2, 2, 2), secret)
	recovers(t, collectFiles(files[0], files[1], files[1]), secret, "good good duplicate")
	for _, at := range []int{20, header, len(files[1]) - 1} {
		damaged := withByteFlipped(files[1], at)
		recovers(t, collectFiles(files[0], damaged, files[1], damaged), secret, "good damaged good damaged")
	}
	report := recovers(t, collectFiles(files[0], files[1], traceFiles(files)[1]), secret, "good good good")
	if report.Download != 4*report.PartSize {
		t.Errorf("a download of %d bytes counts one trace twice", report.Download)
	}
}

func contributionsIn[T string | []byte](data T) []shamir.Contribution {
	found, _ := collectFiles(data).Contributions()
	return found
}

func TestCaseMayBeMixed(t *testing.T) {
	_, shares := sample(scheme(2, 3, 2), 1, 32)
	want := line(shares[0])
	for start := range 2 {
		mixed := []byte(want)
		for i := start; i < len(mixed); i += 2 {
			copy(mixed[i:], strings.ToUpper(want[i:i+1]))
		}
		var s shamir.Share
		if err := s.UnmarshalText(mixed); err != nil || line(s) != want {
			t.Errorf("error %v", err)
		}
	}
}

// Each of these has good checksums.
func TestMalformedHalvesAreDamaged(t *testing.T) {
	set := specDeal(2, specPadded(make([]byte, 34)), nil)
	parts := set.parts[0]
	a := specValues([]byte{8 + 1, 2, 4, 0, 34}, set.fingerprint, []byte{1}, parts[0])
	z := specValues([]byte{1}, parts[1])
	trace := "sss1" + specHalf(nil, a)
	filled := func(values []int, bit int) []int {
		values = slices.Clone(values)
		values[len(values)-1] |= 1 << bit
		return values
	}
	if whole := trace + ":" + specHalf(a, z); whole != line(open(set.files()[0])[0]) {
		t.Fatal("the halves do not make the share")
	}
	for name, values := range map[string][]int{
		"low fill bit":  filled(a, 0),
		"high fill bit": filled(a, 1),
		"longer":        slices.Concat(a, []int{0}),
		"shorter":       a[:len(a)-8],
		"version 0":     slices.Concat([]int{0}, a[1:]),
	} {
		found := contributionsIn("sss1" + specHalf(nil, values))
		if len(found) != 1 || !errors.Is(found[0].Err, shamir.ErrDamaged) || !found[0].Share.IsZero() {
			t.Errorf("a trace, %s: %+v", name, found)
		}
	}

	set = specDeal(2, specPadded([]byte("x")), nil) // its rest has fill bits
	parts = set.parts[0]
	a = specValues([]byte{8 + 1, 2, 4, 0, 33}, set.fingerprint, []byte{1}, parts[0])
	z, trace = specValues([]byte{1}, parts[1]), "sss1"+specHalf(nil, a)
	for name, values := range map[string][]int{
		"low fill bit":   filled(z, 0),
		"high fill bit":  filled(z, 2),
		"longer":         slices.Concat(z, []int{0}),
		"shorter":        z[:len(z)-1],
		"another holder": specValues([]byte{2}, parts[1]),
	} {
		text := trace + ":" + specHalf(a, values)
		if found := contributionsIn(text); len(found) != 1 || !errors.Is(found[0].Err, shamir.ErrDamaged) || line(found[0].Share) != trace {
			t.Errorf("a rest, %s: %+v", name, found)
		}
		if err := new(shamir.Share).UnmarshalText([]byte(text)); !errors.Is(err, shamir.ErrDamaged) {
			t.Errorf("a rest, %s: UnmarshalText gives %v", name, err)
		}
	}
}

func TestUnmarshalTextTakesOneExactTextShare(t *testing.T) {
	_, shares := sample(scheme(2, 3, 2), 1, 32)
	text := line(shares[0])
	for i := range text {
		typo := text[:i] + map[bool]string{false: "q", true: "p"}[text[i] == 'q'] + text[i+1:]
		if err := new(shamir.Share).UnmarshalText([]byte(typo)); err == nil {
			t.Errorf("character %d may be anything", i+1)
		}
	}
	if err := new(shamir.Share).UnmarshalText([]byte(text + "\n" + line(shares[1]))); !errors.Is(err, shamir.ErrInvalid) {
		t.Errorf("two shares: %v", err)
	}
	if err := new(shamir.Share).UnmarshalText(must(shares[0].MarshalBinary())); !errors.Is(err, shamir.ErrNotShare) {
		t.Errorf("a binary share: %v", err)
	}
}

func TestEveryByteOfABinaryShareIsChecked(t *testing.T) {
	secret := []byte("correct horse")
	files := specDeal(2, specPadded(secret), nil).files()
	for at := range files[2] {
		damaged := withByteFlipped(files[2], at)
		c := collectFiles(files[0], files[1], damaged)
		recovers(t, c, secret, "good good damaged")
		inHeader := at < header || at >= len(damaged)-header
		if got := verdicts(c.Status()); inHeader && got != "unchecked unchecked damaged" {
			t.Errorf("byte %d: before recovery, %s", at, got)
		}
		if inHeader { // the other header is enough
			recovers(t, collectFiles(files[0], damaged), secret, "good damaged")
		}
		if err := new(shamir.Share).UnmarshalBinary(damaged); !errors.Is(err, shamir.ErrDamaged) {
			t.Errorf("byte %d: UnmarshalBinary gives %v", at, err)
		}
	}
}

func TestImpossibleBinaryHeaders(t *testing.T) {
	_, shares := sample(scheme(2, 3, 3), 1, 32)
	file := must(shares[0].MarshalBinary())
	for _, edit := range []struct{ at, to byte }{
		{0, 0}, {7, 0}, // magic
		{8, 0},          // version
		{9, 1}, {10, 1}, // k and n
		{11, 0}, {11, 1}, {11, 9}, // t
		{12, 0},                   // holder
		{13, 0}, {13, 2}, {13, 4}, // parts in the file
	} {
		for _, c := range must(shamir.Parse("", withHeader(file, func(h []byte) { h[edit.at] = edit.to }))) {
			if !c.Share.IsZero() || c.Err == nil {
				t.Errorf("%+v: read as %v, with error %v", edit, c.Share, c.Err)
			}
		}
	}
}

func TestTheLongestTextShare(t *testing.T) {
	for size, want := range map[int]error{65535: nil, 65536: shamir.ErrTooLarge} {
		set := shamir.Set{Scheme: scheme(2, 2, 2), PartSize: int64(size)}
		text, err := must(shamir.NewShare(set, 1, bytes.NewReader(randomBytes(1, size)))).MarshalText()
		if !errors.Is(err, want) || err == nil && contributionsIn(text)[0].Share.Set() != set {
			t.Errorf("text with L = %d: error %v", size, err)
		}
	}
}

// The symbol is g(β)/m′(β), where g(i) = m(i)·traceᵢ.
func TestTracesGiveTheSymbolAsThePageSays(t *testing.T) {
	for parts := 2; parts <= 8; parts++ {
		symbol := func(coefficients ...byte) specSymbol { return make(specSymbol, parts).plus(coefficients) }
		beta, top := symbol(0, 1), symbol(1)
		for range parts {
			top = top.times(beta)
		}
		m := append(slices.Clone(top), 1) // βᵗ is the sum of m's lower terms
		derivative := symbol()
		for e := 1; e <= parts; e += 2 {
			derivative[e-1] = m[e]
		}
		f, g := [][]byte{randomBytes(1, parts), randomBytes(2, parts)}, symbol()
		for i := byte(1); int(i) <= parts+1; i++ {
			var mi byte
			for _, c := range slices.Backward(m) {
				mi = specMul(mi, i) ^ c
			}
			term := symbol(specMul(mi, specShare(parts, i, f)[0][0]))
			for j := byte(1); int(j) <= parts+1; j++ {
				if j != i {
					term = term.times(symbol(j, 1)).times(symbol(i ^ j).inverse())
				}
			}
			g = g.plus(term)
		}
		if got := g.times(derivative.inverse()); !bytes.Equal(got, f[0]) {
			t.Errorf("t = %d: got %x, want %x", parts, got, f[0])
		}
	}
}
