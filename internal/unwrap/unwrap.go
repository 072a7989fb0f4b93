// Package unwrap takes a file apart: archives, mail, markup, escapes and pictures. It
// knows nothing of what a share says, and anyone may have made the file. So a wrapper
// that proves false or broken costs only itself, and every part keeps its own bytes
// beside what was made of them.
//
// Whether something is wrapped is told from punctuation and from whole magic numbers,
// so a plain share reaches no parser. The parsers are not constant time.
package unwrap

import (
	"bytes"
	"context"
	"errors"
	"io"
	"iter"

	"github.com/sss/sss/internal/find"
	"github.com/sss/sss/internal/format"
	"github.com/sss/sss/internal/picture"
)

// Limits on one file, with all that is in it.
const (
	MaxDepth    = 12        // archives and attachments within each other
	MaxMembers  = 10_000    // files in archives, and parts of mail
	MaxPictures = 256       // pictures searched for codes
	MaxUnpacked = 256 << 20 // bytes held in memory
	MaxRatio    = 200       // of unpacked to packed size, beyond the first MiB

	// Small parts have an allowance of their own, so that large ones cannot crowd them out.
	small, smallAllowance = 1 << 20, 32 << 20
)

// A Part is a file, or something that was found in one.
type Part struct {
	Name  string            // such as all.zip/alice/share-1.txt
	Data  *io.SectionReader // nil if it has only Parts, or only an Err
	Err   error             // why some or all of it was not read; it matches format.ErrNotShare
	Parts []*Part
	Kind  Kind

	// Aside marks what no person put there to be read, such as mail headers or a
	// .DS_Store file. It deserves no remark, but a share in it counts.
	Aside bool

	line   func(int) int // nil if its lines are those of Name
	depth  int
	passes [passes]uint8 // how often each has been applied to it
}

// A Kind says how the Parts of a part relate to it.
type Kind int

const (
	Pieces       Kind = iota // each is a different piece of it
	Rewritten                // they are its text, less one layer of markup or escapes
	Alternatives             // each is meant to say the same
)

// Line returns the line of Name that the nth line of Data came from.
func (p *Part) Line(n int) int {
	if p.line == nil {
		return n
	}
	return p.line(n)
}

// All yields p and everything in it.
func (p *Part) All() iter.Seq[*Part] { return func(yield func(*Part) bool) { p.walk(yield) } }

func (p *Part) walk(yield func(*Part) bool) bool {
	more := yield(p)
	for i := 0; more && i < len(p.Parts); i++ {
		more = p.Parts[i].walk(yield)
	}
	return more
}

// piece adds a part that has p's name, and p's lines from the given one on.
func (p *Part) piece(first int) *Part {
	part := &Part{Name: p.Name, depth: p.depth, passes: p.passes, line: func(n int) int { return p.Line(first + n - 1) }}
	p.Parts = append(p.Parts, part)
	return part
}

// member adds a file within p. One without a name goes by p's.
func (p *Part) member(name string) *Part {
	const longest = 255
	part := &Part{Name: p.Name, depth: p.depth + 1, Aside: IsLitter(name)}
	if name != "" {
		part.Name += "/" + name[max(0, len(name)-longest):]
	}
	p.Parts = append(p.Parts, part)
	return part
}

// A File is the outermost part. Its parts refer to memory that Clear overwrites, and
// to the reader that it was opened from.
type File struct {
	Part

	ctx     context.Context
	decrypt Decrypter
	buffers [][]byte

	// What has been used of the limits.
	members, pictures     int
	held, small, inflated int64
}

// A Decrypter returns what is in an age file, or says why it cannot.
type Decrypter func(name string, file []byte) ([]byte, error)

// Open unwraps the size bytes of r, and its age files unless decrypt is nil. If ctx ends, the
// result is incomplete.
func Open(ctx context.Context, name string, r io.ReaderAt, size int64, decrypt Decrypter) *File {
	f := &File{Part: Part{Name: name, Data: io.NewSectionReader(r, 0, size)}, ctx: ctx, decrypt: decrypt}
	f.open(&f.Part)
	return f
}

// Clear overwrites all that was unpacked or decoded.
func (f *File) Clear() {
	for _, b := range f.buffers {
		clear(b[:cap(b)])
	}
	f.buffers = nil
}

