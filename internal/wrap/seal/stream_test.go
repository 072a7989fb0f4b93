package seal

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
)

func sealStream(k *Key, contents []byte) []byte {
	var out bytes.Buffer
	w := must(k.Request().SealStream(&out))
	for piece := range slices.Chunk(contents, 20011) {
		must(w.Write(piece))
	}
	return must(&out, w.Close()).Bytes()
}

func openStream(k *Key, stream []byte) (*Reader, error) {
	return k.OpenStream(bytes.NewReader(stream), int64(len(stream)))
}

func readStream(k *Key, stream []byte) ([]byte, error) {
	r, err := openStream(k, stream)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.NewSectionReader(r, 0, r.Size()))
}

func sealedChunk(stream []byte, i int) []byte {
	rest := stream[headerSize+i*sealedSize:]
	return rest[:min(len(rest), sealedSize)]
}

func TestStreamRoundTrip(t *testing.T) {
	k := testKey(0)
	for _, n := range []int{0, 1, chunkSize - 1, chunkSize, chunkSize + 1, 2 * chunkSize, 5*chunkSize + 77} {
		stream := sealStream(k, random(n))
		if got, err := readStream(k, stream); err != nil || !bytes.Equal(got, random(n)) {
			t.Fatalf("%d bytes: no round trip: %v", n, err)
		}
		if !bytes.HasPrefix(stream, []byte(magic)) {
			t.Error("the stream lacks its magic")
		}
		r, p := must(openStream(k, stream)), make([]byte, n+1)
		for _, off := range []int{0, n / 2, n, n + chunkSize} {
			if got, err := r.ReadAt(p, int64(off)); got != max(n-off, 0) || err != io.EOF {
				t.Errorf("%d bytes, from %d: got %d, %v", n, off, got, err)
			}
		}
		if _, err := r.ReadAt(p, -1); err == nil {
			t.Error("a negative offset was read")
		}
	}
}

func TestConcurrentReads(t *testing.T) {
	k, contents := testKey(0), random(6*chunkSize+5)
	r := must(openStream(k, sealStream(k, contents)))
	var wg sync.WaitGroup
	for seed := range uint64(8) {
		wg.Go(func() {
			rng := rand.New(rand.NewPCG(seed, 0))
			for range 30 {
				off := rng.IntN(len(contents))
				p := make([]byte, rng.IntN(len(contents)-off+1))
				if n, err := r.ReadAt(p, int64(off)); err != nil || !bytes.Equal(p, contents[off:][:n]) || n != len(p) {
					t.Errorf("%d bytes at %d: got %d, %v", len(p), off, n, err)
				}
			}
		})
	}
	wg.Wait()
}

func TestABadChunkFailsOnlyItsReads(t *testing.T) {
	k, contents := testKey(0), random(4*chunkSize)
	good, sibling := sealStream(k, contents), sealStream(k, contents)
	for name, c := range map[string]struct {
		spoil func(s []byte) []byte
		bad   []int
	}{
		"altered":     {func(s []byte) []byte { sealedChunk(s, 1)[9] ^= 1; return s }, []int{1}},
		"altered tag": {func(s []byte) []byte { s[len(s)-1] ^= 1; return s }, []int{3}},
		"spliced":     {func(s []byte) []byte { copy(sealedChunk(s, 2), sealedChunk(sibling, 2)); return s }, []int{2}},
		"swapped": {func(s []byte) []byte {
			copy(sealedChunk(s, 0), sealedChunk(good, 2))
			copy(sealedChunk(s, 2), sealedChunk(good, 0))
			return s
		}, []int{0, 2}},
		"dropped":        {func(s []byte) []byte { return slices.Delete(s, headerSize+sealedSize, headerSize+2*sealedSize) }, []int{1, 2}},
		"cut between":    {func(s []byte) []byte { return s[:len(s)-sealedSize] }, []int{2}},
		"cut within":     {func(s []byte) []byte { return s[:len(s)-100] }, []int{3}},
		"cut to a stump": {func(s []byte) []byte { return s[:len(s)-sealedSize+3] }, []int{3}},
		"cut to a tag":   {func(s []byte) []byte { return s[:len(s)-chunkSize] }, []int{3}},
		"extended":       {func(s []byte) []byte { return append(s, 0) }, []int{3, 4}},
	} {
		t.Run(name, func(t *testing.T) {
			r := must(openStream(k, c.spoil(slices.Clone(good))))
			var bad []int
			for off := int64(0); off < r.Size(); off += chunkSize {
				p := make([]byte, min(chunkSize, r.Size()-off))
				_, err := r.ReadAt(p, off)
				if e, ok := errors.AsType[*ChunkError](err); ok && *e == (ChunkError{off, off + int64(len(p))}) {
					bad = append(bad, int(off/chunkSize))
				} else if err != nil || !bytes.Equal(p, contents[off:][:len(p)]) {
					t.Errorf("at %d: wrong bytes, or %v", off, err)
				}
			}
			if !slices.Equal(bad, c.bad) {
				t.Errorf("bad chunks %v, want %v", bad, c.bad)
			}
			p, want := make([]byte, len(contents)), make([]byte, len(contents))
			n, err := r.ReadAt(p, 0)
			if n != copy(want, contents[:c.bad[0]*chunkSize]) || !errors.Is(err, ErrDamaged) || !bytes.Equal(p, want) {
				t.Errorf("reading it all gave %d bytes and %v", n, err)
			}
			endLost := slices.Contains(c.bad, int((r.Size()-1)/chunkSize))
			if _, err := r.ReadAt(p, r.Size()); (err != io.EOF) != endLost {
				t.Errorf("at the end: got %v", err)
			}
		})
	}
}

