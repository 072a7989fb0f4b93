package verify

import (
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/sys/safefile"
)

// An OutputFile receives the candidate of each pass, so that recovering a large secret reads the
// shares only once. It has a hidden name until [OutputFile.Commit], which succeeds only if the last
// pass that wrote to it matched the fingerprint.
type OutputFile struct {
	file       *safefile.File
	secretSize int64 // 0 unless the file begins with a verified secret, which is never empty
}

// NewOutputFile creates the hidden file. The caller should defer [OutputFile.Discard].
func NewOutputFile(path string) (*OutputFile, error) {
	file, err := safefile.Create(path)
	if err != nil {
		return nil, err
	}
	return &OutputFile{file: file}, nil
}

func (o *OutputFile) writeAt(data []byte, offset int64) error {
	_, err := o.file.WriteAt(data, offset)
	return err
}

// markUnverified is called before a pass overwrites the file.
func (o *OutputFile) markUnverified() { o.secretSize = 0 }

// markVerified records that the first size bytes of the file are the secret.
func (o *OutputFile) markVerified(size int64) { o.secretSize = size }

// Commit cuts the file to the length of the secret, and gives it its name.
func (o *OutputFile) Commit() error {
	if o.secretSize == 0 {
		return format.Errorf(format.ErrInvalid, "the file holds no verified secret")
	}
	if err := o.file.Truncate(o.secretSize); err != nil {
		return err
	}
	return safefile.Commit(o.file)
}

// Discard removes the file, unless it was committed.
func (o *OutputFile) Discard() { o.file.Discard() }
