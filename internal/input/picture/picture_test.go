package picture

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/allowance"
)

func encode(f func(io.Writer, image.Image) error, img image.Image) []byte {
	var b bytes.Buffer
	if err := f(&b, img); err != nil {
		panic(err)
	}
	return b.Bytes()
}

// codesIn reads a picture with the allowance that it has by itself.
func codesIn(ctx context.Context, data []byte) ([][]byte, error) {
	size := int64(len(data))
	return Codes(ctx, io.NewSectionReader(bytes.NewReader(data), 0, size), allowance.For(size))
}

func expect(t *testing.T, name string, data []byte, want ...string) {
	t.Helper()
	got, err := codesIn(t.Context(), data)
	if !Is(data[:18]) || !slices.EqualFunc(got, want, func(a []byte, b string) bool { return string(a) == b }) {
		t.Errorf("%s: got %.12q, %v; want %.12q", name, got, err, want)
	}
}

func sharesLike(n, size int) (texts []string) {
	for i := range n {
		texts = append(texts, shareLike(uint64(i), size))
	}
	return texts
}

func TestPhotographs(t *testing.T) {
	for name, c := range map[string]struct {
		size int
		camera
	}{
		"skewed":        {usual, camera{500, 400, 1.2, 0, 0.5 + 0.4i, 0, 0, 0.6, 2, 85}},
		"shaded":        {usual, camera{400, 400, 1.2, 0, 0, 0, 0.75, 0.6, 2, 85}},
		"blurred":       {usual, camera{400, 400, 1.2, 0, 0, 0, 0, 2.2, 2, 85}},
		"noisy":         {usual, camera{400, 400, 1.2, 0, 0, 0, 0, 0.6, 20, 30}},
		"small":         {usual, camera{800, 600, 0.55, 0, 0, 0, 0, 0.5, 2, 85}},
		"large":         {usual, camera{900, 900, 3.4, 0, 0, 0, 0, 0, 6, 85}},
		"dense":         {densest, camera{700, 700, 0.9, 0, 0.3 - 0.3i, 0, 0.4, 1, 4, 75}},
		"dense, curled": {densest, camera{700, 700, 1, 0, 0.2i, 0.008, 0, 0.8, 4, 75}},
	} {
		for seed := range uint64(5) {
			text := shareLike(seed, c.size)
			c.degrees = 9 + 73*float64(seed)
			expect(t, name, c.shoot(seed, sheet(1, 6, text)), text)
		}
	}
}

func TestSeveralCodesComeInReadingOrder(t *testing.T) {
	texts := sharesLike(9, usual)
	for _, degrees := range []float64{-4, 93, 180, 265} {
		c := camera{900, 900, 1, degrees, 0.15, 0, 0.3, 0.7, 3, 80}
		expect(t, "nine", c.shoot(1, sheet(3, 8, texts...)), texts...)
	}
	expect(t, "a repeat", encode(png.Encode, sheet(3, 4, texts[1], texts[0], texts[1])), texts[1], texts[0])
}

// tiffOf returns an uncompressed TIFF with a page for each image.
func tiffOf(order binary.AppendByteOrder, pages ...*image.Gray) []byte {
	b := order.AppendUint32(order.AppendUint16([]byte(map[bool]string{true: "II", false: "MM"}[order == binary.LittleEndian]), 42), 8)
	for i, p := range pages {
		pixels := len(b) + 2 + 6*12 + 4
		b = order.AppendUint16(b, 6)
		for _, e := range [][2]int{{256, p.Rect.Dx()}, {257, p.Rect.Dy()}, {258, 8}, {262, 1}, {273, pixels}, {279, len(p.Pix)}} {
			b = order.AppendUint32(order.AppendUint32(order.AppendUint16(order.AppendUint16(b, uint16(e[0])), 4), 1), uint32(e[1]))
		}
		b = append(order.AppendUint32(b, uint32((pixels+len(p.Pix))*min(len(pages)-1-i, 1))), p.Pix...)
	}
	return b
}

