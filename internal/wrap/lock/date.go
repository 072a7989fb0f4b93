package lock

import (
	"regexp"
	"time"
)

// A file's own date does not survive copying or mail. So the zip of an edition ends with a comment that
// says when it was locked. That is as authentic as the contents are.
const dateComment = "Locked by sss on "

var dateAtEnd = regexp.MustCompile(dateComment + `(\S+)$`)

// Stamp makes the zip say that it was locked at the given time.
func (f *Folder) Stamp(at time.Time) { f.comment = dateComment + at.Format(time.RFC3339) }

// Date returns when an edition says that it was locked, or zero if it does not say. It fails unless
// the header is for the secret's key and the last chunk is whole, and it reads no more than those.
func (f *File) Date() (time.Time, error) {
	if f.edition == nil {
		return time.Time{}, nil
	}
	contents, size, err := f.edition.open()
	if err != nil {
		return time.Time{}, err
	}
	end := make([]byte, min(size, int64(len(dateComment)+len(time.RFC3339))))
	defer clear(end)
	contents.ReadAt(end, size-int64(len(end))) // What cannot be read has no date.
	match := dateAtEnd.FindSubmatch(end)
	if match == nil {
		return time.Time{}, nil
	}
	date, _ := time.Parse(time.RFC3339, string(match[1]))
	return date, nil
}
