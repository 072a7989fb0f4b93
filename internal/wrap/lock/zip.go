package lock

import (
	"archive/zip"
	"compress/flate"
	"context"
	"io"
	"math"
	"os"
	"path"
	"time"

	"github.com/sss/sss/internal/sys/safefile"
)

// Zip packs all that was listed, uncompressed, with its names, modes and times. It
// fails with a [ChangedError] unless the files stay as they were listed until all are packed.
func (f *Folder) Zip(ctx context.Context, w io.Writer) error {
	p, err := newPacker(w)
	if err != nil {
		return err
	}
	defer clear(p.buf)
	for _, r := range f.roots {
		if err := p.addRoot(ctx, r); err != nil {
			return err
		}
	}
	if err := f.checkUnchanged(ctx); err != nil {
		return err
	}
	if err := p.zip.SetComment(f.comment); err != nil {
		return err
	}
	return p.zip.Close()
}

// A packer writes files and folders into one zip.
//
// A file's checksum is known only once it has been read, so it has to follow the data. Readers that
// take a zip as a stream, such as Java's ZipInputStream, accept that only with the Deflate method,
// whose data marks its own end. So files are packed as Deflate, in blocks that are not compressed.
type packer struct {
	zip *zip.Writer
	buf []byte
}

func newPacker(w io.Writer) (*packer, error) {
	blocks, err := flate.NewWriter(nil, flate.NoCompression)
	if err != nil {
		return nil, err
	}
	p := &packer{zip: zip.NewWriter(w), buf: make([]byte, blockSize)}
	p.zip.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		out := &countingWriter{w: w}
		blocks.Reset(out)
		return deflater{blocks, out}, nil
	})
	return p, nil
}

func (p *packer) addRoot(ctx context.Context, r root) error {
	if r.mode.IsDir() {
		top, err := openTop(r.path)
		if err != nil {
			return err
		}
		defer top.Close()
		return p.addFolder(ctx, top, r.entry, r.name)
	}
	file, err := os.OpenFile(r.path, openFlags, 0)
	if err != nil {
		return explain(r.path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return explain(r.path, err)
	}
	if !safefile.IsOrdinary(info) {
		return &ChangedError{r.path, Replaced}
	}
	return p.addOpenFile(&watchedFile{file: file, shown: r.path, before: info, left: info.Size()}, r.entry, r.name)
}

// addFolder packs an open folder and all that was listed in it.
func (p *packer) addFolder(ctx context.Context, d dir, folder entry, packedAs string) error {
	if packedAs != "" {
		if _, err := p.zip.CreateHeader(newHeader(packedAs+"/", folder)); err != nil {
			return err
		}
	}
	for _, child := range folder.children {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := p.add(ctx, d, child, path.Join(packedAs, child.name)); err != nil {
			return err
		}
	}
	return nil
}

// add packs a file or a folder that was listed in parent.
func (p *packer) add(ctx context.Context, parent dir, e entry, packedAs string) error {
	if !e.mode.IsDir() {
		return p.addFile(parent, e, packedAs)
	}
	d, err := parent.openFolder(e.name)
	if err != nil {
		return err
	}
	defer d.Close()
	return p.addFolder(ctx, d, e, packedAs)
}

func (p *packer) addFile(parent dir, e entry, packedAs string) error {
	file, info, err := parent.openFile(e.name)
	if err != nil {
		return err
	}
	defer file.Close()
	return p.addOpenFile(&watchedFile{file: file, shown: parent.path(e.name), before: info, left: info.Size()}, e, packedAs)
}

// addOpenFile packs a file, unless it has changed since it was listed as e.
func (p *packer) addOpenFile(file *watchedFile, e entry, packedAs string) error {
	if change := compare(e.state, stateOf(file.before)); change != "" {
		return &ChangedError{file.shown, change}
	}
	w, err := p.zip.CreateHeader(newHeader(packedAs, e))
	if err != nil {
		return err
	}
	_, err = io.CopyBuffer(w, file, p.buf)
	return err
}

func newHeader(name string, e entry) *zip.FileHeader {
	header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: zipTime(e.state.modified)}
	header.SetMode(e.mode)
	return header
}

// zipTime returns t in the local zone, since that is how readers take a zip's DOS time. A time that a
// zip cannot hold becomes the nearest that it can, where it would otherwise wrap around.
func zipTime(t time.Time) time.Time {
	earliest := time.Date(1980, time.January, 1, 0, 0, 0, 0, time.Local)
	latest := time.Unix(math.MaxUint32, 0)
	if t.Before(earliest) {
		return earliest
	}
	if t.After(latest) {
		return latest
	}
	return t.Local()
}

// A deflater writes the data of one file.
type deflater struct {
	*flate.Writer
	out *countingWriter
}

// Close keeps the data from having exactly 2³²−1 bytes. Package zip would follow that with 64-bit
// sizes, where Java expects 32-bit ones. Each Flush adds an empty block.
func (d deflater) Close() error {
	const longestEnd = 16 // more than the final block takes
	for {
		if err := d.Flush(); err != nil {
			return err
		}
		if d.out.count < math.MaxUint32-longestEnd || d.out.count > math.MaxUint32 {
			return d.Writer.Close()
		}
	}
}

type countingWriter struct {
	w     io.Writer
	count int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	c.count += int64(n)
	return n, err
}
