package handout

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/shamir"
)

// A Secret is one that has text shares.
type Secret struct {
	Shown []byte // as recovery must give it
	Split func(shamir.Scheme) (shamir.Shares, error)
	// Locked is the file that it is the key of, if that is at hand.
	Locked *Locked
}

// A Locked is a locked file.
type Locked struct {
	Name string // without its folder
	Data *io.SectionReader

	uncommitted []*safefile.File
}

// DealText deals a secret.
func (p *Plan) DealText(ctx context.Context, secret Secret) (r Result, err error) {
	shares, err := secret.Split(p.Scheme)
	if err != nil {
		return r, err
	}
	defer shares.Clear()
	var out files
	defer out.clear()
	if r.Locked = secret.Locked; r.Locked != nil {
		out.others = r.Locked.uncommitted
	}
	if p.Page != nil {
		r.Locked = r.Locked.inKit()
	}
	if r.Set = shares[0].Set(); p.Manifest != "" {
		if r.Manifest, err = shamir.NewManifest(ctx, shares...); err != nil {
			return r, err
		}
		r.Manifest.Title, r.Manifest.Date, r.Manifest.Names = p.Title, p.Date, p.Names
		text, err := ManifestFile(r.Manifest)
		if err != nil {
			return r, err
		}
		out.addPublic(p.Manifest, bytes.NewReader(text))
	}
	texts := make([][]byte, len(shares))
	defer rs.Clear(texts)
	for i := 0; i < len(shares) && err == nil; i++ {
		if p.Dir == "" {
			texts[i], err = Line(shares[i])
		} else {
			texts[i], err = File(shares[i], p.Name(i), r.Manifest)
		}
	}
	if err == nil {
		err = prove(ctx, secret.Shown, texts, r.Manifest)
	}
	if err != nil {
		return r, err
	} else if p.Dir == "" {
		return r, p.print(ctx, texts, &out)
	}
	folders := []string{p.Dir}
	bases := p.paths("")
	for i, s := range shares {
		base := bases[i]
		if p.Page != nil {
			folders, base = append(folders, base), filepath.Join(base, filepath.Base(base))
			p.addKit(&out, filepath.Dir(base), i, r)
		}
		share, card := base+TextSuffix, base+CardSuffix
		if p.Encrypt != nil {
			share, card = base+AgeSuffix, card+AgeSuffix
		}
		r.Paths = append(r.Paths, share)
		if out.add(share)(p.private(i)(texts[i], nil)); p.Card != nil {
			out.add(card)(p.private(i)(p.Card(s, p.Name(i), r)))
		}
	}
	if p.Page != nil {
		r.Paths = folders[1:]
	}
	return r, inFolders(folders, func() error { return out.write(ctx) })
}

// inFolders is [safefile.InFolder] for several.
func inFolders(folders []string, fill func() error) error {
	if len(folders) == 0 {
		return fill()
	}
	return safefile.InFolder(folders[0], func() error { return inFolders(folders[1:], fill) })
}

// private returns what makes a file ready for holder i, and clears it if that is a copy.
func (p *Plan) private(i int) func([]byte, error) ([]byte, error) {
	return func(file []byte, err error) ([]byte, error) {
		if err != nil || p.Encrypt == nil {
			return file, err
		}
		defer clear(file)
		return p.Encrypt(i+1, file)
	}
}

// print sends the lines out, and keeps the files only if that works.
func (p *Plan) print(ctx context.Context, texts [][]byte, out *files) error {
	lines := slices.Concat(texts...)
	defer clear(lines)
	if err := out.write(ctx); err != nil {
		return err
	}
	err := p.Print(lines)
	for _, path := range []string{p.Manifest, p.Lock} {
		if err != nil && path != "" {
			os.Remove(path)
		}
	}
	return err
}

// files are written all together, or not at all.
type files struct {
	entries []safefile.Entry
	private [][]byte         // the contents that have to be cleared
	others  []*safefile.File // that are written already
	err     error            // the first in making any of them
}

// add returns a function that takes the contents of a file with a share in it.
func (f *files) add(path string) func(content []byte, err error) {
	return func(content []byte, err error) {
		f.entries = append(f.entries, safefile.Entry{Path: path, Data: bytes.NewReader(content)})
		f.private = append(f.private, content)
		f.err = cmp.Or(f.err, err)
	}
}

func (f *files) addPublic(path string, data io.Reader) {
	f.entries = append(f.entries, safefile.Entry{Path: path, Data: data, Public: true})
}

func (f *files) write(ctx context.Context) error {
	if f.err != nil {
		return f.err
	}
	return safefile.WriteAll(ctx, f.entries, f.others...)
}

func (f *files) clear() { rs.Clear(f.private) }
