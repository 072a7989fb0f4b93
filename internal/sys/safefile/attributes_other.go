//go:build !windows

package safefile

import "io/fs"

func fileAttributes(fs.FileInfo) uint32 { return 0 }
