package lock

import (
	"io/fs"
	"os"
	"syscall"
	"time"
)

// changeTime returns the time of the file's last change. Unlike the modification time, a program
// cannot set it back.
func changeTime(info fs.FileInfo) time.Time {
	return time.Unix(info.Sys().(*syscall.Stat_t).Ctim.Unix())
}

// sizeIsNominal reports whether the file looks like one of /proc or /sys, which claim to have no
// bytes or one page of them, whatever they hold.
func sizeIsNominal(info fs.FileInfo) bool {
	if info.Sys().(*syscall.Stat_t).Blocks != 0 {
		return false
	}
	return info.Size() == 0 || info.Size() == int64(os.Getpagesize())
}
