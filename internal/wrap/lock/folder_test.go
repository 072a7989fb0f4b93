package lock

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func check(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

var longAgo = time.Date(2020, time.March, 4, 5, 6, 8, 0, time.UTC)

// put writes a file with an old time, so that a later write shows however coarse the clock is.
func put(t testing.TB, path string, data []byte) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, data, 0o600), os.Chtimes(path, longAgo, longAgo))
}

func writeAt(path string, offset int64, text string) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_, err = f.WriteAt([]byte(text), offset)
	return errors.Join(err, f.Close())
}

const middleSize = 3 * blockSize

// packWhile packs the files a, m and sub/z, and makes a change once m is partly read. It returns the
// error, and all that was written.
func packWhile(t *testing.T, change func(dir string)) (dir string, packed []byte, err error) {
	dir = filepath.Join(t.TempDir(), "papers")
	put(t, filepath.Join(dir, "a"), []byte("first"))
	put(t, filepath.Join(dir, "m"), noise(middleSize))
	put(t, filepath.Join(dir, "sub", "z"), []byte("last"))
	folder := must(ListFolder(t.Context(), dir))
	err = folder.Zip(t.Context(), writerFunc(func(p []byte) {
		if packed == nil {
			change(dir)
		}
		packed = append(packed, p...)
	}))
	return dir, packed, err
}

func wantChange(t *testing.T, err error, path string, change Change) {
	t.Helper()
	got, ok := errors.AsType[*ChangedError](err)
	if want := (ChangedError{filepath.FromSlash(path), change}); !ok || *got != want {
		t.Errorf("got %v, want %v", err, &want)
	}
}

func TestAFolderThatChangesIsRefused(t *testing.T) {
	shrink := func(path string) error { return os.Truncate(path, 1) }
	grow := func(path string) error { return writeAt(path, middleSize, "more") }
	overwrite := func(path string) error { return writeAt(path, 0, "x") }
	create := func(path string) error { return os.WriteFile(path, nil, 0o600) }
	createDeep := func(path string) error { return errors.Join(os.Mkdir(filepath.Dir(path), 0o700), create(path)) }
	toFolder := func(path string) error { return errors.Join(os.Remove(path), os.Mkdir(path, 0o700)) }
	tests := []struct {
		file   string
		change func(path string) error
		want   Change
	}{
		{"a", shrink, Shrank}, {"m", shrink, Shrank}, {"sub/z", shrink, Shrank},
		{"a", grow, Grew}, {"m", grow, Grew}, {"sub/z", grow, Grew},
		{"a", overwrite, Modified}, {"m", overwrite, Modified}, {"sub/z", overwrite, Modified},
		{"a", os.Remove, Removed}, {"sub/z", os.Remove, Removed}, {"sub", os.RemoveAll, Removed},
		{"b", create, Added}, {"sub/y", create, Added}, {"new/y", createDeep, Added},
		{"a", toFolder, Replaced},
	}
	for _, test := range tests {
		t.Run(test.file+" "+string(test.want), func(t *testing.T) {
			dir, packed, err := packWhile(t, func(dir string) { check(t, test.change(filepath.Join(dir, test.file))) })
			wantChange(t, err, dir+"/"+test.file, test.want)
			if _, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed))); err == nil {
				t.Error("the zip was finished")
			}
		})
	}
}

func TestOutputInsideTheFolderIsNoChange(t *testing.T) {
	_, _, err := packWhile(t, func(dir string) { put(t, filepath.Join(dir, "shares", ".sss-partial-1"), nil) })
	check(t, err)
}

