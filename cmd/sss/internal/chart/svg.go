package chart

import (
	"fmt"
	"html"
	"strings"
)

// Colours that readers with any common colour blindness can tell apart, from the
// palette of Okabe and Ito, and two neutrals.
const (
	Blue      = "#0072b2"
	Sky       = "#56b4e9"
	Green     = "#009e73"
	Orange    = "#e69f00"
	Vermilion = "#d55e00"
	Purple    = "#cc79a7"
	Grey      = "#c8c8c8"
	Brown     = "#6b3e00"
	Ink       = "#222222"
)

// The frame of a picture, in pixels.
const (
	svgWidth = 760
	svgLeft  = 76
	svgRight = svgWidth - 28
	svgTop   = 76
)

// A canvas is the body of an SVG picture.
type canvas struct{ strings.Builder }

func (c *canvas) add(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

func (c *canvas) text(x, y int, attributes string, text any) {
	c.add(`<text x="%d" y="%d"%s>%s</text>`, x, y, attributes, html.EscapeString(fmt.Sprint(text)))
}

const (
	centred = ` text-anchor="middle"`
	toLeft  = ` text-anchor="end"`
	faint   = ` fill="#555555"`
	bold    = ` font-weight="bold"`
)

func (c *canvas) rect(x, y, w, h int, colour string) {
	c.add(`<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`, x, y, w, h, colour)
}

// rule draws a line of the grid, with its label.
func (c *canvas) rule(y int, label any) {
	c.rect(svgLeft, y, svgRight-svgLeft, 1, "#e4e4e4")
	c.text(svgLeft-8, y+5, toLeft, label)
}

// axes names the axes of a drawing that ends at bottom.
func (c *canvas) axes(bottom int, xLabel, yLabel string) {
	c.text((svgLeft+svgRight)/2, bottom+42, centred, xLabel)
	c.text(-(svgTop+bottom)/2, 20, centred+` transform="rotate(-90)"`, yLabel)
}

// finish returns the document. It has a background of its own, for dark pages.
func (c *canvas) finish(height int, title, subtitle string) string {
	var d canvas
	d.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="sans-serif" font-size="13" fill="%[3]s">`,
		svgWidth, height, Ink)
	d.add(`<title>%s</title>`, html.EscapeString(title))
	d.rect(0, 0, svgWidth, height, "#ffffff")
	d.text(svgLeft, 30, bold+` font-size="16"`, title)
	d.text(svgLeft, 51, faint, subtitle)
	return d.String() + c.String() + "</svg>\n"
}
