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
	"with --unlock; if it is a share under a passphrase, decrypt it first, with age -d")

func beginsAsLocked(r io.ReaderAt) bool { return lock.Is(format.ReadUpTo(r, 0, lock.HeadSize)) }

// noteLocked records a file that begins as a locked one, and decides whether it is read.
func (i *input) noteLocked() {
	i.locked = &LockedFile{Name: i.name, Size: i.size}
	if !isFiledAsLocked(i.name) {
		return // it may be several files run together, so it is searched like any other
	}
	i.turn = nothingToRead
	if !i.inFolder {
		i.passOver(errLockedFile)
	}
	if i.size <= largestEncryptedShare {
		i.turn = unlessLocked
	}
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
		namedAsShare := strings.HasPrefix(strings.ToLower(filepath.Base(name)), "share")
		if lock.Is(file) && i.turn != unlessLocked && !namedAsShare {
			return nil, errLockedFile
		}
		return decrypt(name, file)
	}
}
