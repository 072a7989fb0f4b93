package harden

import "golang.org/x/sys/unix"

// This also stops core dumps that are piped to a program, which ignore the limit.
func noTracing() { unix.Prctl(unix.PR_SET_DUMPABLE, 0, 0, 0, 0) }
