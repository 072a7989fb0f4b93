//go:build unix

package lock

import (
	"os"
	"syscall"
)

// A file or a folder may have been swapped for a named pipe, and opening that waits for a writer.
// Files are therefore opened without waiting, and folders by a path that only a folder can have.
const (
	openFlags    = os.O_RDONLY | syscall.O_NONBLOCK | syscall.O_NOCTTY
	folderSuffix = "/."
)
