package unwrap

import (
	"archive/tar"
	"bytes"
	"io"

	"github.com/sss/sss/internal/core/format"
)

// tar adds the files of the archive that begins at a place, without copying them, and returns its length.
func (s *archiveScan) tar(at int64) (length int64) {
	r := s.from(at)
	archive := tar.NewReader(r)
	for {
		h, err := archive.Next()
		if err != nil && err != tar.ErrInsecurePath {
			if length > 0 && (err != io.EOF || !isPadded(r, length)) {
				s.whole.fail(errBroken)
			}
			return length
		}
		if !s.another(s.whole) {
			return length
		}
		start, _ := r.Seek(0, io.SeekCurrent)
		if !isPadded(r, length) {
			s.whole.fail(errBroken)
		}
		// Before this header come any extended headers, and the data of what is no ordinary file.
		s.setAside(at+paddedTo(length), at+start-tarBlock)
		if s.beginsFile(at+paddedTo(length), at+start) {
			s.whole.fail(errBroken)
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

func paddedTo(end int64) int64 { return (end + tarBlock - 1) / tarBlock * tarBlock }

// isPadded reports whether only zeros follow a member's end, up to the next block.
func isPadded(r *io.SectionReader, end int64) bool {
	padding := format.ReadUpTo(r, end, paddedTo(end)-end)
	defer clear(padding)
	return len(bytes.Trim(padding, "\x00")) == 0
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
