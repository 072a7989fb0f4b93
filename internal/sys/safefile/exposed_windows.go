package safefile

import (
	"os"
	"syscall"
	"unsafe"
)

var getVolumeInformation = syscall.NewLazyDLL("kernel32.dll").NewProc("GetVolumeInformationByHandleW")

// isExposed reports whether the file's volume keeps no access lists. Windows has no modes, and on
// other volumes a file is as private as its folder.
func isExposed(f *os.File) bool {
	const persistentACLs = 0x8 // FILE_PERSISTENT_ACLS
	var flags uint32
	ok, _, _ := getVolumeInformation.Call(f.Fd(), 0, 0, 0, 0, uintptr(unsafe.Pointer(&flags)), 0, 0)
	return ok != 0 && flags&persistentACLs == 0
}