// open fills in the parts of p, and theirs.
func (f *File) open(p *Part) {
	size := p.Data.Size()
	if f.ctx.Err() != nil || isBinaryShare(p.Data) {
		return
	} else if p.depth > 0 && IsPage(p.Name, p.Data) {
		p.Data = nil
		return
	} else if p.depth > MaxDepth {
		p.Err = tooLarge("it lies more than %d archives or mails deep, the limit; unpack it, and give the share itself", MaxDepth)
		return
	}
	head := format.ReadUpTo(p.Data, 0, min(size, 1024))
	defer clear(head)
	isPicture := picture.Is(head)
	if found := f.archives(p); isPicture || find.Describe(head) != "" && !isArchive(head) {
		for _, part := range p.Parts { // such as the theme in a Word file
			part.Aside = true
		}
	} else if found {
		return
	}
	if size > find.MaxTextSize {
		if isPicture {
			p.Err = tooLarge("it is a picture of over %d MiB, the limit; save it smaller", find.MaxTextSize>>20)
		}
		return
	}
	data := format.ReadUpTo(p.Data, 0, size)
	defer clear(data)
	if isPicture {
		f.picture(p, data)
	} else if f.decrypt != nil && find.IsAge(head) && (!find.BeginsEncrypted(head) || p.passes[armourPass] > 0) {
		f.age(p, data) // armour comes here once it is cut out of its text
	} else if len(p.Parts) == 0 {
		f.text(p, data)
	}
}

func (f *File) age(p *Part, data []byte) {
	if plain, err := f.decrypt(p.Name, data); err != nil {
		p.Err = unreadable("%v", err)
	} else {
		f.fill(p.member(""), plain)
	}
}

// fill gives p its bytes, which f then owns, and opens it.
func (f *File) fill(p *Part, data []byte) {
	if f.reserve(p, int64(len(data))) {
		f.keep(p, data)
		f.open(p)
	} else {
		clear(data)
	}
}

func (f *File) keep(p *Part, data []byte) {
	f.buffers, p.Data = append(f.buffers, data), io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// room returns the size of the largest part that can still be held.
func (f *File) room() int64 { return max(MaxUnpacked-f.held, min(small, smallAllowance-f.small)) }

// reserve counts size bytes against the limit, or else says so in p.
func (f *File) reserve(p *Part, size int64) bool {
	switch {
	case size > f.room():
		p.Err = errUnpacked
		return false
	case size <= min(small, smallAllowance-f.small):
		f.small += size
	default:
		f.held += size
	}
	return true
}

// another counts a member of p against the limit, or else says so in p.
func (f *File) another(p *Part) bool {
	if f.members++; f.members > MaxMembers {
		p.Err = tooLarge("it has over %d files and parts, the limit, and the others were not unpacked; give the shares themselves", MaxMembers)
	}
	return f.members <= MaxMembers && f.ctx.Err() == nil
}

// isBinaryShare reports whether r is exactly as long as the header at its start says.
func isBinaryShare(r *io.SectionReader) bool {
	head := format.ReadUpTo(r, 0, min(r.Size(), format.HeaderSize))
	defer clear(head)
	if !format.IntactHeader(head) {
		return false
	}
	s, err := format.ParseHeader(head)
	return err == nil && s.Set.BinarySize(s.Parts) == r.Size()
}

func (f *File) picture(p *Part, data []byte) {
	if f.pictures++; f.pictures > MaxPictures {
		p.Err = tooLarge("its file has over %d pictures, the limit; give it by itself", MaxPictures)
		return
	}
	codes, err := picture.Codes(f.ctx, data)
	if err != nil {
		p.Err = format.Errorf(errors.Join(format.ErrNotShare, err), "%v", err)
	}
	for i, code := range codes {
		part := p.member("")
		part.line = func(int) int { return i + 1 }
		f.fill(part, code)
	}
}

var errUnpacked = tooLarge("unpacking it would pass the limit of %d MiB for one file; unpack it yourself, and give the share itself", MaxUnpacked>>20)

func tooLarge(text string, args ...any) error {
	return format.Errorf(errors.Join(format.ErrNotShare, format.ErrTooLarge), text, args...)
}

// unreadable is the error for a part that is broken, or of a kind that sss cannot open.
func unreadable(text string, args ...any) error {
	return format.Errorf(errors.Join(format.ErrNotShare, ErrUnopened), text, args...)
}

// ErrUnopened matches the Err of a part that is broken or encrypted.
var ErrUnopened = errors.New("it cannot be unpacked")
