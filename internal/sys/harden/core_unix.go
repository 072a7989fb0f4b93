//go:build unix

package harden

import "golang.org/x/sys/unix"

func noCoreDumps() { unix.Setrlimit(unix.RLIMIT_CORE, &unix.Rlimit{}) }