func TestAWatchedFile(t *testing.T) {
	const size, offset = 10000, 100
	tests := map[Change]func(path string) error{
		"":       func(string) error { return nil },
		Shrank:   func(path string) error { return os.Truncate(path, size/2) },
		Grew:     func(path string) error { return writeAt(path, size, "more") },
		Modified: func(path string) error { return writeAt(path, 0, "x") },
	}
	for want, change := range tests {
		path := filepath.Join(t.TempDir(), "file")
		put(t, path, noise(size))
		f := must(os.Open(path))
		defer f.Close()
		must(f.Seek(offset, io.SeekStart))
		r := must(Watch(f, path))
		start := must(io.ReadAll(io.LimitReader(r, 10)))
		check(t, change(path))
		rest, err := io.ReadAll(r)
		if want != "" {
			wantChange(t, err, path, want)
		} else if err != nil || !bytes.Equal(append(start, rest...), noise(size)[offset:]) {
			t.Errorf("a file that did not change gave %d bytes and %v", len(rest), err)
		}
	}
}

// A network file system may go on reporting the old size and times.
func TestTheBytesAreCountedToo(t *testing.T) {
	const size = 10000
	path := filepath.Join(t.TempDir(), "file")
	put(t, path, noise(size))
	for expected, want := range map[int64]Change{size + 1: Shrank, size - 1: Grew} {
		f := must(os.Open(path))
		defer f.Close()
		_, err := io.ReadAll(&watchedFile{file: f, shown: path, before: must(f.Stat()), left: expected})
		wantChange(t, err, path, want)
	}
}

func TestTheModificationTimeAloneIsAChange(t *testing.T) {
	if got := compare(state{modified: longAgo}, state{modified: longAgo.Add(1)}); got != Modified {
		t.Errorf("got %q", got)
	}
}

func TestAFolderWithNoFileIsRefused(t *testing.T) {
	dir := t.TempDir()
	refused := func() {
		t.Helper()
		if _, err := ListFolder(t.Context(), dir); !errors.Is(err, ErrNoFiles) {
			t.Errorf("got %v", err)
		}
	}
	refused()
	empty := filepath.Join(dir, "x", "y")
	check(t, os.MkdirAll(empty, 0o700))
	refused()
	put(t, filepath.Join(dir, ".sss-partial-1"), []byte("left over"))
	refused()

	put(t, filepath.Join(dir, "x", "one"), []byte("123"))
	put(t, filepath.Join(dir, "two"), []byte("4567"))
	f := must(ListFolder(t.Context(), dir))
	if f.Files != 2 || f.Size != 7 || len(f.LeftOut) != 1 || !slices.Equal(f.Empty, []string{empty}) {
		t.Errorf("got %d files of %d bytes, without %v, and the empty %v", f.Files, f.Size, f.LeftOut, f.Empty)
	}
}