// samples returns a picture of text in each sort of file.
func samples(text string) map[string][]byte {
	img := sheet(1, 4, text)
	r := img.Rect
	transparent, deep, inverted, mirrored, indexed := image.NewNRGBA(r), image.NewRGBA64(r), image.NewGray(r), image.NewGray(r), image.NewPaletted(r, palette.WebSafe)
	for i, v := range img.Pix {
		x, y := i%r.Dx(), i/r.Dx()
		transparent.Set(x, y, color.NRGBA{A: 255 - v})
		deep.Set(x, y, color.RGBA{v, v, 128, 255})
		inverted.Pix[i], mirrored.Pix[x*r.Dx()+y] = 255-v, v
	}
	draw.Draw(indexed, r, img, image.Point{}, draw.Src)
	return map[string][]byte{
		"no margin":   encode(png.Encode, sheet(1, 0, text)),
		"transparent": encode(png.Encode, transparent),
		"16 bits":     encode(png.Encode, deep),
		"inverted":    encode(png.Encode, inverted),
		"mirrored":    encode(png.Encode, mirrored),
		"JPEG":        encode(func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, nil) }, deep),
		"GIF":         encode(func(w io.Writer, m image.Image) error { return gif.Encode(w, m, nil) }, indexed),
		"BMP":         encode(bmp.Encode, img),
		"TIFF": encode(func(w io.Writer, m image.Image) error {
			return tiff.Encode(w, m, &tiff.Options{Compression: tiff.Deflate})
		}, img),
	}
}

func TestFormats(t *testing.T) {
	texts := sharesLike(2, usual)
	for name, data := range samples(texts[0]) {
		expect(t, name, data, texts[0])
	}
	// These were written by libwebp and libjpeg.
	for _, name := range []string{"lossy.webp", "lossless.webp", "transparent.webp", "progressive.jpg"} {
		expect(t, name, must(os.ReadFile("testdata/"+name)), texts[0])
	}
	blank := image.NewGray(image.Rect(0, 0, 10, 10))
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		expect(t, "pages", tiffOf(order, blank, sheet(1, 4, texts[1]), sheet(1, 4, texts[0])), texts[1], texts[0])
	}
	loop := tiffOf(binary.LittleEndian, sheet(1, 4, texts[0]))
	loop[8+2+6*12] = 8
	expect(t, "pages in a loop", loop, texts[0])
	for _, text := range []string{"", "BMW keys: sss1…", "RIFF....WAVEfmt ", "II", "\x89sss"} {
		if Is([]byte(text)) {
			t.Errorf("%q is taken for a picture", text)
		}
	}
}

