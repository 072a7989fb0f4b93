//go:build !unix

package lock

import "os"

// Here no folder has a named pipe in it.
const (
	openFlags    = os.O_RDONLY
	folderSuffix = ""
)
