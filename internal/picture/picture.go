// Package picture reads the QR codes in a photograph, scan or screenshot.
//
// A picture is turned to grey (gray.go) and searched for the three squares in a code's
// corners (finder.go). Squares that belong together give a first idea of where the code's
// modules are (symbol.go), which is then corrected patch by patch (grid.go). From the
// modules on, gozxing does the work. Its own detector is not used, since it loses dense
// codes to perspective and to the bend of a sheet.
//
// Nothing here is constant time, and the decoders leave copies that cannot be cleared.
package picture

import (
	"bytes"
	"context"
	"slices"

	"github.com/sss/sss/internal/format"
)

// Is reports whether a file that begins with head is a PNG, JPEG, WebP, TIFF, GIF or BMP
// picture. It looks at up to 18 bytes.
func Is(head []byte) bool { return kindOf(head) != nil }

// Codes returns the text of every QR code that can be read in the picture, without repeats,
// in reading order. It reads every page of a TIFF, and the first frame of a GIF.
//
// It fails only if it has no code to return. The error is then that of ctx, or matches
// [format.ErrNotShare] or [format.ErrTooLarge]. Sizes are checked before anything is decoded.
func Codes(ctx context.Context, data []byte) ([][]byte, error) {
	k := kindOf(data)
	if k == nil {
		return nil, format.Errorf(format.ErrNotShare, "not a share: it is not a picture that sss can read; save it as PNG or JPEG")
	}
	pages := k.pages(ctx, data)
	if err := k.checkSize(data, pages); err != nil {
		return nil, err
	}
	var texts [][]byte
	failure := errNoCode
	for _, p := range pages {
		var found []code
		err := guard(func() error {
			img, err := k.decode(p.reader())
			if err == nil {
				found = scan(ctx, newPyramid(img))
			}
			return err
		})
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			failure = k.unreadable()
		}
		for _, c := range found {
			if !slices.ContainsFunc(texts, func(t []byte) bool { return bytes.Equal(t, c.text) }) {
				texts = append(texts, c.text)
			}
		}
	}
	if len(texts) == 0 {
		return nil, failure
	}
	return texts, nil
}

var errNoCode = format.Errorf(format.ErrNotShare, "not a share: it is a picture in which no QR code could be read; "+
	"take it again, closer and in even light, with the whole code in view, or type the share that it shows")

// guard turns a panic into an error. What the panic said is dropped, as it may quote the input.
func guard(f func() error) (err error) {
	defer func() {
		if recover() != nil {
			err = format.ErrNotShare
		}
	}()
	return f()
}
