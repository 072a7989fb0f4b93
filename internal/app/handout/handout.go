// Package handout turns a secret into what the holders get: lines of text, or a file
// for each. It proves that they recover the secret, and writes all of them or none.
package handout

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/shamir"
)

// A Plan is a new set, and where its shares go.
type Plan struct {
	Scheme shamir.Scheme
	Names  []string // none, or one for each holder
	Dir    string   // for the files; if empty, Print gets a line for each holder

	Manifest    string // if not empty, the new file for a manifest
	Title, Date string // for its labels

	Lock string // for [Plan.DealLocked], the new file

	Page []byte // if not nil, each holder gets a folder, with this recovery page in it
	Note string // for that folder

	Binary bool // write binary shares, however short the secret
	Check  bool // read binary shares or a locked file back; text shares always are

	PrintsTo fs.FileInfo // the file that Print writes to, if that is known

	Print    func(lines []byte) error
	Card     func(s shamir.Share, name string, r Result) ([]byte, error) // if not nil, makes a page to go beside each share
	Encrypt  func(holder int, file []byte) ([]byte, error)               // if not nil, all that a holder gets goes through it
	Progress func(shamir.Progress)
}

// The reasons for which a secret does not fit a plan.
var (
	ErrEmpty   = errors.New("the secret is empty")
	ErrTooLong = errors.New("the secret is too long for text shares")
)

// The ends of the files' names.
const (
	TextSuffix   = ".txt"
	BinarySuffix = ".sss"
	CardSuffix   = ".html"
	AgeSuffix    = ".age"
)

// Vet fails early where writing the files would fail late.
func (p *Plan) Vet() error {
	if p.Lock != "" && filepath.Clean(p.Lock) == filepath.Clean(p.Manifest) {
		return errors.New("the locked file and the manifest cannot be one file")
	}
	return cmp.Or(p.vetFolder(), p.vetFile(p.Manifest), p.vetFile(p.Lock))
}

func (p *Plan) vetFile(path string) error {
	if path == "" {
		return nil
	} else if p.Dir == "" || filepath.Dir(path) != filepath.Clean(p.Dir) {
		return safefile.Check(path)
	} else if strings.HasPrefix(filepath.Base(path), "share-") {
		return fmt.Errorf("%s would pass for a share: give it another name", path)
	} else if _, err := os.Stat(p.Dir); err != nil {
		return nil // the folder is new
	}
	return safefile.Vacant(path)
}

func (p *Plan) vetFolder() error {
	if info, err := os.Stat(p.Dir); p.Dir == "" {
		return nil
	} else if err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file, and -o takes a folder: choose another name", p.Dir)
	} else if err != nil {
		return safefile.CheckFolder(p.Dir)
	}
	// Shares of two sets in one folder are an accident waiting to happen.
	for _, path := range slices.Concat(p.paths(TextSuffix), p.paths(BinarySuffix), p.paths(CardSuffix), p.paths(AgeSuffix), p.paths("")) {
		if err := safefile.Vacant(path); err != nil {
			return err
		}
	}
	return safefile.CheckFolder(p.Dir)
}

// Name returns that of the holder at an index, or "".
func (p *Plan) Name(i int) string {
	if len(p.Names) == 0 {
		return ""
	}
	return p.Names[i]
}

// paths returns a file name for each holder.
func (p *Plan) paths(suffix string) (paths []string) {
	for i := range p.Scheme.Holders {
		paths = append(paths, filepath.Join(p.Dir, BaseName(i+1, p.Scheme.Holders, p.Name(i))+suffix))
	}
	return paths
}

// BaseName returns the start of the name of a holder's file. The names sort in holder order.
func BaseName(holder, holders int, name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !unicode.IsMark(r) })
	number := fmt.Sprintf("share-%0*d", len(fmt.Sprint(holders)), holder)
	return fmt.Sprintf("%.50s", strings.Join(append([]string{number}, words...), "-"))
}

// A Result is a set that was dealt.
type Result struct {
	shamir.Set
	Words    int      // of a wallet phrase
	Paths    []string // of the shares, if they are files, or of their folders
	Manifest *shamir.Manifest
	Locked   *Locked
	Contents Contents // of a file that was locked just now
}

// Deal splits the secret in src, whose size is 0 if unknown.
func (p *Plan) Deal(ctx context.Context, src io.Reader, size int64) (r Result, err error) {
	start, err := infile.ReadAtMost(src, shamir.MaxTextSecret+1)
	if err != nil {
		return r, fmt.Errorf("reading the secret: %w", err)
	}
	defer clear(start)
	switch {
	case len(start) == 0:
		return r, ErrEmpty
	case len(start) <= shamir.MaxTextSecret && !p.Binary:
		return p.DealText(ctx, Secret{Shown: start, Split: func(s shamir.Scheme) (shamir.Shares, error) { return s.Split(start) }})
	case p.Dir == "" || p.Card != nil || p.Manifest != "" || p.Encrypt != nil:
		return r, ErrTooLong
	}
	r.Paths = p.paths(BinarySuffix)
	err = safefile.InFolder(p.Dir, func() (err error) {
		r.Set, err = p.dealBinary(ctx, io.MultiReader(bytes.NewReader(start), src), size)
		return err
	})
	return r, err
}

func (p *Plan) dealBinary(ctx context.Context, src io.Reader, size int64) (shamir.Set, error) {
	var files []*safefile.File
	var dst []io.WriterAt
	for _, path := range p.paths(BinarySuffix) {
		f, err := safefile.Create(path)
		if err != nil {
			return shamir.Set{}, err
		}
		defer f.Discard()
		files, dst = append(files, f), append(dst, f)
	}
	set, err := p.Scheme.SplitStream(ctx, dst, src, func(done shamir.Progress) {
		done.Total = size
		p.Progress(done)
	})
	if err == nil {
		err = safefile.Sync(files...)
	}
	if err == nil && p.Check {
		err = proveBinary(ctx, files, set, p.Progress)
	}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return set, err
	}
	return set, safefile.Commit(files...)
}
