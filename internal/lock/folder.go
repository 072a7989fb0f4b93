package lock

import (
	"archive/zip"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/sss/sss/internal/safefile"
)

// A Folder is what was found in one, to be packed.
type Folder struct {
	Size    int64    // of its files together
	LeftOut []string // each with the reason

	name    string
	root    string
	entries []string
}

// ListFolder fails if any of the folder cannot be listed. It follows no link.
func ListFolder(dir string) (*Folder, error) {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	f := &Folder{name: strings.Trim(filepath.ToSlash(filepath.Base(abs)), "/"), root: dir}
	// The separator has the walk enter dir, even if that is itself a link.
	return f, filepath.WalkDir(dir+string(filepath.Separator), func(shown string, entry fs.DirEntry, err error) error {
		var info fs.FileInfo
		if err == nil {
			info, err = entry.Info()
		}
		switch name, _ := filepath.Rel(dir, shown); {
		case err != nil:
			return err
		case entry.Type()&fs.ModeSymlink != 0:
			f.LeftOut = append(f.LeftOut, shown+" (a link)")
		case !entry.IsDir() && !entry.Type().IsRegular():
			f.LeftOut = append(f.LeftOut, shown+" (not an ordinary file)")
		case safefile.IsPartial(name):
			f.LeftOut = append(f.LeftOut, shown+" (left by an sss that was killed)")
		case entry.IsDir():
			f.entries = append(f.entries, name)
		default:
			f.entries, f.Size = append(f.entries, name), f.Size+info.Size()
		}
		return nil
	})
}

// Zip packs the folder, uncompressed, with its own name and the modes and times of what is in it.
func (f *Folder) Zip(w io.Writer) error {
	z, buf := zip.NewWriter(w), make([]byte, blockSize)
	defer clear(buf)
	for _, name := range f.entries {
		if err := f.add(z, name, buf); err != nil {
			return fmt.Errorf("packing %s: %w", f.name, err)
		}
	}
	return z.Close()
}

func (f *Folder) add(z *zip.Writer, name string, buf []byte) error {
	file, err := os.Open(filepath.Join(f.root, name))
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	header, err := zip.FileInfoHeader(info)
	if err != nil {
		return err
	}
	if header.Name = path.Join(f.name, filepath.ToSlash(name)); info.IsDir() {
		header.Name += "/"
	}
	w, err := z.CreateHeader(header)
	if err == nil && !info.IsDir() {
		_, err = io.CopyBuffer(w, struct{ io.Reader }{file}, buf)
	}
	return err
}
