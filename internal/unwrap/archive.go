package unwrap

import (
	"archive/tar"
	"bufio"
	"compress/gzip"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/sss/sss/internal/find"
	"github.com/sss/sss/internal/format"
)

// Archives are read front to back, wherever they begin. So one that is cut short or run
// together with others still opens, and no byte is unpacked twice.

type archiveKind int

const (
	noArchive archiveKind = iota
	zipEntry
	gzipStream
	tarArchive
)

const tarBlock, tarMagicAt = 512, 257

// A magicScanner has the last eight bytes of a stream, and compares them in one step.
type magicScanner uint64

// next takes a byte, and returns the archive whose magic it completes, if any, and how
// many bytes of that have passed.
func (m *magicScanner) next(c byte) (archiveKind, int64) {
	switch *m = *m<<8 | magicScanner(c); {
	case uint32(*m) == 'P'<<24|'K'<<16|3<<8|4:
		return zipEntry, 4
	case uint32(*m)&^0x1f == 0x1f8b0800:
		return gzipStream, 4
	case *m<<16 == 0x7573746172_00<<16: // "ustar" and a zero
		return tarArchive, tarMagicAt + 6
	case *m == 0x7573746172_202000: // GNU's has two spaces between
		return tarArchive, tarMagicAt + 8
	}
	return noArchive, 0
}

func isArchive(head []byte) bool {
	var m magicScanner
	for i, c := range head {
		if _, passed := m.next(c); passed == int64(i+1) {
			return true
		}
	}
	return false
}

// nextArchive finds the first archive that begins at or after from. In a file too large
// for text it looks only nearby.
func nextArchive(r *io.SectionReader, from int64) (archiveKind, int64) {
	end := r.Size()
	if end-from > find.MaxTextSize {
		end = from + small
	}
	var m magicScanner
	chunk := make([]byte, 4096)
	defer clear(chunk)
	for at := from; at < end; at += int64(len(chunk)) {
		n, _ := r.ReadAt(chunk, at)
		for i, c := range chunk[:n] {
			if kind, passed := m.next(c); kind != noArchive && at+int64(i+1)-passed >= from {
				return kind, at + int64(i+1) - passed
			}
		}
	}
	return noArchive, end
}

// archives adds the members of all archives in p, and what lies between them.
func (f *File) archives(p *Part) (found bool) {
	var directory zipDirectory
	var done int64  // the end of what is accounted for
	var broken bool // the stream before that is, so its end is unknown
	between := func(to int64) *Part {
		part := &Part{Name: p.Name, Data: io.NewSectionReader(p.Data, done, to-done), depth: p.depth + 1}
		head := format.ReadUpTo(part.Data, 0, min(to-done, 4096))
		defer clear(head)
		part.Aside = done > 0 && (!isText(head) || broken) // padding, a zip's directory, or a stream that was read
		return part
	}
	var gaps []*Part
	for from := int64(0); ; {
		kind, at := nextArchive(p.Data, from)
		if kind == noArchive || !f.another(p) {
			break
		}
		var length int64
		switch r := io.NewSectionReader(p.Data, at, p.Data.Size()-at); kind {
		case zipEntry:
			if directory == nil {
				directory = readDirectory(p)
			}
			length = f.zipEntry(p, at, directory)
		case gzipStream:
			length = f.gzip(p, r, at == done)
		case tarArchive:
			length = f.tar(p, r)
		}
		if from = at + max(length, 1); length > 0 {
			if at > done {
				gaps = append(gaps, between(at))
			}
			found, done, broken = true, from, len(p.Parts) > 0 && p.Parts[len(p.Parts)-1].Err == errBroken
		}
	}
	if !found {
		return false
	}
	setAsideFormatting(p)
	if len(p.Parts) == 0 && p.Err == nil {
		p.Err = format.Errorf(format.ErrNotShare, "not a share: it is an archive with no file in it")
	}
	if done < p.Data.Size() {
		gaps = append(gaps, between(p.Data.Size()))
	}
	for _, gap := range gaps {
		if p.Parts = append(p.Parts, gap); gap.Data.Size() > shortest && f.members <= MaxMembers {
			f.open(gap)
		}
	}
	return true
}

