package lock

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/sss/sss/shamir"
)

func replacing(old, new string) func([]byte) []byte {
	return func(file []byte) []byte { return bytes.ReplaceAll(file, []byte(old), []byte(new)) }
}

// widening returns a conversion that takes each byte for a character, and writes it as a unit of type U.
func widening[U uint16 | uint32](order binary.ByteOrder, mark ...U) func([]byte) []byte {
	return func(file []byte) []byte {
		units := slices.Clone(mark)
		for _, b := range file {
			units = append(units, U(b))
		}
		return must(binary.Append(nil, order, units))
	}
}

func latin1ToUTF8(file []byte) []byte {
	characters := make([]rune, len(file))
	for i, b := range file {
		characters[i] = rune(b)
	}
	return []byte(string(characters))
}

func TestAConvertedFileIsNamedAsSuch(t *testing.T) {
	type lockedFile struct {
		data   []byte
		secret *shamir.Secret
	}
	var small, large lockedFile
	small.data, small.secret = locked(t, noise(30))
	large.data, large.secret = locked(t, noise(3*blockSize))
	tests := []struct {
		name    string
		file    lockedFile
		convert func([]byte) []byte
		want    error
	}{
		{"LF to CRLF", small, replacing("\n", "\r\n"), changedLineEnds},
		{"LF to CR", small, replacing("\n", "\r"), changedLineEnds},
		{"CRLF to LF", large, func(f []byte) []byte {
			// This is a matter of chance, so the body is a seeded one.
			return slices.Concat(f[:150], replacing("\r\n", "\n")(noise(2<<20)))
		}, changedLineEnds},
		{"CR to LF", large, func(f []byte) []byte { return replacing("\r", "\n")(f[:100000]) }, changedLineEnds},
		{"a mark", small, func(f []byte) []byte { return append([]byte("\uFEFF"), f...) }, addedMark},
		{"UTF-16LE", small, widening[uint16](binary.LittleEndian, 0xFEFF), savedAsUTF16},
		{"UTF-16BE", small, widening[uint16](binary.BigEndian, 0xFEFF), savedAsUTF16},
		{"UTF-16 with no mark", small, widening[uint16](binary.LittleEndian), savedAsUTF16},
		{"UTF-32BE", small, widening[uint32](binary.BigEndian, 0xFEFF), savedAsUTF32},
		{"Latin-1 to UTF-8", small, latin1ToUTF8, savedAsUTF8},
		{"more UTF-8 than is sampled", large, latin1ToUTF8, savedAsUTF8},
		{"U+FFFD", small, func(f []byte) []byte { return []byte(string([]rune(string(f)))) }, savedAsUTF8},
		{"question marks", large, func(f []byte) []byte { return bytes.ToValidUTF8(f, []byte("?")) }, savedAsUTF8},
		{"zeroed, which is no conversion", small, func(f []byte) []byte {
			return append(slices.Clone(f[:150]), make([]byte, len(f)-150)...)
		}, errCut},
	}
	for _, test := range tests {
		err := open(t, test.convert(test.file.data), test.file.secret).Draft(t.Context(), io.Discard)
		if !errors.Is(err, test.want) {
			t.Errorf("%s: got %v, want %v", test.name, err, test.want)
		}
	}
	var out bytes.Buffer
	err := open(t, replacing("\n", "\r\n")(small.data), small.secret).Stream(t.Context(), &out)
	if !errors.Is(err, changedLineEnds) || out.Len() > 0 {
		t.Errorf("as a stream: got %v after %d bytes", err, out.Len())
	}
}

func TestRandomBytesShowNoConversion(t *testing.T) {
	random := noise(3 << 20)
	for _, size := range []int{0, 1, 2, 33, 1000, 20000, 1 << 19, 2 << 20} {
		for offset := range 10 {
			file := random[offset*999:][:size]
			if err := convertedBody(bytes.NewReader(file), 0); err != nil {
				t.Errorf("%d bytes: %v", size, err)
			}
		}
	}
}

// A swappedFile has one content until it is told to turn, and another afterwards.
type swappedFile struct {
	first, second []byte
	turned        bool
}

func (s *swappedFile) ReadAt(p []byte, offset int64) (int, error) {
	if s.turned {
		return bytes.NewReader(s.second).ReadAt(p, offset)
	}
	return bytes.NewReader(s.first).ReadAt(p, offset)
}

// streamSwapped streams a file that is swapped between the two readings.
func streamSwapped(t *testing.T, f *File, first, second []byte) ([]byte, error) {
	onDisk := &swappedFile{first: first, second: second}
	f.Data = io.NewSectionReader(onDisk, 0, int64(len(first)))
	f.Progress = func(p shamir.Progress) {
		if p.Stage == shamir.Checking && p.Done == p.Total {
			onDisk.turned = true
		}
	}
	var out bytes.Buffer
	err := f.Stream(t.Context(), &out)
	return out.Bytes(), err
}

