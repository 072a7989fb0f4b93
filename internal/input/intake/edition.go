package intake

import (
	"errors"
	"io"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/internal/wrap/lock"
)

// An edition is encrypted to a key, and so is the share of a holder who has one. Their headers do not
// tell them apart. So such a file is remembered as a possible edition, and is read like any other.

// mayBeEdition is [lock.MayBeEdition] for a file that is not named as a share.
func mayBeEdition(name string, r io.ReaderAt) (may, postQuantum bool) {
	if isNamedAsShare(name) {
		return false, false
	}
	return lock.MayBeEdition(format.ReadUpTo(r, 0, lock.HeadSize))
}

// noteEdition records a file that may be an edition. If it looks like one that sss has made, and is too
// large to be a text share, it is not read.
func (i *input) noteEdition(postQuantum bool) {
	i.locked = &LockedFile{Name: i.name, Size: i.size, Doubtful: true}
	i.postQuantum = postQuantum && isFiledAsLocked(i.name)
	if i.postQuantum && i.size > largestEncryptedShare {
		i.takeForEdition()
	}
}

// settleEdition is for a batch with a share that may be of an age key. A file that looks like one of its
// editions is taken for that if none of the user's keys has opened it, so that they are not asked for one.
func (i *input) settleEdition() {
	if i.postQuantum && len(i.found) == 1 && errors.Is(i.found[0].Err, keys.ErrNoKey) {
		i.takeForEdition()
	}
}

func (i *input) takeForEdition() {
	i.locked.Doubtful = false
	i.turn = nothingToRead
	i.found = nil
	if !i.inFolder {
		i.passOver(errLockedFile)
	}
}
