package tracerepair_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/tracerepair"
)

// The algebra is tested in internal/core/line. This test checks that each method reaches it.
func TestLineOnWholeShares(t *testing.T) {
	line, _ := tracerepair.NewLine(2, 2)
	holders := []byte{1, 2, 3, 4}
	secret := [][]byte{{'h'}, {'i'}}
	parts := rs.Rows(8, 1)
	for j := range 2 {
		dst := [][]byte{parts[j], parts[2+j], parts[4+j], parts[6+j]}
		if err := line.Extend(dst, holders, j, secret, []byte{1}, [][]byte{{byte(7 + j)}}); err != nil {
			t.Fatal(err)
		}
	}
	got := rs.Rows(2, 1)
	if err := line.RepairShares(got, holders[2:], parts[4:]); err != nil || string(slices.Concat(got...)) != "hi" {
		t.Errorf("repaired %q, %v", got, err)
	}
	if err := line.Value(got, 1, rs.Rows(2, 1)); err != nil || got[0][0]|got[1][0] != 0 {
		t.Errorf("the value of a zero share is %x, %v", got, err)
	}
	parts[3][0] ^= 1
	if wrong, err := line.LocateShares(holders, parts); err != nil || !slices.Equal(wrong, []int{1}) {
		t.Errorf("located %v, %v", wrong, err)
	}
	if _, err := line.LocateShares(holders[:3], parts[:6]); !errors.Is(err, tracerepair.ErrTooManyErrors) {
		t.Errorf("one lie among three shares: %v", err)
	}
}

func TestLineRejectsBadShapes(t *testing.T) {
	line, _ := tracerepair.NewLine(2, 2)
	second := func(_ any, err error) error { return err }
	rows := func(n int) [][]byte { return rs.Rows(n, 4) }
	for name, err := range map[string]error{
		"k=1":         second(tracerepair.NewLine(1, 2)),
		"t=9":         second(tracerepair.NewLine(2, 9)),
		"zero Line":   new(tracerepair.Line).RepairTraces(nil, nil, nil),
		"nil Line":    (*tracerepair.Line)(nil).Value(nil, 1, nil),
		"holder 0":    line.RepairTraces(rows(2), []byte{0, 1, 2}, rows(3)),
		"twice":       line.RepairShares(rows(2), []byte{1, 1}, rows(4)),
		"ragged":      line.RepairTraces(rs.Rows(2, 5), []byte{1, 2, 3}, rows(3)),
		"too few":     second(line.LocateTraces([]byte{1, 2}, rows(2))),
		"half shares": second(line.LocateShares([]byte{1, 2}, rows(2))),
		"part 2":      line.Extend(rows(1), []byte{2}, 2, rows(2), []byte{1}, rows(1)),
		"target 0":    line.Extend(rows(1), []byte{0}, 0, rows(2), []byte{1}, rows(1)),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func ExampleLine() {
	line, _ := tracerepair.NewLine(2, 2) // any 3 traces repair; 5 correct one lie
	holders := []byte{1, 2, 3, 4, 5}
	secret := [][]byte{{'h'}, {'i'}}
	traces := [][]byte{{0}, {0}, {0}, {0}, {0}}
	line.Extend(traces, holders, 0, secret, []byte{1}, [][]byte{{0x5a}}) // draw this byte at random

	traces[3][0] ^= 0xff
	wrong, _ := line.LocateTraces(holders, traces)
	got := [][]byte{{0}, {0}}
	line.RepairTraces(got, holders[:3], traces[:3])
	fmt.Printf("holder %d lied; the secret is %s%s\n", holders[wrong[0]], got[0], got[1])
	// Output: holder 4 lied; the secret is hi
}
