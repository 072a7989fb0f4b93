package unwrap

import (
	"archive/tar"
	"bytes"
	"io"

	"github.com/sss/sss/internal/format"
)

// tar adds the files of the archive that begins at a place, without copying them, and returns its length.
func (s *archiveScan) tar(at int64) (length int64) {
	r := s.from(at)
	archive := tar.NewReader(r)
	for {
		h, err := archive.Next()
		if err != nil && err != tar.ErrInsecurePath {
			if err != io.EOF && length > 0 {
				s.whole.fail(errBroken)
			}
			return length
		}
		if !s.another(s.whole) {
			return length
		}
		start, _ := r.Seek(0, io.SeekCurrent)
		// Before this header come padding, extended headers, and the data of what is no ordinary file.
		if !isPadding(r, length, start-tarBlock) {
			s.setAside(at+length, at+start-tarBlock)
		}
		length = start
		if isSparse(h) {
			s.whole.member(memberName(h.Name)).Err = errSparse
		} else if h.Typeflag == tar.TypeReg {
			size := min(h.Size, r.Size()-start)
			part := s.whole.member(memberName(h.Name))
			part.Data = io.NewSectionReader(r, start, size)
			s.open(part)
			length += size
		}
	}
}

var errSparse = unopened("it is stored as a sparse file; unpack it first")

func isSparse(h *tar.Header) bool {
	return h.Typeflag == tar.TypeGNUSparse || h.PAXRecords["GNU.sparse.major"]+h.PAXRecords["GNU.sparse.size"] != ""
}

// isPadding reports whether there is less than a block between two places, and only zeros.
func isPadding(r *io.SectionReader, from, to int64) bool {
	if to-from >= tarBlock {
		return false
	}
	between := format.ReadUpTo(r, from, max(0, to-from))
	defer clear(between)
	return len(bytes.Trim(between, "\x00")) == 0
}

// smallFiles adds what it can of a packed tar that cannot be held whole, for the given reason.
func (f *File) smallFiles(p *Part, stream io.Reader, reason error) {
	const small, mostSkipped = 1 << 20, 4 * MaxUnpacked
	limit := f.options.Allowance.Optional(mostSkipped*stepsPerInflatedByte) / stepsPerInflatedByte
	limited := &io.LimitedReader{R: stream, N: limit}
	archive := tar.NewReader(limited)
	named := false // whether some member carries the reason
	for f.another(p) {
		h, err := archive.Next()
		if err != nil && err != tar.ErrInsecurePath {
			named = named && err == io.EOF && limited.N > 0
			break
		}
		if h.Typeflag != tar.TypeReg && !isSparse(h) {
			continue
		}
		part := p.member(memberName(h.Name))
		if h.Size > small || f.checkRoom(h.Size) != nil {
			part.Err = reason
			named = true
			continue
		}
		data := make([]byte, h.Size)
		n, _ := io.ReadFull(archive, data)
		f.fill(part, data[:n])
	}
	f.options.Allowance.Charge((limit - limited.N) * stepsPerInflatedByte)
	if !named {
		p.fail(reason)
	}
}
