package picture

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"rsc.io/qr"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// The lengths of the shares of a short secret, and of the longest that a card takes.
const usual, densest = 160, 1080

func shareLike(seed uint64, n int) string {
	r, text := rand.New(rand.NewPCG(seed, 1)), []byte("SSS1")
	for len(text) < n {
		text = append(text, "QPZRY9X8GF2TVDW0S3JN54KHCE6MUA7L"[r.IntN(32)])
	}
	return string(text)
}

// sheet draws the codes of the texts in rows, at 4 pixels a module.
func sheet(columns, margin int, texts ...string) *image.Gray {
	cell := must(qr.Encode(texts[0], qr.M)).Size + 2*margin
	img := image.NewGray(image.Rect(0, 0, 4*cell*columns, 4*cell*((len(texts)-1)/columns+1)))
	copy(img.Pix, bytes.Repeat([]byte{255}, len(img.Pix)))
	for i, text := range texts {
		code := must(qr.Encode(text, qr.M))
		for y := range 4 * code.Size {
			for x := range 4 * code.Size {
				if code.Black(x/4, y/4) {
					img.Pix[img.PixOffset(4*(i%columns*cell+margin)+x, 4*(i/columns*cell+margin)+y)] = 0
				}
			}
		}
	}
	return img
}

// A camera takes pictures of a sheet on a table.
type camera struct {
	width, height int
	zoom          float64 // pixels for one of the sheet's
	degrees       float64
	tilt          point   // towards which the sheet leans away, by so many radians
	bend          float64 // how far a wave displaces the print, in parts of the sheet's width
	shade         float64 // the part of the light that a shadow takes
	blur, noise   float64 // standard deviations, in pixels and in grey levels
	quality       int     // of the JPEG
}

func (c camera) shoot(seed uint64, sheet *image.Gray) []byte {
	r, p := rand.New(rand.NewPCG(seed, 2)), newPyramid(sheet)
	paper := p.levelFor(3 / c.zoom)
	size, frame := complex(float64(p[0].width), float64(p[0].height)), complex(float64(c.width), float64(c.height))
	turn, shadow := cmplx.Rect(1/c.zoom, -c.degrees*math.Pi/180), cmplx.Rect(40/real(frame), 7*r.Float64())
	lean, stretch := point(1), 1/math.Cos(length(c.tilt))
	if c.tilt != 0 {
		lean = times(c.tilt, 1/length(c.tilt))
	}
	light := make([]float64, c.width*c.height)
	for i := range light {
		at := complex(float64(i%c.width), float64(i/c.width)) - frame/2
		q := at / lean
		depth := 1 - real(q)*math.Tan(length(c.tilt))/(0.8*real(frame))
		q = times(complex(real(q)*stretch, imag(q)), 1/depth)*lean*turn + size/2
		light[i] = float64(70 + (i%c.width/7*5+i/c.width/3*11)%40) // the table
		if depth > 0 && real(q) > 0 && imag(q) > 0 && real(q) < real(size) && imag(q) < imag(size) {
			q += times(complex(math.Sin(5*imag(q)/real(size)), math.Sin(6*real(q)/real(size))), c.bend*real(size))
			light[i] = 30 + 0.75*paper.at(q)
		}
		d := real(at * shadow)
		light[i] *= 1 - c.shade*(0.5+0.5*d/(1+math.Abs(d)))
	}
	light = blur(blur(light, 1, c.blur), c.width, c.blur)
	img := image.NewGray(image.Rect(0, 0, c.width, c.height))
	for i, v := range light {
		img.Pix[i] = byte(min(max(v+c.noise*r.NormFloat64(), 0), 255))
	}
	var out bytes.Buffer
	jpeg.Encode(&out, img, &jpeg.Options{Quality: c.quality})
	return out.Bytes()
}

func blur(in []float64, stride int, sigma float64) []float64 {
	if sigma == 0 {
		return in
	}
	out := make([]float64, len(in))
	for d := -int(3 * sigma); d <= int(3*sigma); d++ {
		weight := math.Exp(-float64(d*d)/(2*sigma*sigma)) / (sigma * math.Sqrt(2*math.Pi))
		for i := range out {
			out[i] += weight * in[min(max(i+d*stride, 0), len(in)-1)]
		}
	}
	return out
}
