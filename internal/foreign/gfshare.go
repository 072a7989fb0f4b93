package foreign

import (
	"context"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/shamir"
)

// gfshare reads the files of gfsplit. Each holds the y bytes, and is named STEM.NNN,
// where NNN is x.
type gfshare struct{}

func (gfshare) Info() Info {
	return Info{
		Name: "gfshare", Noun: "share", XInName: true, maxShares: 4096,
		thresholdHelp: "the number that gfsplit got as -n (3 by default)",
	}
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

func (gfshare) load(ctx context.Context, in *Input, src source) error {
	path := src.name
	stem, x, ok := parseName(path)
	if !ok {
		in.skip(path, "its name does not end in .001 to .255, which is where gfsplit keeps a share's number")
		return nil
	}
	s := share{Finding: Finding{Source: path, Holder: int(x), X: x}, file: path, setName: stem}
	info, err := os.Stat(path)
	var f *os.File
	switch {
	case err != nil:
	case !safefile.IsOrdinary(info):
		err = errors.New("it is not an ordinary file")
	case info.Size() == 0:
		s.setVerdict(shamir.Damaged, "it is empty")
		return in.add(s)
	default:
		f, err = infile.Open(ctx, path)
	}
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil {
		s.setUnreadable(err)
	} else {
		s.y, s.size, in.files = f, info.Size(), append(in.files, f)
	}
	return in.add(s)
}

// convert maps each byte between gfshare's field, modulo 0x11D, and that of
// package gf256, modulo 0x11B. Each modulus is the other with x+1 put for x:
//
//	(x+1)⁸ + (x+1)⁴ + (x+1)³ + (x+1)² + 1 = x⁸ + x⁴ + x³ + x + 1
//
// So p(x) ↦ p(x+1) is an isomorphism, and its own inverse. It takes codewords to
// codewords, with their points mapped too, and leaves the secret's point 0 alone.
func (gfshare) convert(row []byte) {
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