func memberName(name string) string {
	return strings.TrimPrefix(path.Clean("/"+strings.ReplaceAll(name, `\`, "/")), "/")
}

var errBroken = unreadable("the archive is damaged or cut short here: fetch it again")

// tar adds the files of the archive that r begins with, in place, and returns its length.
func (f *File) tar(p *Part, r *io.SectionReader) (length int64) {
	for archive := tar.NewReader(r); ; {
		h, err := archive.Next()
		if err != nil && err != tar.ErrInsecurePath {
			if err != io.EOF && length > 0 && p.Err == nil {
				p.Err = errBroken
			}
			return length
		} else if !f.another(p) {
			return length
		}
		length, _ = r.Seek(0, io.SeekCurrent)
		if isSparse(h) {
			p.member(memberName(h.Name)).Err = unreadable("it is stored as a sparse file; unpack it first")
		} else if h.Typeflag == tar.TypeReg {
			part, size := p.member(memberName(h.Name)), min(h.Size, r.Size()-length)
			part.Data = io.NewSectionReader(r, length, size)
			f.open(part)
			length = min(r.Size(), length+(size+tarBlock-1)/tarBlock*tarBlock)
		}
	}
}

func isSparse(h *tar.Header) bool {
	return h.Typeflag == tar.TypeGNUSparse || h.PAXRecords["GNU.sparse.major"]+h.PAXRecords["GNU.sparse.size"] != ""
}

// gzip adds the stream that r begins with, and returns its length. Its magic is short
// enough to turn up by chance, so where none is expected a broken one does not count.
func (f *File) gzip(p *Part, r *io.SectionReader, expected bool) (length int64) {
	open := func(packed *bufio.Reader) (io.Reader, error) {
		z, err := gzip.NewReader(packed)
		if err == nil {
			z.Multistream(false)
		}
		return z, err
	}
	size, length, err := f.measure(r, open)
	if err == errBroken && !expected {
		return 0
	} else if err == errBroken {
		length = 1 // it may have run on into what follows
	}
	part := p.member("")
	if errors.Is(err, format.ErrTooLarge) {
		// Of a tar, the small files can still be had.
		if z, failed := open(bufio.NewReader(io.NewSectionReader(r, 0, r.Size()))); failed == nil && f.smallFiles(part, z, err) {
			return length
		}
	}
	f.inflate(part, r, open, size, err)
	return max(length, 1)
}

// smallFiles adds what it can of a tar that is too large to hold, for the given reason.
// It reports whether the stream was a tar.
func (f *File) smallFiles(p *Part, stream io.Reader, reason error) bool {
	limited := &io.LimitedReader{R: stream, N: maxInflated - f.inflated}
	defer func(before int64) { f.inflated += before - limited.N }(limited.N)
	for archive := tar.NewReader(limited); f.another(p); {
		h, err := archive.Next()
		if err != nil && err != tar.ErrInsecurePath {
			if err != io.EOF || limited.N == 0 {
				p.Err = reason
			}
			break
		} else if h.Typeflag != tar.TypeReg && !isSparse(h) {
			continue
		}
		part := p.member(memberName(h.Name))
		if h.Size > min(small, f.room()) {
			if part.Err = reason; h.Size > limited.N {
				p.Err = reason
				break
			}
			continue
		}
		data := make([]byte, h.Size)
		n, _ := io.ReadFull(archive, data)
		f.fill(part, data[:n])
	}
	return len(p.Parts) > 0
}

// maxInflated bounds the time spent on what is measured or skipped, and not held.
const maxInflated = 4 * MaxUnpacked

// A decompressor must read no further than its stream goes.
type decompressor func(packed *bufio.Reader) (io.Reader, error)

var errBomb = tooLarge("it unpacks to over %d times its size, the limit, which no share does; unpack it yourself, if you trust it", MaxRatio)

// measure unpacks the stream that r begins with and keeps nothing, so that a bomb takes
// no memory and a true stream gets a buffer of just its size. It returns how far it got.
func (f *File) measure(r *io.SectionReader, open decompressor) (size, length int64, err error) {
	const always = 64 << 10 // so that earlier bombs cannot use up a text share's turn
	source := io.NewSectionReader(r, 0, min(r.Size(), max(always, maxInflated-f.inflated)))
	defer func() { f.inflated += max(size, length) }()
	packed := bufio.NewReader(source)
	chunk := make([]byte, 32<<10)
	defer clear(chunk)
	z, err := open(packed)
	if err != nil {
		return 0, 0, errBroken
	}
	for err == nil && f.ctx.Err() == nil {
		var n int
		n, err = z.Read(chunk)
		read, _ := source.Seek(0, io.SeekCurrent)
		size, length = size+int64(n), read-int64(packed.Buffered())
		switch {
		case size > small+MaxRatio*length:
			return size, length, errBomb
		case size > f.room(), size > max(always, maxInflated-f.inflated), err != io.EOF && length == source.Size() && length < r.Size():
			return size, length, errUnpacked
		}
	}
	if err != io.EOF {
		return size, length, errBroken
	}
	return size, length, nil
}

// inflate fills p with a stream that was measured, or with as much of a broken one as reads.
func (f *File) inflate(p *Part, r *io.SectionReader, open decompressor, size int64, failure error) {
	if p.Err = failure; errors.Is(failure, format.ErrTooLarge) || failure != nil && size == 0 || !f.reserve(p, size) {
		return
	}
	data, n := make([]byte, size), 0
	if z, err := open(bufio.NewReader(io.NewSectionReader(r, 0, r.Size()))); err == nil {
		n, _ = io.ReadFull(z, data)
	}
	f.keep(p, data[:n])
	f.open(p)
}
