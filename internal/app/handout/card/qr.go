package card

import (
	"fmt"

	"rsc.io/qr"
)

// quietZone is the white border that a QR code needs, in modules.
const quietZone = 4

// drawQR returns text as a QR code in SVG.
//
// This is not constant time. Package rsc.io/qr indexes tables by the text, and
// leaves copies of it that cannot be cleared; the drawing branches on each module.
// Only making a card runs this code.
func drawQR(text []byte) ([]byte, error) {
	code, err := qr.Encode(string(text), qr.M)
	if err != nil {
		return nil, fmt.Errorf("making the QR code: %w", err)
	}
	defer clear(code.Bitmap)

	// Room for a checkerboard, so that growing leaves no copy behind.
	svg := make([]byte, 0, 256+code.Size*(code.Size+1)/2*len("M100 100h1v1h-1z"))
	svg = fmt.Appendf(svg, `<svg role="img" aria-label="QR code" viewBox="0 0 %[1]d %[1]d" shape-rendering="crispEdges">`+
		`<rect width="%[1]d" height="%[1]d" fill="#fff"/><path d="`, code.Size+2*quietZone)
	for y := range code.Size {
		for x := 0; x < code.Size; x++ {
			from := x
			for code.Black(x, y) {
				x++
			}
			if x > from {
				svg = fmt.Appendf(svg, "M%d %dh%dv1h%dz", from+quietZone, y+quietZone, x-from, from-x)
			}
		}
	}
	return append(svg, `"/></svg>`...), nil
}
