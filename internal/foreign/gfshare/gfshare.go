// Package gfshare reads the files of gfsplit. Each holds the y bytes, and is named STEM.NNN, where
// NNN is x.
package gfshare

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/resemble"
	"github.com/sss/sss/internal/foreign"
	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/shamir"
)

// Tool implements [foreign.Tool].
type Tool struct{}

var info = foreign.Info{
	Name:          "gfshare",
	Usage:         "gfshare",
	Summary:       "files made by gfsplit",
	Noun:          "share",
	XInName:       true,
	MaxShares:     4096,
	ThresholdHelp: "the number that gfsplit got as -n (3 by default)",
}

func (Tool) Info() foreign.Info           { return info }
func (Tool) Tag() (resemble.Tool, string) { return info.Tag() }

// Shape has no tests, since these shares are random bytes.
func (Tool) Shape() resemble.Shape { return resemble.Shape{Tool: resemble.Tool(info.Name)} }

func (Tool) NewCombiner(found intake.Recognised, progress func(shamir.Progress)) (foreign.Combiner, error) {
	return foreign.NewCodeword(info, convert, found, progress)
}

var (
	errName = format.Errorf(format.ErrStray,
		"its name does not end in .001 to .255, which is where gfsplit keeps a share's number")
	errEmpty = format.Errorf(format.ErrDamaged, "it is empty")
)

// Recognise goes by a file's name, and reads none of it.
func (Tool) Recognise(src intake.Source) intake.Recognised {
	if src.Named && errors.Is(src.Err, fs.ErrNotExist) {
		return src.Unreadable(src.Err)
	}
	stem, x, ok := parseName(src.Name)
	if !ok {
		return intake.Recognised{Absent: errName}
	}
	s := intake.OtherShare{Source: find.Source{Name: src.Name}, Number: int(x), SetName: stem}
	switch {
	case src.Err != nil:
		s.Err = src.Err
	case src.Data.Size() == 0:
		s.Err = errEmpty
	default:
		s.InPlace = src.Data
		s.Sure = true
	}
	return intake.Recognised{Shares: []intake.OtherShare{s}, IsOneShare: true}
}

// parseName splits a file's name into its stem and x.
func parseName(path string) (stem string, x byte, ok bool) {
	ext := filepath.Ext(path)
	n, err := strconv.ParseUint(strings.TrimPrefix(ext, "."), 10, 8)
	if len(ext) != len(".NNN") || err != nil {
		return "", 0, false
	}
	return strings.TrimSuffix(filepath.Base(path), ext), byte(n), true
}

// convert maps each byte between gfshare's field, modulo 0x11D, and that of
// package gf256, modulo 0x11B. Each modulus is the other with x+1 put for x:
//
//	(x+1)⁸ + (x+1)⁴ + (x+1)³ + (x+1)² + 1 = x⁸ + x⁴ + x³ + x + 1
//
// So p(x) ↦ p(x+1) is an isomorphism, and its own inverse. It takes codewords to
// codewords, with their points mapped too, and leaves the secret's point 0 alone.
func convert(row []byte) {
	for ; len(row) >= 8; row = row[8:] {
		binary.LittleEndian.PutUint64(row, substitute(binary.LittleEndian.Uint64(row)))
	}
	for i, b := range row {
		row[i] = byte(substitute(uint64(b)))
	}
}

// substitute puts x+1 for x in eight polynomials at once. Each of x, x² and x⁴
// just gains a 1, since (x+1)ⁿ = xⁿ+1 when n is a power of two.
func substitute(w uint64) uint64 {
	w ^= w & 0xAAAAAAAAAAAAAAAA >> 1
	w ^= w & 0xCCCCCCCCCCCCCCCC >> 2
	return w ^ w&0xF0F0F0F0F0F0F0F0>>4
}
