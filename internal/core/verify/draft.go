package verify

import (
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/sys/safefile"
)

// A Draft is a hidden file that passes write their candidates to, so that a large
// secret takes one reading of the shares. It gets its name only if the last of them
// matched the fingerprint.
type Draft struct {
	file *safefile.File
	size int64 // of the secret in it; 0 unless that is proved
}

// NewDraft starts a new file. Defer [Draft.Discard] on it.
func NewDraft(path string) (*Draft, error) {
	f, err := safefile.Create(path)
	if err != nil {
		return nil, err
	}
	return &Draft{file: f}, nil
}

func (d *Draft) prove(size int64) {
	if d != nil {
		d.size = size
	}
}

// Commit cuts off the padding, and gives the file its name.
func (d *Draft) Commit() error {
	if d.size == 0 {
		return format.Errorf(format.ErrInvalid, "the file holds no verified secret")
	}
	if err := d.file.Truncate(d.size); err != nil {
		return err
	}
	return safefile.Commit(d.file)
}

// Discard removes the file, unless it was committed.
func (d *Draft) Discard() { d.file.Discard() }
