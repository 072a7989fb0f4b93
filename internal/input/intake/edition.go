package intake

import (
	"errors"
	"io"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/find"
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

// settleEditions takes the files that look like editions for that, if none of the user's keys has opened
// them. The user is then not asked for a key. It does so only once there is a share that may be of an
// age key, or if there is no way to give a key.
func (in *Intake) settleEditions(inputs []*input) {
	in.mayNeedEdition = in.mayNeedEdition || slices.ContainsFunc(inputs, mayNeedLockedFile)
	if !in.mayNeedEdition && in.NewDecrypter != nil {
		return
	}
	for _, i := range inputs {
		if i.postQuantum && len(i.found) == 1 && in.stayedClosed(i.found[0]) {
			i.takeForEdition()
		}
	}
}

// stayedClosed reports whether all that came of an age file is that there was no key for it.
func (in *Intake) stayedClosed(item find.Item) bool {
	if in.NewDecrypter == nil {
		return item.IsOther() && !format.IsUnread(item.Err)
	}
	return errors.Is(item.Err, find.ErrNoKey)
}

func (i *input) takeForEdition() {
	i.locked.Doubtful = false
	i.turn = nothingToRead
	i.found = nil
	if !i.inFolder {
		i.passOver(errLockedFile)
	}
}
