package handout

import (
	"bytes"
	"context"
	"io"
	"os"
	"slices"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/input/checksums"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/sys/safefile"
)

// A Bundle is all that a dealing hands out, ready to be written.
type Bundle struct {
	// Lines has one for each holder, with its line end, if the request has no folder.
	Lines [][]byte
	Files []File
	// Result is what will have been dealt once the bundle is written.
	Result advice.Dealing

	folders []string // that the files need, each after its parent
	staged  []stagedFile

	summed *io.SectionReader // the last file to copy whose checksum was computed
	sum    checksums.Sum
}

// A File is one that is yet to be written.
type File struct {
	Path string
	// Data is its contents, unless it is a copy of CopyOf.
	Data   []byte
	CopyOf *io.SectionReader
	// Public marks a file with no share in it.
	Public bool
}

// A stagedFile was streamed to the disk, and still has a hidden name.
type stagedFile struct {
	*safefile.File
	path string
}

// stage starts a file. The caller must defer its Discard.
func stage(path string) (stagedFile, error) {
	f, err := safefile.Create(path)
	return stagedFile{f, path}, err
}

func hiddenFiles(staged []stagedFile) []*safefile.File {
	var files []*safefile.File
	for _, f := range staged {
		files = append(files, f.File)
	}
	return files
}

func (b *Bundle) addPublic(path string, data []byte) {
	b.Files = append(b.Files, File{Path: path, Data: data, Public: true})
}

// Clear overwrites the shares in the bundle.
func (b *Bundle) Clear() {
	rs.Clear(b.Lines)
	for _, f := range b.Files {
		if !f.Public {
			clear(f.Data)
		}
	}
}

// Write creates the files, and then sends any lines to out. If any of that fails, no file and no new
// folder is kept. It never replaces a file.
func (b *Bundle) Write(ctx context.Context, out io.Writer) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var entries []safefile.Entry
	for _, f := range b.Files {
		entries = append(entries, safefile.Entry{Path: f.Path, Data: f.reader(), Public: f.Public})
	}
	err := inFolders(b.folders, func() error {
		return safefile.WriteAll(ctx, entries, hiddenFiles(b.staged)...)
	})
	if err != nil || len(b.Lines) == 0 {
		return err
	}

	// The lines come last, because they cannot be taken back.
	lines := slices.Concat(b.Lines...)
	defer clear(lines)
	if _, err := out.Write(lines); err != nil {
		b.removeFiles()
		return err
	}
	return nil
}

func (f File) reader() io.Reader {
	if f.CopyOf != nil {
		return io.NewSectionReader(f.CopyOf, 0, f.CopyOf.Size())
	}
	return bytes.NewReader(f.Data)
}

func (b *Bundle) removeFiles() {
	for _, f := range b.Files {
		os.Remove(f.Path)
	}
	for _, f := range b.staged {
		os.Remove(f.path)
	}
}

// inFolders is [safefile.InFolder] for any number of folders.
func inFolders(folders []string, fill func() error) error {
	if len(folders) == 0 {
		return fill()
	}
	return safefile.InFolder(folders[0], func() error { return inFolders(folders[1:], fill) })
}