func TestListingAndPackingCanBeStopped(t *testing.T) {
	dir := t.TempDir()
	put(t, filepath.Join(dir, "file"), nil)
	ctx, cancel := context.WithCancel(t.Context())
	folder := must(ListFolder(ctx, dir))
	cancel()
	_, err := ListFolder(ctx, dir)
	if !errors.Is(err, context.Canceled) || !errors.Is(folder.Zip(ctx, io.Discard), context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// This reads the zip from its start, by the rules of Java's ZipInputStream.
func TestTheZipCanBeReadAsAStream(t *testing.T) {
	_, packed, err := packWhile(t, func(string) {})
	check(t, err)
	type localHeader struct {
		Signature                          uint32
		Version, Flags, Method, Time, Date uint16
		CRC, PackedSize, Size              uint32
		NameSize, ExtraSize                uint16
	}
	type descriptor struct{ Signature, CRC, PackedSize, Size uint32 }
	const hasDescriptor = 8
	want := map[string][]byte{
		"papers/": nil, "papers/a": []byte("first"), "papers/m": noise(middleSize),
		"papers/sub/": nil, "papers/sub/z": []byte("last"),
	}
	stream := bytes.NewBuffer(packed)
	for range len(want) {
		var h localHeader
		check(t, binary.Read(stream, binary.LittleEndian, &h))
		name := string(stream.Next(int(h.NameSize)))
		stream.Next(int(h.ExtraSize))
		contents := stream.Next(int(h.PackedSize))
		if h.Flags&hasDescriptor != 0 {
			if h.Method != zip.Deflate {
				t.Fatalf("%s has a descriptor, and method %d", name, h.Method)
			}
			before := stream.Len()
			contents = must(io.ReadAll(flate.NewReader(stream)))
			packedSize := before - stream.Len()
			var d descriptor
			check(t, binary.Read(stream, binary.LittleEndian, &d))
			if int(d.Size) != len(contents) || int(d.PackedSize) != packedSize {
				t.Errorf("%s has the descriptor %+v", name, d)
			}
		}
		if expected, ok := want[name]; !ok || !bytes.Equal(contents, expected) {
			t.Errorf("%s has %d bytes", name, len(contents))
		}
		delete(want, name)
	}
}

func TestNoFileIsPackedToExactlyTheLimitOf32Bits(t *testing.T) {
	for below := range int64(40) {
		out := &countingWriter{w: io.Discard, count: math.MaxUint32 - below}
		check(t, deflater{must(flate.NewWriter(out, flate.NoCompression)), out}.Close())
		if out.count == math.MaxUint32 {
			t.Errorf("it happens from %d bytes below", below)
		}
	}
}

func TestDOSTimesAreLocal(t *testing.T) {
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	time.Local = time.FixedZone("east", 9*60*60)
	for modified, want := range map[time.Time]string{
		longAgo:                    "2020-03-04 14:06:08",
		time.Unix(1, 0):            "1980-01-01 00:00:00",
		longAgo.AddDate(200, 0, 0): "2106-02-07 15:28:14",
	} {
		var packed bytes.Buffer
		z := zip.NewWriter(&packed)
		must(z.CreateHeader(newHeader("folder/", entry{mode: fs.ModeDir, state: state{modified: modified}})))
		check(t, z.Close())
		clock := int(binary.LittleEndian.Uint16(packed.Bytes()[10:]))
		day := int(binary.LittleEndian.Uint16(packed.Bytes()[12:]))
		got := time.Date(1980+day>>9, time.Month(day>>5&15), day&31, clock>>11, clock>>5&63, clock&31*2, 0, time.UTC)
		if got.Format(time.DateTime) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestNamesThatWindowsCannotUnpack(t *testing.T) {
	folder := windowsFolder{path: "papers"}
	longest := strings.Repeat("é", maxWindowsPath-len("papers/"))
	for _, name := range []string{"Will.txt", "été", ".git", "console", "COM10", "a.nul", " a b", longest} {
		if reason := folder.add(name); reason != "" {
			t.Errorf("%q: %s", name, reason)
		}
	}
	for _, name := range []string{
		"a<", "a>", "10:30", `a"`, `a\b`, "a|", "a?", "a*", "a\n", "a.", "a ", "caf\xe9",
		"CON", "nul.tar.gz", "Aux .txt", "com1", "LPT²", "conin$", "WILL.TXT", "ÉTÉ", longest + "x",
	} {
		if folder.add(name) == "" {
			t.Errorf("%q passed", name)
		}
	}
	tooDeep := windowsFolder{path: "papers/" + longest + "x"}
	if reason := tooDeep.add("inner"); reason != "" {
		t.Errorf("a long path is reported twice: %s", reason)
	}
}

func BenchmarkLockFolder(b *testing.B) {
	for name, size := range map[string]int{"small files": 1 << 10, "large files": 1 << 20} {
		b.Run(name, func(b *testing.B) {
			dir := b.TempDir()
			for i := range 200 {
				put(b, filepath.Join(dir, strings.Repeat("n", i+1)), noise(size))
			}
			b.SetBytes(int64(200 * size))
			for b.Loop() {
				folder := must(ListFolder(b.Context(), dir))
				must(Lock(b.Context(), io.Discard, func(w io.Writer) error { return folder.Zip(b.Context(), w) }))
			}
		})
	}
}
