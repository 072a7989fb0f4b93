package intake

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/wrap/lock"
)

// A locked file belongs beside a share, may be very large, and has a passphrase that nobody knows
// yet. But its header is also that of a share which someone has encrypted at the same work factor,
// and a liar can put it in front of anything. This file tells these apart.

// largestEncryptedShare is more than any text share takes, with its card and its manifest.
const largestEncryptedShare = 1 << 20

var errLockedFile = format.Errorf(format.ErrNotShare, "not a share: it seems to be a locked file, which recover opens "+
	"with --unlock; if it is an encrypted share, decrypt it first, with age -d")

func beginsAsLocked(r io.ReaderAt) bool { return lock.Is(format.ReadUpTo(r, 0, lock.HeadSize)) }

// noteLocked records a file that begins as a locked one, and decides whether it is read.
func (i *input) noteLocked() {
	i.locked = &LockedFile{Name: i.name, Size: i.size}
	if !isFiledAsLocked(i.name) {
		return // it may be several files run together, so it is searched like any other
	}
	small := i.size <= largestEncryptedShare
	if small && isNamedAsShare(i.name) {
		return // A liar's share of format 2 must not keep it from being read.
	}

	// A large file is never read. A small one may be an encrypted share, so Batch.Read reads it last,
	// unless a share has turned up that may be its key. If the user named it, the note stands until then.
	if !i.inFolder {
		i.passOver(errLockedFile)
	}
	i.turn = nothingToRead
	if small {
		i.turn = unlessLocked
	}
}

func isNamedAsShare(path string) bool {
	return strings.HasPrefix(strings.ToLower(filepath.Base(path)), "share")
}

// isFiledAsLocked reports whether a file has the name of an age file, or lies in a kit.
func isFiledAsLocked(path string) bool {
	if strings.EqualFold(filepath.Ext(path), ".age") {
		return true
	}
	_, err := os.Stat(filepath.Join(filepath.Dir(path), unwrap.ReadMeName))
	return err == nil
}

// mayNeedLockedFile reports whether an input has a share of a set that may be a locked file's key.
func mayNeedLockedFile(i *input) bool {
	return slices.ContainsFunc(i.found, func(c find.Item) bool { return isReadable(c) && c.Share.Set.Version >= format.Typed })
}

// decrypter returns what opens the age files in an input. It asks nothing about what seems to be a
// locked file, unless that is the input whose turn has come, or is named as a share is.
func (in *Intake) decrypter(i *input) unwrap.Decrypter {
	if in.NewDecrypter == nil {
		return nil
	}
	decrypt := in.NewDecrypter()
	return func(name string, file []byte) ([]byte, error) {
		if lock.Is(file) && i.turn != unlessLocked && !isNamedAsShare(name) {
			return nil, errLockedFile
		}
		return decrypt(name, file)
	}
}
