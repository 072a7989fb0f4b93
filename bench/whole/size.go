package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// A byteSize is a number of bytes, and a flag such as "2.5GiB".
type byteSize int64

var units = []string{"B", "KiB", "MiB", "GiB", "TiB"}

func (s *byteSize) Set(text string) error {
	number, scale := text, 1.0
	for i, unit := range units {
		if rest, ok := strings.CutSuffix(text, unit); ok {
			number, scale = rest, math.Pow(1024, float64(i))
		}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(n >= 0 && n*scale < 1<<50) {
		return errors.New("write it as in 256MiB or 2.5GiB")
	}
	*s = byteSize(n * scale)
	return nil
}

func (s byteSize) String() string {
	n, unit := float64(s), 0
	for ; n >= 1024 && unit < len(units)-1; unit++ {
		n /= 1024
	}
	return strings.TrimSuffix(strconv.FormatFloat(n, 'f', 1, 64), ".0") + " " + units[unit]
}
