//go:build linux || darwin

package main

import (
	"os"
	"runtime"
	"syscall"
)

func room(dir string) (byteSize, error) {
	var fs syscall.Statfs_t
	err := syscall.Statfs(dir, &fs)
	return byteSize(fs.Bavail) * byteSize(fs.Bsize), err
}

// peakMemory returns the largest resident set of a process that has ended. Linux
// starts the count at that of its parent, so this program holds little.
func peakMemory(p *os.ProcessState) byteSize {
	peak := byteSize(p.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "linux" {
		peak <<= 10
	}
	return peak
}
