package page

import (
	"bytes"
	"io"
	"runtime"
	"testing"
	"weak"

	"github.com/sss/sss/shamir"
)

// A watchedFile remembers the buffer into which all of it was copied.
type watchedFile struct {
	*bytes.Reader
	copied []byte
}

func (f *watchedFile) ReadAt(p []byte, at int64) (int, error) {
	if int64(len(p)) == f.Size() {
		f.copied = p
	}
	return f.Reader.ReadAt(p, at)
}

// The page's session is never closed, so whatever it keeps stays for as long as the tab does.
func TestARemovedFileIsOverwrittenAndLetGo(t *testing.T) {
	f := &fixture{T: t}
	secret, shares, err := shamir.Scheme{Threshold: 2, Holders: 2}.Sample(1, 10_000)
	if err != nil {
		t.Fatal(err)
	}
	var binary bytes.Buffer
	must(shares[0].WriteTo(&binary))
	file := &watchedFile{Reader: bytes.NewReader(binary.Bytes())}
	const id = 100
	f.Add(t.Context(), id, "share-1.sss", io.NewSectionReader(file, 0, file.Size()))
	f.shares(shares[1])
	f.look(Choice{}, string(secret))
	recovered := f.last.Secret
	f.look(Choice{}, string(secret))

	f.Remove(id)
	if _, err := recovered.Bytes(t.Context()); err == nil || recovered.Size() != 0 {
		t.Error("the secret of an earlier look was not cleared")
	}
	if !bytes.Equal(file.copied, make([]byte, file.Size())) {
		t.Error("the copy of the file was not overwritten")
	}
	copied := weak.Make(&file.copied[0])
	file.copied = nil
	runtime.GC()
	if copied.Value() != nil {
		t.Error("the copy of the file is still held")
	}

	f.add("again", binary.String())
	f.look(Choice{}, string(secret))
}