func pngHeader(width, height uint32, depth byte) []byte {
	chunk := append(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32([]byte("IHDR"), width), height), depth, 6, 0, 0, 0)
	return append(binary.BigEndian.AppendUint32(append([]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\x0d"), chunk...), crc32.ChecksumIEEE(chunk)), "\x00\x00\x00\x00IDAT"...)
}

func TestFailuresSayWhyAndTakeLittleMemory(t *testing.T) {
	whole := sheet(1, 4, shareLike(0, usual))
	claim := func(side int) *image.Gray { return &image.Gray{Rect: image.Rect(0, 0, side, side)} }
	frame := func(marker string) []byte { // of 12,000 by 9,000 pixels
		return []byte("\xff\xd8\xff\xe0\x00\x07JFIF\x00\xff" + marker + "\x00\x0b\x08\x23\x28\x2e\xe0\x01\x01\x11\x00")
	}
	for _, c := range []struct {
		data []byte
		kind error
		says string
	}{
		{[]byte("hello"), format.ErrNotShare, "not a picture"},
		{encode(png.Encode, whole.SubImage(image.Rect(0, 0, 120, 999))), format.ErrNotShare, "no QR code could be read"},
		{encode(png.Encode, whole)[:200], format.ErrNotShare, "PNG picture that is damaged"},
		{frame("\xc0"), format.ErrNotShare, "JPEG picture that is damaged"},
		{frame("\xc2"), format.ErrTooLarge, "51 megapixels"},
		{pngHeader(11000, 10001, 8), format.ErrTooLarge, "110 megapixels"},
		{pngHeader(8000, 8000, 16), format.ErrTooLarge, "51 megapixels"},
		{pngHeader(1e8, 1, 8), format.ErrTooLarge, "65536 a side"},
		{tiffOf(binary.BigEndian, whole, claim(8000)), format.ErrTooLarge, "8000 by 8000"},
		{tiffOf(binary.BigEndian, slices.Repeat([]*image.Gray{claim(7000)}, 21)...), format.ErrTooLarge, "in all"},
		{tiffOf(binary.BigEndian, slices.Repeat([]*image.Gray{claim(1)}, maxPages+1)...), format.ErrTooLarge, "255 pages"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := codesIn(t.Context(), c.data)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.says) || used > 4<<20 {
			t.Errorf("got %v after %d bytes; want %q", err, used, c.says)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := codesIn(ctx, encode(png.Encode, sheet(1, 4, "A"))); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestPanicInADecoder(t *testing.T) {
	defer func(k kind) { kinds[0] = k }(kinds[0])
	kinds[0].decode = func(io.Reader) (image.Image, error) { panic("private") }
	if _, err := codesIn(t.Context(), encode(png.Encode, sheet(1, 4, "A"))); !errors.Is(err, format.ErrNotShare) || strings.Contains(err.Error(), "private") {
		t.Errorf("got %v", err)
	}
}

func FuzzCodes(f *testing.F) {
	for _, data := range samples("A") {
		f.Add(data)
	}
	f.Add(must(os.ReadFile("testdata/lossless.webp")))
	f.Add(tiffOf(binary.BigEndian, image.NewGray(image.Rect(0, 0, 2, 2)), image.NewGray(image.Rect(0, 0, 1, 3))))
	f.Fuzz(func(t *testing.T, data []byte) {
		codes, err := codesIn(t.Context(), data)
		if known := errors.Is(err, format.ErrNotShare) || errors.Is(err, format.ErrTooLarge); known == (len(codes) > 0) {
			t.Errorf("%d codes, and error %v", len(codes), err)
		}
	})
}

// FuzzScan has no guard around it, so that a panic in the search shows.
func FuzzScan(f *testing.F) {
	l := toGray(sheet(1, 1, "A")).half()
	f.Add(l.pix, byte(l.width-1))
	f.Fuzz(func(t *testing.T, pix []byte, last byte) {
		width := int(last) + 1
		for _, c := range scan(&job{ctx: t.Context()}, newPyramid(&image.Gray{Pix: pix, Stride: width, Rect: image.Rect(0, 0, width, len(pix)/width)})) {
			if len(c.text) == 0 {
				t.Error("a code without text")
			}
		}
	})
}

func Benchmark12Megapixels(b *testing.B) {
	spoilt := sheet(12, 4, sharesLike(108, densest)...)
	for i := range spoilt.Pix {
		if cell := spoilt.Stride / 12; i/spoilt.Stride%cell/(cell/3) == 1 {
			spoilt.Pix[i] = 255
		}
	}
	for _, c := range []struct {
		name        string
		sheet       *image.Gray
		zoom, noise float64
		codes       int
	}{
		{"one", sheet(1, 30, shareLike(0, usual)), 4, 5, 1},
		{"nine dense", sheet(3, 30, sharesLike(9, densest)...), 1.2, 5, 9},
		{"only noise", sheet(1, 4, "A"), 0.01, 40, 0},
		{"108 spoilt", spoilt, 0.8, 5, 0},
	} {
		b.Run(c.name, func(b *testing.B) {
			data := camera{4000, 3000, c.zoom, 12, 0.2, 0, 0.4, 1, c.noise, 90}.shoot(1, c.sheet)
			for b.Loop() {
				if codes, _ := codesIn(b.Context(), data); len(codes) != c.codes {
					b.Fatalf("%d codes", len(codes))
				}
			}
		})
	}
}
