package entropy

import (
	"bytes"
	"testing"
)

func TestNoRowRepeats(t *testing.T) {
	seen := map[string]bool{string(make([]byte, 32)): true}
	for _, fill := range []func(...[]byte){Fill, FillFast, FillFast, Fill} {
		rows := [][]byte{make([]byte, 64), make([]byte, 32)}
		fill(rows...)
		for _, block := range [][]byte{rows[0][:32], rows[0][32:], rows[1]} {
			if seen[string(block)] || bytes.Count(block, []byte{0}) > 16 {
				t.Fatal("a block is repeated, or was not filled")
			}
			seen[string(block)] = true
		}
	}
}
