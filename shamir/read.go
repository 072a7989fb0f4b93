package shamir

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/sss/sss/internal/bech32"
	"github.com/sss/sss/internal/textenc"
)

// Limits on input, far above real use. Past them the answer is [ErrTooLarge], and
// within them the time to read is linear. Binary shares have none.
const (
	MaxTextSize      = 64 << 20 // bytes in one text
	MaxLineSize      = 32 << 20 // bytes in one line of it
	MaxLines         = 1 << 22  // lines in it
	MaxContributions = 1 << 16  // shares and traces in it; a Collector takes 16 times as many
)

func errTooMany(where string, limit int) error {
	return errorf(ErrTooLarge, "%s: over the limit of %d shares and traces; no set has more than %d holders, so leave some out", where, limit, MaxHolders)
}

// A Contribution is something handed in, and where it came from. Verdicts belong
// to contributions rather than to holders, since a liar can claim any number.
type Contribution struct {
	// Source says where it came from, such as "shares.txt:3". A search tries
	// first those that have their file, the part before ":3", to themselves.
	Source string
	// Share is zero if nothing could be read. If only the rest is damaged, it
	// is the trace, and Err is set too. JSON leaves it out, so that logs do.
	Share Share `json:"-"`
	// Mends are the typos that were undone. A mended contribution may be judged
	// [Good] or [Damaged], but never [Wrong].
	Mends []Mend
	// Err says why there is no Share, or only half of one. [ErrDamaged] gives the
	// verdict [Damaged], and most others, such as [ErrNewer], give [Foreign].
	// [ErrNotShare] gives none, but add it to a Collector all the same: it may be
	// a rest whose trace is elsewhere.
	Err error

	claimsHolder int    // what an unreadable line seems to say
	claimsRest   bool   // a damaged line has more than a trace
	restSource   string // where the rest came from, if not from Source
	borrowsTrace bool   // only the rest came from Source
	loose        *loose // other text that may hold a rest
	quiet        bool   // other text that is not worth a note
	badRest      error  // of other text: what the trace before it suffers from, unless the text joins a trace
	file         string // that it came in, if Source does not tell
	unsearched   bool   // a binary share that fills its file, by headers that nobody has checked against its rows
}

// origin returns the file that c came in.
func (c Contribution) origin() string { return cmp.Or(c.file, fileOf(c.Source)) }

// isOther reports whether c is text, or a file, that is no share.
func (c Contribution) isOther() bool { return c.Share.IsZero() && errors.Is(c.Err, ErrNotShare) }

// Clear overwrites what c holds in memory, as [Share.Clear] does.
func (c Contribution) Clear() {
	c.Share.Clear()
	if c.loose != nil {
		c.loose.clear()
	}
}

// loose keeps a sheet two pointers away from package fmt.
type loose struct{ *sheet }

// Parse finds every share and trace in data, which is a text, a binary share, or
// several of either run together. The name goes into each contribution's source.
//
// A text may be in UTF-8, UTF-16 or a legacy code page. Shares may stand anywhere
// in it, in either case, in groups, quoted, labelled or wrapped over lines, and
// look-alike characters and single typos are put right. Whatever is damaged or no
// share comes back as a contribution with its Err set, so the error result is only
// for input that is past the limits.
//
// A binary share goes on referring to data. Text shares do not.
func Parse(name string, data []byte) ([]Contribution, error) {
	return Read(name, bytes.NewReader(data), int64(len(data)))
}

// Read is [Parse] for the size bytes of r. Of a lone binary share it reads only
// the headers, so r must stay open while the share is in use, and allow concurrent
// reads. What cannot be read of one counts as damage, not as an error.
func Read(name string, r io.ReaderAt, size int64) ([]Contribution, error) {
	if r == nil || size < 0 {
		return nil, errorf(ErrInvalid, "%s: there is nothing to read from", name)
	}
	whole, known := readBinary(name, r, size)
	if f := whole.Share.file(); f != nil && len(f.flaws) == 0 {
		whole.unsearched = true
		return []Contribution{whole}, nil
	}
	var headers []headerAt
	if known || size <= MaxTextSize {
		var err error
		if headers, err = findHeaders(name, r, size); err != nil {
			return nil, err
		} else if len(headers) > 0 {
			return readMixed(name, r, size, headers)
		}
	}
	head := readUpTo(r, 0, min(size, 1024))
	defer clear(head)
	if whole = (Contribution{Source: name, Err: sniff(head, size)}); whole.Err == nil {
		return readText(name, r, size)
	} else if size > MaxTextSize {
		return []Contribution{whole}, nil
	}
	// How a file begins must not hide the shares that follow.
	inside, err := readMixed(name, r, size, nil)
	if err != nil {
		return nil, err
	}
	return append([]Contribution{whole}, inside...), nil
}

