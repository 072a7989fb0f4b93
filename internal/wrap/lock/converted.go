package lock

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"
)

// A conversion is what a program did to a locked file that it took for text.
type conversion string

const (
	changedLineEnds conversion = "its line ends were changed"
	savedAsUTF16    conversion = "it was re-encoded as UTF-16"
	savedAsUTF32    conversion = "it was re-encoded as UTF-32"
	savedAsUTF8     conversion = "it was re-encoded as UTF-8 or ASCII"
	addedMark       conversion = "a byte order mark (BOM) was put at its start"
)

func (c conversion) Error() string {
	return fmt.Sprintf("%s, as happens when an editor, Git, FTP or PowerShell treats it as text: "+
		"get the original, and copy it as a binary file or inside a zip", string(c))
}

// versionLine is the first line of every age file.
const versionLine = "age-encryption.org/v1"

// convertedHeader returns the conversion that explains why head is not the start of an age file,
// or nil if none does.
func convertedHeader(head []byte) error {
	const utf8Mark = "\xEF\xBB\xBF"
	if bytes.HasPrefix(head, []byte(utf8Mark+versionLine)) {
		return addedMark
	}
	if bytes.HasPrefix(head, []byte(versionLine+"\r")) {
		return changedLineEnds
	}
	// In either byte order, and with or without a mark, a wide encoding has zeros between the letters.
	letters := bytes.Split([]byte(versionLine[:len("age-encryption")]), nil)
	if bytes.Contains(head, bytes.Join(letters, make([]byte, 1))) {
		return savedAsUTF16
	}
	if bytes.Contains(head, bytes.Join(letters, make([]byte, 3))) {
		return savedAsUTF32
	}
	return nil
}

// convertedBody returns the conversion that explains why a file with an intact header does not
// decrypt, or nil if none shows. The header is ASCII with bare line feeds, so it survives some
// conversions. What follows it should look random, and each test below asks for a pattern that
// random bytes have less than once in a million times.
func convertedBody(file io.ReaderAt, headerSize int) error {
	const (
		sampleSize    = 2 << 20
		shortestBody  = 32 // a nonce and one tag
		manyLineFeeds = 32
		// In random bytes, one line feed in 256 follows a carriage return. Once CRLF has been
		// changed to LF, one in 65,536 still does.
		veryManyLineFeeds = 5000
		rarely            = 4096
	)
	sample := make([]byte, sampleSize)
	n, _ := file.ReadAt(sample, int64(headerSize)) // what could be read will do
	body := sample[:n]
	lineFeeds := bytes.Count(body, []byte("\n"))
	switch {
	case len(body) >= shortestBody && isText(body):
		return savedAsUTF8
	case lineFeeds >= manyLineFeeds && !bytes.Contains(body, []byte("\r")):
		return changedLineEnds
	case lineFeeds >= veryManyLineFeeds && bytes.Count(body, []byte("\r\n")) <= lineFeeds/rarely:
		return changedLineEnds
	}
	return nil
}

// isText reports whether a sample is UTF-8, of which the last character may be cut off. A stretch
// that a failing disk has zeroed is valid UTF-8 too, and does not count.
func isText(sample []byte) bool {
	if bytes.Count(sample, []byte{0}) > len(sample)/4 {
		return false
	}
	for utf8.FullRune(sample) {
		r, size := utf8.DecodeRune(sample)
		if r == utf8.RuneError && size == 1 {
			return false
		}
		sample = sample[size:]
	}
	return true
}
