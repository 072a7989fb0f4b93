package allowance

import (
	"slices"
	"testing"
)

func TestARefusalTakesNothingAndAChargeTakesAll(t *testing.T) {
	a := &Allowance{left: amount{work: 10, memory: 10}}
	if a.Spend(11) || a.Keep(11) || !a.Spend(4) || !a.Keep(10) || a.Optional(100) != 3 {
		t.Errorf("left with %+v", a.left)
	}
	if a.Charge(7) || a.Spend(1) || a.refused != (amount{work: 11, memory: 11}) {
		t.Errorf("left with %+v", a.left)
	}
}

// readNeeding has inputs of no size do so much work each, in small steps, and returns which got it
// all done, and the order of the readings.
func readNeeding(needs ...int64) (done []bool, order []int) {
	done = make([]bool, len(needs))
	ReadAll(make([]int64, len(needs)), func(i int, a *Allowance) error {
		order = append(order, i)
		done[i] = true
		for left := needs[i]; left > 0 && done[i]; left -= 1e6 {
			done[i] = a.Spend(1e6)
		}
		return nil
	}, nil)
	return done, order
}

func TestWhatCheapInputsLeaveGoesToACostlyOne(t *testing.T) {
	done, order := readNeeding(wholePool.work/2, 0, 0, 0, 0)
	if slices.Contains(done, false) || !slices.Equal(order, []int{0, 1, 2, 3, 4, 0}) {
		t.Errorf("done %v, in the order %v", done, order)
	}
}

func TestGreedyInputsCannotTakeAnothersPart(t *testing.T) {
	const endless = 1 << 60
	done, order := readNeeding(endless, endless, endless, wholePool.work/4)
	if !slices.Equal(done, []bool{false, false, false, true}) || len(order) != 4 {
		t.Errorf("done %v, in the order %v", done, order)
	}
}

func TestSomeAreReadWhenEqualPartsWouldDoForNone(t *testing.T) {
	read := 0
	ReadAll(make([]int64, 10), func(_ int, a *Allowance) error {
		if a.Spend(wholePool.work / 4) {
			read++
		}
		return nil
	}, nil)
	if read < 3 || read > 4 {
		t.Errorf("%d of 10 were read, and the pool pays for 4", read)
	}
}

func TestALargerInputGetsMore(t *testing.T) {
	if more := For(3000).left.less(For(1000).left); more != (amount{work: 2000 * workPerByte, memory: 2000 * memoryPerByte}) {
		t.Errorf("got %+v more", more)
	}
}
