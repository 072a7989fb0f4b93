//go:build !windows

package prompt

import (
	"io"
	"os"
)

// Keys returns the reader of what is typed at a terminal in raw mode. Here that is the
// file itself, whose reads package cancelreader can end.
func Keys(terminal *os.File) io.Reader { return terminal }
