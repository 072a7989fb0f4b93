//go:build !windows

package safefile

import "os"

// isExposed reports whether a file that was created with mode 0600 is open to other users.
func isExposed(f *os.File) bool {
	info, err := f.Stat()
	if err == nil && info.Mode().Perm()&0o077 != 0 {
		return true
	}
	return ignoresOwners(f)
}
