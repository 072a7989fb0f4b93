//go:build !linux && !darwin

package main

import (
	"math"
	"os"
)

// Neither figure is known here.

func room(dir string) (byteSize, error) {
	_, err := os.Stat(dir)
	return math.MaxInt64, err
}

func peakMemory(*os.ProcessState) byteSize { return 0 }
