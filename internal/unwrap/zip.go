package unwrap

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/sss/sss/internal/format"
)

// A zipDirectory has the packed size of each entry, by where its data begins. An entry's
// own header need not have it.
type zipDirectory map[int64]uint64

// readDirectory returns an empty directory if p has none that can be read.
func readDirectory(p *Part) zipDirectory {
	directory := zipDirectory{}
	archive, err := zip.NewReader(&rationed{p.Data, MaxMembers << 10}, p.Data.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return directory
	}
	for _, entry := range archive.File[:min(len(archive.File), MaxMembers)] {
		at, err := entry.DataOffset()
		if _, twice := directory[at]; err == nil && twice {
			p.Err = tooLarge("its entries overlap, as in a zip bomb, so each byte was unpacked only once")
		} else if err == nil {
			directory[at] = entry.CompressedSize64
		}
	}
	return directory
}

// A rationed reader fails once it has given so many bytes.
type rationed struct {
	io.ReaderAt
	left int
}

func (r *rationed) ReadAt(p []byte, at int64) (int, error) {
	if r.left -= len(p); r.left < 0 {
		return 0, format.ErrTooLarge
	}
	return r.ReaderAt.ReadAt(p, at)
}

// A zipHeader comes before each entry: section 4.3.7 of PKWARE's APPNOTE.
type zipHeader struct {
	Magic                  uint32
	Version, Flags, Method uint16
	Time, CRC              uint32
	Packed, Size           uint32
	NameSize, ExtraSize    uint16
}

const (
	zipEncrypted = 1 << 0     // in Flags
	zipElsewhere = 0xFFFFFFFF // as a size: only the ZIP64 fields have it
)

// zipEntry adds the entry whose header is at the given place, and returns its length.
func (f *File) zipEntry(p *Part, at int64, directory zipDirectory) (length int64) {
	var h zipHeader
	length = int64(binary.Size(h))
	if binary.Read(io.NewSectionReader(p.Data, at, length), binary.LittleEndian, &h) != nil || h.Version&0xFF > 99 || h.Method > 99 || h.NameSize == 0 {
		return 0
	}
	name := string(format.ReadUpTo(p.Data, at+length, int64(h.NameSize)))
	length += int64(h.NameSize) + int64(h.ExtraSize)
	left := p.Data.Size() - at - length
	if left < 0 {
		return 0
	}
	stated, listed := directory[at+length]
	if !listed && h.Packed != zipElsewhere {
		stated = uint64(h.Packed)
	}
	packed, rest := int64(min(stated, uint64(left))), io.NewSectionReader(p.Data, at+length, left)
	if strings.HasSuffix(name, "/") && stated <= 2 { // an empty stream has two bytes
		return length + packed
	}
	switch part := p.member(memberName(name)); {
	case h.Flags&zipEncrypted != 0:
		part.Err = unreadable("it is encrypted in its zip archive; unpack it with the password first")
	case h.Method == zip.Store:
		if part.Data = io.NewSectionReader(rest, 0, packed); stated > uint64(left) {
			part.Err = errBroken
		}
		part.Aside = part.Aside || !listed && stated == 0 // its bytes, if any, are read with what follows
		f.open(part)
	case h.Method != zip.Deflate:
		part.Err = unreadable("it is packed in a way that sss does not read (zip method %d); unpack it first", h.Method)
	case h.Size != zipElsewhere && int64(h.Size) > f.room():
		part.Err = errUnpacked
	default:
		open := func(packed *bufio.Reader) (io.Reader, error) { return flate.NewReader(packed), nil }
		size, read, err := f.measure(rest, open)
		if f.inflate(part, rest, open, size, err); err == errBroken {
			packed = 0 // it may have run on into the next entry
		} else if err == nil || packed == 0 {
			packed = read
		}
	}
	return length + packed
}

// setAsideFormatting marks all but the text, if p is a .docx, an .odt or the like.
func setAsideFormatting(p *Part) {
	named := func(names ...string) func(*Part) bool {
		return func(part *Part) bool { return slices.Contains(names, strings.TrimPrefix(part.Name, p.Name+"/")) }
	}
	isBody := named("word/document.xml", "content.xml")
	if slices.ContainsFunc(p.Parts, isBody) && slices.ContainsFunc(p.Parts, named("[Content_Types].xml", "mimetype")) {
		for _, part := range p.Parts {
			part.Aside = !isBody(part)
		}
	}
}
