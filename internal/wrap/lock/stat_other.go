//go:build !linux

package lock

import (
	"io/fs"
	"time"
)

// changeTime is not used on other systems, where a cloud drive may change a file's attributes
// merely because it is read.
func changeTime(fs.FileInfo) time.Time { return time.Time{} }

func sizeIsNominal(fs.FileInfo) bool { return false }
