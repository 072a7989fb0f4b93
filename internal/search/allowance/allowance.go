// Package allowance limits what reading may cost, so that a liar's file cannot stall a
// recovery. It counts work and memory and never looks at the clock, so the same input gives
// the same result on every machine.
package allowance

import (
	"github.com/sss/sss/internal/core/format"
)

// ErrSpent is the error for what was left unread because its allowance had run out. It matches
// [format.ErrTooLarge].
var ErrSpent = format.Errorf(format.ErrTooLarge,
	"reading it takes far more work or memory than a file of its size should; "+
		"if you trust it, take the share out of it yourself")

// An amount is so much of each thing that reading uses up.
type amount struct {
	work   int64 // in steps, each of which takes about a nanosecond
	memory int64 // in bytes that stay in use
	items  int64 // in contributions
}

// scratch is the memory that one step of reading may use for a while, beyond what its input may
// keep. Inputs are read one after the other, so all of them can count on it.
const scratch = 176 << 20

// An Allowance is what one input may still use. A nil Allowance has no limit.
type Allowance struct {
	left    amount
	refused amount // the most that was wanted of each in vain
	onWork  func() // may be nil
}

// Spend takes the steps of some work that is about to be done. If too few are left, it takes none
// and reports false.
func (a *Allowance) Spend(steps int64) bool {
	if a == nil {
		return true
	}
	if a.onWork != nil {
		a.onWork()
	}
	return take(&a.left.work, &a.refused.work, steps)
}

// CanSpend reports whether [Allowance.Spend] would succeed, and takes nothing.
func (a *Allowance) CanSpend(steps int64) bool {
	if a == nil {
		return true
	}
	left := a.left.work
	return take(&left, &a.refused.work, steps)
}

// Charge takes the steps of some work that has been done. It reports false if that has used up
// the allowance.
func (a *Allowance) Charge(steps int64) bool {
	if a.Spend(steps) {
		return true
	}
	a.left.work = 0
	return false
}

// Optional returns how many of the wanted steps may go into work that reading can do without,
// such as guessing. That is at most half of what is left. The caller charges what it then uses.
func (a *Allowance) Optional(wanted int64) int64 {
	if a == nil {
		return wanted
	}
	return min(wanted, a.left.work/2)
}

// NoteShortage records that optional work was cut short, so that more would have helped.
func (a *Allowance) NoteShortage() {
	if a != nil {
		a.refused.work = max(a.refused.work, 1)
	}
}

// Keep takes memory that stays in use. If too little is left, it takes none and reports false.
func (a *Allowance) Keep(bytes int64) bool {
	return a == nil || take(&a.left.memory, &a.refused.memory, bytes)
}

// CanKeep reports whether [Allowance.Keep] would succeed, and takes nothing.
func (a *Allowance) CanKeep(bytes int64) bool {
	if a == nil {
		return true
	}
	left := a.left.memory
	return take(&left, &a.refused.memory, bytes)
}

// Fits reports whether so much memory may be used for one step, which then gives it back.
func (a *Allowance) Fits(bytes int64) bool {
	return a.CanKeep(max(0, bytes-scratch))
}

// itemMemory is about what one contribution takes on its way through a recovery, besides its bytes.
const itemMemory = 3 << 10

// KeepItem takes what one more contribution costs, or else reports false.
func (a *Allowance) KeepItem() bool {
	return a == nil || take(&a.left.items, &a.refused.items, 1) && a.Keep(itemMemory)
}

func take(left, refused *int64, n int64) bool {
	if n > *left {
		*refused = max(*refused, n)
		return false
	}
	*left -= n
	return true
}
