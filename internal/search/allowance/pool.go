package allowance

import (
	"cmp"
	"slices"
)

// Each input has an amount of its own, in proportion to its size as it was handed in. That is
// several times what a real text or photograph needs. It also has an equal part of one pool, which
// is for what is small and yet costly, such as a clean scan or a well-packed document.
const (
	workPerByte   = 1500
	memoryPerByte = 32
	ownItems      = 16

	// Every input counts as this much larger, which pays for what any file costs.
	overhead = 256
	// No input counts as larger than this, which keeps the products far from overflowing.
	largestSize = 1 << 48
)

var wholePool = amount{work: 3e9, memory: 24 << 20, items: 1 << 18}

// A Reader reads the input with the given index. It may be called a second time for one input,
// and must then forget what it found the first time. An error ends all reading.
type Reader func(index int, a *Allowance) error

// ReadAll reads inputs of the given sizes. Cheap work comes first: each input is read with an equal
// part of the pool. Then those that ran short are read again, and share what the others have left.
//
// Unless it is nil, onWork is called with an input's index whenever work is done on it.
func ReadAll(sizes []int64, read Reader, onWork func(index int)) error {
	if len(sizes) == 0 {
		return nil
	}
	p := pool{left: wholePool, sizes: sizes, read: read, onWork: onWork}
	firstPart := p.left.dividedBy(len(sizes))
	var short []int
	refused := make([]amount, len(sizes))
	for index := range sizes {
		var err error
		refused[index], err = p.readWith(index, firstPart)
		if err != nil {
			return err
		}
		if refused[index] != (amount{}) {
			short = append(short, index)
		}
	}
	// If equal parts are too small for any, it is better that some are read than that none is. The
	// most modest come first, so none that an equal part would do for goes without it.
	slices.SortStableFunc(short, func(a, b int) int { return cmp.Compare(refused[a].work, refused[b].work) })
	for n, index := range short {
		part := p.left.dividedBy(len(short) - n)
		if wanted := firstPart.work + refused[index].work; wanted > part.work && wanted <= p.left.work {
			part.work = wanted
		}
		if !part.isWellAbove(firstPart, refused[index]) {
			continue
		}
		if _, err := p.readWith(index, part.atLeast(firstPart)); err != nil {
			return err
		}
	}
	return nil
}

// For returns the allowance of an input that is read by itself, and so has the whole pool.
func For(size int64) *Allowance {
	return &Allowance{left: own(size).plus(wholePool)}
}

type pool struct {
	left   amount
	sizes  []int64
	read   Reader
	onWork func(index int)
}

// readWith reads one input with a part of the pool, and takes from the pool what it used of that.
func (p *pool) readWith(index int, part amount) (refused amount, err error) {
	a := &Allowance{left: own(p.sizes[index]).plus(part)}
	if p.onWork != nil {
		a.onWork = func() { p.onWork(index) }
	}
	err = p.read(index, a)
	a.onWork = nil
	// The input's own amount goes first, so the pool pays only for what is missing from the part.
	p.left = p.left.less(part.less(a.left))
	return a.refused, err
}

func own(size int64) amount {
	size = min(size, largestSize) + overhead
	return amount{work: size * workPerByte, memory: size * memoryPerByte, items: ownItems}
}

func (a amount) plus(b amount) amount {
	return amount{a.work + b.work, a.memory + b.memory, a.items + b.items}
}

// less subtracts b, and stops at zero.
func (a amount) less(b amount) amount {
	return amount{max(0, a.work-b.work), max(0, a.memory-b.memory), max(0, a.items-b.items)}
}

func (a amount) atLeast(b amount) amount {
	return amount{max(a.work, b.work), max(a.memory, b.memory), max(a.items, b.items)}
}

func (a amount) dividedBy(n int) amount {
	return amount{a.work / int64(n), a.memory / int64(n), a.items / int64(n)}
}

// isWellAbove reports whether a has half as much again as b of something that was refused, or covers
// a large step of work that was. A second reading is then worth its cost.
func (a amount) isWellAbove(b, refused amount) bool {
	return refused.work > 0 && 2*a.work > 3*b.work || refused.work > b.work/8 && a.work >= b.work+refused.work ||
		refused.memory > 0 && 2*a.memory > 3*b.memory ||
		refused.items > 0 && 2*a.items > 3*b.items
}