// Each block that is left matches its mark, so only the marks that are left over show the change.
func TestAFileCutAtABlockBetweenTheReadings(t *testing.T) {
	contents := noise(3 * blockSize)
	file, secret := locked(t, contents)
	out, err := streamSwapped(t, open(t, nil, secret), file, file[:2*blockSize])
	if !errors.Is(err, shamir.ErrChanged) || !bytes.HasPrefix(contents, out) {
		t.Errorf("got %v after %d bytes", err, len(out))
	}
}

// A dealer can share the digest of an age file with more behind it. If that is cut off between the
// readings, age sees a proper end.
func TestAFileCutAtAProperEndBetweenTheReadings(t *testing.T) {
	const overhead = 166 + 8*16 // of a file that fills one block
	file, secret := locked(t, noise(blockSize-overhead))
	if len(file) != blockSize {
		t.Fatalf("the file has %d bytes", len(file))
	}
	f := open(t, nil, secret)
	f.matches = func([32]byte) (bool, error) { return true, nil }
	if _, err := streamSwapped(t, f, slices.Concat(file, noise(100)), file); !errors.Is(err, shamir.ErrChanged) {
		t.Errorf("got %v", err)
	}
}

func TestAFileThatIsRightOnlyTheSecondTime(t *testing.T) {
	file, secret := locked(t, noise(1000))
	out, err := streamSwapped(t, open(t, nil, secret), flipped(file, 500), file)
	if !errors.Is(err, shamir.ErrChanged) || len(out) > 0 {
		t.Errorf("got %v after %d bytes", err, len(out))
	}
}

func TestAKeyReadsBackOnlyItsOwnDigest(t *testing.T) {
	var file bytes.Buffer
	key := must(Lock(t.Context(), &file, func(w io.Writer) error { _, err := w.Write(noise(100)); return err }))
	data := io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len()))
	check(t, key.File(data).Draft(t.Context(), io.Discard))
	for _, at := range []int{0, len(key.Sum) - 1} {
		wrong := key
		wrong.Sum[at] ^= 1
		if err := wrong.File(data).Draft(t.Context(), io.Discard); !errors.Is(err, errRelocked) {
			t.Errorf("with byte %d of the digest wrong: got %v", at, err)
		}
	}
}

func TestOnlyTheKeyOfALockedFileOpensOne(t *testing.T) {
	var c shamir.Collector
	for _, s := range must(shamir.Scheme{Threshold: 2, Holders: 2}.Split([]byte("a passphrase"))) {
		check(t, c.Add(shamir.Contribution{Share: s}))
	}
	secret, _, err := c.Recover(t.Context())
	check(t, err)
	if _, err := Open(t.Context(), nil, secret); err == nil {
		t.Error("a plain secret was taken for a key")
	}
}

func TestTheWorkFactor(t *testing.T) {
	file, secret := locked(t, noise(10))
	if Is(replacing(" 14\n", " 18\n")(file)) {
		t.Error("a file under a person's passphrase passes for a locked one")
	}
	// To call it another set's, sss would have had to do the work, which takes 512 MiB.
	err := open(t, replacing(" 14\n", " 19\n")(file), secret).Draft(t.Context(), io.Discard)
	if err == nil || errors.Is(err, errOtherSet) {
		t.Errorf("got %v", err)
	}
}

type brokenDisk struct {
	file []byte
	from int64
}

func (d brokenDisk) ReadAt(p []byte, offset int64) (int, error) {
	if offset+int64(len(p)) > d.from {
		return 0, io.ErrNoProgress
	}
	return bytes.NewReader(d.file).ReadAt(p, offset)
}

func TestAReadErrorIsNotCalledDamage(t *testing.T) {
	file, secret := locked(t, noise(2*blockSize))
	f := open(t, nil, secret)
	for _, from := range []int64{0, blockSize} {
		f.Data = io.NewSectionReader(brokenDisk{file, from}, 0, int64(len(file)))
		for _, err := range []error{f.Draft(t.Context(), io.Discard), f.Stream(t.Context(), io.Discard)} {
			if !errors.Is(err, io.ErrNoProgress) {
				t.Errorf("from byte %d: got %v", from, err)
			}
		}
	}
}

func TestClearOverwritesThePassphrase(t *testing.T) {
	key := Key{Passphrase: []byte("secret")}
	key.File(nil).Clear()
	if !bytes.Equal(key.Passphrase, make([]byte, 6)) {
		t.Errorf("%q is left", key.Passphrase)
	}
}
