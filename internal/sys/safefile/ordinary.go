package safefile

import (
	"io/fs"
	"runtime"
)

// IsOrdinary reports whether info describes a file that holds bytes and reads as such: not a folder,
// a link, a pipe or a device. Use it in place of [fs.FileMode.IsRegular], which on Windows is false
// for the files that OneDrive and other cloud drives manage.
func IsOrdinary(info fs.FileInfo) bool {
	return isOrdinary(runtime.GOOS, info.Mode(), fileAttributes(info))
}

// Windows' file attributes, from winnt.h.
const (
	attributeDirectory    = 0x10
	attributeReparsePoint = 0x400
)

// isOrdinary decides for any system, so that it can be tested on each.
//
// On Windows, package os marks most reparse points as irregular. They include cloud files, which the
// system fetches when they are read. They also include junctions and mounted volumes, whose mode does
// not show that they are folders, so the attributes have to be asked.
func isOrdinary(goos string, mode fs.FileMode, attributes uint32) bool {
	if mode.IsRegular() {
		return true
	}
	if goos != "windows" || mode.Type() != fs.ModeIrregular {
		return false
	}
	return attributes&attributeReparsePoint != 0 && attributes&attributeDirectory == 0
}
