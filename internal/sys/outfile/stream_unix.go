//go:build unix

package outfile

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

const openFlags = os.O_WRONLY | unix.O_NOCTTY

// descriptor returns the file descriptor that path names, or -1.
func descriptor(path string) int {
	path = filepath.Clean(path)
	if dir, name := filepath.Split(path); dir == "/dev/fd/" || dir == "/proc/self/fd/" {
		if fd, err := strconv.ParseUint(name, 10, 31); err == nil {
			return int(fd)
		}
	}
	return slices.Index([]string{"/dev/stdin", "/dev/stdout", "/dev/stderr"}, path)
}

// duplicate returns a descriptor that the process inherited for writing. Opening it
// by name would, on Linux, write over a file that the shell opened to append to.
func duplicate(fd int, name string) (*os.File, error) {
	own, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0) // all that Go opens is close-on-exec
	mode, _ := unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0)
	if err != nil || own&unix.FD_CLOEXEC != 0 || mode&unix.O_ACCMODE == unix.O_RDONLY {
		return nil, errors.New("that descriptor is not open for writing")
	}
	if fd, err = unix.Dup(fd); err != nil {
		return nil, err
	}
	unix.CloseOnExec(fd)
	return os.NewFile(uintptr(fd), name), nil
}

func writable(path string) error { return unix.Access(path, unix.W_OK) }

// planted reports whether another user may have put a pipe or a link at path, in a
// folder such as /tmp, to catch what was meant for a new file.
func planted(path string) bool {
	dir, _ := filepath.Split(path) // as it is: cleaning would skip a link before ".."
	folder, err := os.Stat(dir + ".")
	if err != nil {
		return true
	}
	entry, err := os.Lstat(path)
	if err != nil {
		return true
	}
	owner := int(entry.Sys().(*syscall.Stat_t).Uid)
	return folder.Mode()&0o022 != 0 && owner != 0 && owner != os.Geteuid()
}