func TestStreamHeader(t *testing.T) {
	k := testKey(0)
	good := sealStream(k, []byte("contents"))
	for i := range good {
		want := ErrDamaged
		if i < len(magic) {
			want = ErrNotFound
		}
		altered := slices.Clone(good)
		altered[i] ^= 2
		for _, stream := range [][]byte{altered, good[:i]} {
			if _, err := readStream(k, stream); !errors.Is(err, want) {
				t.Fatalf("byte %d: got %v, want %v", i, err, want)
			}
		}
	}
	if _, err := openStream(k, []byte(magic+"\x02anything")); !errors.Is(err, ErrNewer) {
		t.Errorf("version 2: got %v", err)
	}
}

// A sender can seal what a Writer never would, here a last chunk that is empty.
func TestEmptyLastChunk(t *testing.T) {
	k := testKey(0)
	var out bytes.Buffer
	w := must(k.Request().SealStream(&out))
	must(w.Write(random(chunkSize)))
	w.flush(false)
	if _, err := readStream(k, must(&out, w.Close()).Bytes()); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

func TestAbort(t *testing.T) {
	k := testKey(0)
	for _, n := range []int{5, 2*chunkSize + 5} {
		var out bytes.Buffer
		w := must(k.Request().SealStream(&out))
		must(w.Write(random(n)))
		w.Abort()
		if _, err := w.Write([]byte{1}); err == nil || w.Close() == nil || w.chunk.data != [sealedSize]byte{} {
			t.Error("the writer still works, or holds plaintext")
		}
		if _, err := readStream(k, out.Bytes()); !errors.Is(err, ErrDamaged) {
			t.Errorf("%d bytes: got %v", n, err)
		}
	}
}

// A disk fails beyond its limit.
type disk struct {
	data  []byte
	limit int
}

var errDisk = errors.New("the disk failed")

func (d *disk) Write(p []byte) (int, error) {
	if len(d.data)+len(p) > d.limit {
		return 0, errDisk
	}
	d.data = append(d.data, p...)
	return len(p), nil
}

func (d *disk) ReadAt(p []byte, off int64) (int, error) {
	if int(off)+len(p) > d.limit {
		return 0, errDisk
	}
	return copy(p, d.data[off:]), nil
}

func TestDiskErrorsAreNotDamage(t *testing.T) {
	k, contents := testKey(0), random(2*chunkSize)
	stream := sealStream(k, contents)
	for _, limit := range []int{0, headerSize, headerSize + sealedSize} {
		w, err := k.Request().SealStream(&disk{limit: limit})
		if err == nil {
			w.Write(contents)
			err = w.Close()
		}
		if err != errDisk {
			t.Errorf("writing up to %d: got %v", limit, err)
		}
		r, err := k.OpenStream(&disk{stream, limit}, int64(len(stream)))
		if err == nil {
			_, err = r.ReadAt(make([]byte, len(contents)), 0)
		}
		if err != errDisk {
			t.Errorf("reading up to %d: got %v", limit, err)
		}
	}
}

func BenchmarkStream(b *testing.B) {
	k, row := testKey(0), random(32<<10)
	b.Run("seal", func(b *testing.B) {
		w := must(k.Request().SealStream(io.Discard))
		b.SetBytes(int64(len(row)))
		b.ReportAllocs()
		for b.Loop() {
			must(w.Write(row))
		}
	})
	for name, off := range map[string]int64{"open aligned": 0, "open unaligned": 100} {
		b.Run(name, func(b *testing.B) {
			r := must(openStream(k, sealStream(k, random(64<<10))))
			b.SetBytes(int64(len(row)))
			b.ReportAllocs()
			for b.Loop() {
				must(r.ReadAt(row, off))
			}
		})
	}
}
