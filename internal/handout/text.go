package handout

import (
	"cmp"
	"context"
	"os"
	"slices"

	"github.com/sss/sss/internal/rs"
	"github.com/sss/sss/internal/safefile"
	"github.com/sss/sss/shamir"
)

// A Secret is one that has text shares.
type Secret struct {
	Shown []byte // as recovery must give it
	Split func(shamir.Scheme) (shamir.Shares, error)
}

// DealText deals a secret. The other files are committed together with its shares.
func (p *Plan) DealText(ctx context.Context, secret Secret, others ...*safefile.File) (r Result, err error) {
	shares, err := secret.Split(p.Scheme)
	if err != nil {
		return r, err
	}
	defer shares.Clear()
	out := files{others: others}
	defer out.clear()
	if r.Set = shares[0].Set(); p.Manifest != "" {
		if r.Manifest, err = shamir.NewManifest(ctx, shares...); err != nil {
			return r, err
		}
		r.Manifest.Title, r.Manifest.Date, r.Manifest.Names = p.Title, p.Date, p.Names
		out.add(p.Manifest)(ManifestFile(r.Manifest))
	}
	texts := make([][]byte, len(shares))
	defer rs.Clear(texts)
	for i := 0; i < len(shares) && err == nil; i++ {
		if p.Dir == "" {
			texts[i], err = Line(shares[i])
		} else {
			texts[i], err = File(shares[i], p.name(i), r.Manifest)
		}
	}
	if err = cmp.Or(err, out.err); err == nil {
		err = prove(ctx, secret.Shown, texts, r.Manifest)
	}
	if err != nil {
		return r, err
	} else if p.Dir == "" {
		return r, p.print(texts, out)
	}
	if r.Paths = p.paths(TextSuffix); p.Encrypt != nil {
		r.Paths = p.paths(AgeSuffix)
	}
	cards := p.paths(CardSuffix)
	for i, s := range shares {
		out.add(r.Paths[i])(p.private(i)(texts[i], nil))
		if p.Card != nil && p.Encrypt != nil {
			cards[i] += AgeSuffix
		}
		if p.Card != nil {
			out.add(cards[i])(p.private(i)(p.Card(s, p.name(i))))
		}
	}
	return r, safefile.InFolder(p.Dir, out.write)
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
func (p *Plan) print(texts [][]byte, out files) error {
	lines := slices.Concat(texts...)
	defer clear(lines)
	if err := out.write(); err != nil {
		return err
	}
	err := p.Print(lines)
	for _, path := range append(out.paths, p.Lock) {
		if err != nil && path != "" {
			os.Remove(path)
		}
	}
	return err
}

// files are written all together, or not at all.
type files struct {
	paths    []string
	contents [][]byte
	others   []*safefile.File // that are written already
	err      error            // the first in making any of them
}

func (f *files) add(path string) func(content []byte, err error) {
	return func(content []byte, err error) {
		f.paths, f.contents, f.err = append(f.paths, path), append(f.contents, content), cmp.Or(f.err, err)
	}
}

func (f *files) write() error {
	if f.err != nil {
		return f.err
	}
	return safefile.WriteFiles(f.paths, f.contents, f.others...)
}

func (f *files) clear() { rs.Clear(f.contents) }
