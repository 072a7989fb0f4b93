// Package checksums writes and reads the file in which a kit records the SHA-256 of its other files.
//
// The file is in the format of sha256sum, which passes over the lines that begin with "#". The last
// line is such a comment, and has the SHA-256 of all lines before it. So damage to this file can be
// told from damage to a file that it lists.
package checksums

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"
)

// A Sum is a SHA-256 digest.
type Sum [sha256.Size]byte

// An Entry is the record of one file.
type Entry struct {
	Name string
	Sum  Sum
}

// Of returns the sum of all that r has.
func Of(r io.Reader) (Sum, error) {
	buffer := make([]byte, 64<<10)
	defer clear(buffer)
	digest := sha256.New()
	_, err := io.CopyBuffer(digest, struct{ io.Reader }{r}, buffer) // hides any WriteTo, which has its own buffer
	return Sum(digest.Sum(nil)), err
}

const (
	heading = "# These checksums show whether a file of this kit has been damaged.\n" +
		"# To check, run sss inspect on this folder, or sha256sum -c on this file.\n"
	lastLine = "# SHA-256 of the lines above: %x\n"
)

// sha256sum escapes these characters in a name, and then begins the line with a backslash.
var (
	escaper   = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`)
	unescaper = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r")
)

// Format returns the file that records some entries.
func Format(entries []Entry) []byte {
	text := []byte(heading)
	for _, e := range entries {
		name := escaper.Replace(e.Name)
		if name != e.Name {
			text = append(text, '\\')
		}
		text = fmt.Appendf(text, "%x  %s\n", e.Sum, name)
	}
	return fmt.Appendf(text, lastLine, sha256.Sum256(text))
}

// MaxSize is more than the file of any kit takes.
const MaxSize = 8 << 10

// ErrDamaged is the error for a file that is not as Format wrote it.
var ErrDamaged = errors.New("the file of checksums is damaged")

// Parse returns the entries of a file, which an editor may have saved in another encoding or with
// other line ends. Anyone may have written it, so it refuses a name that is a path.
func Parse(file []byte) ([]Entry, error) {
	for text := range spellings(file) {
		if entries, err := ParseExact(text); err == nil {
			return entries, nil
		}
	}
	return nil, ErrDamaged
}

// ParseExact is Parse for a file that no editor has touched.
func ParseExact(file []byte) ([]Entry, error) {
	if !bytes.HasPrefix(file, []byte("#")) {
		return nil, ErrDamaged
	}
	text := string(file)
	end := strings.LastIndex(strings.TrimSuffix(text, "\n"), "\n") + 1
	if text[end:] != fmt.Sprintf(lastLine, sha256.Sum256(file[:end])) {
		return nil, ErrDamaged
	}
	var entries []Entry
	for line := range strings.Lines(text[:end]) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		line, isEscaped := strings.CutPrefix(strings.TrimSuffix(line, "\n"), `\`)
		digits, name, _ := strings.Cut(line, "  ")
		if isEscaped {
			name = unescaper.Replace(name)
		}
		sum, err := hex.DecodeString(digits)
		if err != nil || len(sum) != sha256.Size || !isBareName(name) {
			return nil, ErrDamaged
		}
		entries = append(entries, Entry{Name: name, Sum: Sum(sum)})
	}
	if len(entries) == 0 {
		return nil, ErrDamaged
	}
	return entries, nil
}

func isBareName(name string) bool {
	return name != "" && name != "." && name != ".." && !strings.Contains(name, "/")
}
