//go:build !unix

package outfile

import (
	"errors"
	"os"
)

const openFlags = os.O_WRONLY

// Here descriptors have no names, and pipes and devices are not in folders.

func descriptor(string) int                   { return -1 }
func duplicate(int, string) (*os.File, error) { return nil, errors.ErrUnsupported }
func writable(string) error                   { return nil }
func planted(string) bool                     { return false }