// certain keeps, of what was found in data that is not text, the shares and what may
// be their rests. Whatever else looks like a share there does so by chance.
func certain(found []Contribution) (kept []Contribution) {
	for _, c := range found {
		if c.quiet = true; !c.Share.IsZero() || c.loose != nil || c.badRest != nil {
			kept = append(kept, c)
		}
	}
	return kept
}

// isBinary reports whether text has as many control characters as random data might,
// other than zeros, which a lost sector leaves in a true text too.
func isBinary(text []byte) bool {
	controls := 0
	for _, c := range text {
		controls += int(bech32.Within(c, 1, 6))
	}
	return controls > len(text)/100
}

func readText(name string, r io.ReaderAt, size int64) ([]Contribution, error) {
	if size > MaxTextSize {
		return nil, errorf(ErrTooLarge, "%s has no header of a binary share, and is over the limit of %d MiB for text", name, MaxTextSize>>20)
	}
	data := make([]byte, size)
	defer clear(data)
	if n, err := r.ReadAt(data, 0); n < len(data) {
		return nil, fmt.Errorf("reading %s: %w", name, err)
	}
	text := textenc.ToUTF8(data)
	defer clear(text)
	found, err := parseText(name, text)
	note := func(what string) Contribution {
		return Contribution{Source: name, Err: errorf(ErrNotShare, "not a share: %s", what)}
	}
	switch {
	case err != nil:
		return nil, err
	case isBinary(text), len(found) == 0 && bytes.IndexByte(text, 0) >= 0:
		return append([]Contribution{note("it is binary data, without the header of one")}, certain(found)...), nil
	case len(found) == 0:
		return []Contribution{note("it has only blank lines and comments")}, nil
	}
	return found, nil
}

func readUpTo(r io.ReaderAt, at, size int64) []byte {
	b := make([]byte, size)
	n, _ := r.ReadAt(b, at)
	return b[:n]
}

// readBinary reports false if r has an intact header at neither end.
func readBinary(name string, r io.ReaderAt, size int64) (Contribution, bool) {
	if size < headerSize {
		return Contribution{}, false
	}
	head, tail := readUpTo(r, 0, headerSize), readUpTo(r, size-headerSize, headerSize)
	defer clear(head)
	defer clear(tail)
	if !intactHeader(head) && !intactHeader(tail) || bytes.HasPrefix(head, []byte(unfinishedMagic)) {
		return Contribution{}, false
	}
	if !intactHeader(head) {
		head = tail
	}
	s, err := openBinary(r, size, bytes.Clone(head))
	return Contribution{Source: name, Share: s, Err: err}, true
}

var errUnfinished = errorf(ErrNotShare, "not a share: it was left by a split that never finished, and can be deleted")

// sniff names a file that is known by its first bytes to hold no usable share.
func sniff(head []byte, size int64) error {
	begins := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if bytes.HasPrefix(head, []byte(prefix)) {
				return true
			}
		}
		return false
	}
	switch {
	case size == 0:
		return errorf(ErrNotShare, "not a share: it is empty")
	case begins(unfinishedMagic):
		return errUnfinished
	case begins(binaryMagic) && len(head) > len(binaryMagic) && head[len(binaryMagic)] > formatVersion:
		return errNewer(head[len(binaryMagic)])
	case begins(binaryMagic) && size < headerSize, size < int64(len(binaryMagic)) && begins(binaryMagic[:max(size, 2)]):
		return errorf(ErrDamaged, "a binary share that is cut short, within its header: fetch it again")
	case begins(binaryMagic):
		return errorf(ErrDamaged, "a binary share with both copies of its header damaged or cut off: fetch it again")
	case manglesMagic(head):
		return errorf(ErrDamaged, "a binary share spoiled by a text-mode transfer or a text editor: copy the original again, in binary mode")
	case begins("%PDF-"):
		return errorf(ErrNotShare, "not a share: it is a PDF; open it, and copy or type the share that it shows")
	case begins("PK\x03\x04", "PK\x05\x06"):
		return errorf(ErrNotShare, "not a share: it is a zip archive or an office document; unpack or open it first")
	case begins("\x1f\x8b", "7z\xbc\xaf", "\xfd7zXZ", "\x28\xb5\x2f\xfd"):
		return errorf(ErrNotShare, "not a share: it is a compressed archive; unpack it first")
	case begins("\x89PNG", "\xff\xd8\xff"):
		return errorf(ErrNotShare, "not a share: it is a picture; scan its QR code, or type the share that it shows")
	}
	return nil
}

// manglesMagic reports whether head begins with the magic after its first byte
// was recoded or its line ends were changed.
func manglesMagic(head []byte) bool {
	text := textenc.ToUTF8(head)
	defer clear(text)
	end := bytes.IndexByte(text[:min(len(text), 16)], 0x1a)
	if end < 0 {
		// A reader in DOS text mode stops at the 0x1a.
		return len(text) < 8 && bytes.HasPrefix(text, []byte(binaryMagic[:4]))
	}
	return bytes.HasSuffix(bytes.TrimRight(text[:end], "\r\n"), []byte("sss"))
}
