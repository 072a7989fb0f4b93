package interop

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/sss/sss/shamir"
)

// parseName takes a file's name apart as STEM.NNN.
func parseName(path string) (stem string, x byte, ok bool) {
	ext := filepath.Ext(path)
	n, err := strconv.ParseUint(strings.TrimPrefix(ext, "."), 10, 8)
	if len(ext) != len(".NNN") || err != nil {
		return "", 0, false
	}
	return strings.TrimSuffix(filepath.Base(path), ext), byte(n), true
}

func (p *Pile) addGFShare(path string) error {
	stem, x, ok := parseName(path)
	if !ok {
		p.skip(path, "its name does not end in .001 to .255, which is where gfsplit keeps a share's number")
		return nil
	}
	s := share{Finding: Finding{Source: path, Holder: int(x), X: x}, origin: path, family: stem}
	info, err := os.Stat(path)
	var f *os.File
	switch {
	case err != nil:
	case !info.Mode().IsRegular():
		err = errors.New("it is not an ordinary file")
	case info.Size() == 0:
		s.judge(shamir.Damaged, "it is empty")
		return p.add(s)
	default:
		f, err = os.Open(path)
	}
	if err != nil {
		s.unreadable(err)
	} else {
		s.y, s.size, p.files = f, info.Size(), append(p.files, f)
	}
	return p.add(s)
}
