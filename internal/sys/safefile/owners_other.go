//go:build !windows && !darwin

package safefile

import "os"

func ignoresOwners(*os.File) bool { return false }
