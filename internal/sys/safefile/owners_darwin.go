package safefile

import (
	"os"
	"syscall"
)

// ignoresOwners reports whether the file's volume treats every user as the owner of its files.
// macOS mounts FAT and exFAT that way, and shows mode 0700 for all that is on them.
func ignoresOwners(f *os.File) bool {
	const ignoreOwnership = 0x200000 // MNT_IGNORE_OWNERSHIP
	var volume syscall.Statfs_t
	err := syscall.Fstatfs(int(f.Fd()), &volume)
	return err == nil && volume.Flags&ignoreOwnership != 0
}
