// Package isd is information-set decoding, for a linear code of small dimension K over
// a field of at most 256 elements. It is variable-time, and not for secrets.
//
// The received word is appended to the generator matrix, so that the error pattern is
// a light word of a code of dimension K+1. A round draws K+1 positions and some more (32 in
// GF(16)), and brings the matrix to systematic form on them. If at most two of the K+1 pivots are errors, the
// pattern is a combination of two rows. If a window of a few other positions is free of
// errors too, those rows are proportional there, and hashing finds them without trying
// all pairs. Exchanging a few pivots then gives the next chance.
//
// These are the ideas of Lee and Brickell, of Stern, and of Canteaut and Chabaud.
package isd

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sss/sss/internal/math/gfq"
)

// The shape of a round.
const (
	steps     = 256 // searches of all windows
	exchanges = 3   // pivots exchanged between them
)

// A Code is a linear code, prepared for searches. It is safe for concurrent use.
type Code struct {
	*field
	gf        *gfq.Field
	generator [][]gfq.Elem
	columns   [][]byte // of the generator
}

// New prepares the code that the independent rows generate over GF(pᵐ), a subfield of gf.
func New(gf *gfq.Field, p, m int, generator [][]gfq.Elem) *Code {
	c := &Code{field: newField(gf, p, m), gf: gf, generator: generator, columns: make([][]byte, len(generator[0]))}
	for i := range c.columns {
		c.columns[i] = make([]byte, len(generator))
		for j, row := range generator {
			c.columns[i][j] = c.index[row[i]]
		}
	}
	return c
}

// A Word is a received word, prepared for a search. It is safe for concurrent use.
type Word struct {
	*Code
	Schedule
	values  []gfq.Elem
	present []int
	*projection
}

// Word prepares the search for a codeword near values, at the present positions.
func (c *Code) Word(values []gfq.Elem, present []int, schedule Schedule) *Word {
	return &Word{c, schedule, values, present, c.project(schedule.window)}
}

// A Searcher has the memory for one round at a time.
type Searcher struct {
	*Word
	source rand.PCG
	rng    *rand.Rand
	accept func([]gfq.Elem) bool

	drawn  []bool // for each position
	sample []int
	blocks [][]row // the sample's columns

	// The systematic form: row i is 1 at pivots[i], 0 at the other pivots, and rows[i]
	// at the positions outside.
	rows            []row
	pivots, outside []int

	multiples [256]row
	classOf   [][windows]uint16 // for each row
	// A class has been seen if it has the current mark, so that a window needs no clearing.
	marks [1 << 16]byte
	mark  byte
}

// Searcher returns a new searcher for the word.
func (w *Word) Searcher() *Searcher {
	height := len(w.generator) + 1
	s := &Searcher{
		Word: w, drawn: make([]bool, len(w.values)), rows: make([]row, height),
		classOf: make([][windows]uint16, height),
	}
	s.rng = rand.New(&s.source)
	for range (w.sampled + w.rowLen - 1) / w.rowLen {
		s.blocks = append(s.blocks, make([]row, height))
	}
	return s
}

// Round returns the first codeword that accept takes, or nil. The outcome depends on the
// seed and the round's number alone.
func (s *Searcher) Round(seed, number uint64, accept func(codeword []gfq.Elem) bool) []gfq.Elem {
	s.source.Seed(seed, number*0x9e3779b97f4a7c15)
	s.accept = accept
	if s.draw(); !s.reduce() {
		return s.solve(s.sample) // perhaps it has no error at all
	} else if len(s.outside) == 0 {
		return nil
	}
	for range steps {
		if codeword := s.collide(); codeword != nil {
			return codeword
		}
		for range exchanges {
			s.exchange()
		}
	}
	return nil
}

// draw picks distinct positions, and fills the blocks with their columns.
func (s *Searcher) draw() {
	for _, position := range s.sample {
		s.drawn[position] = false
	}
	for _, block := range s.blocks {
		clear(block)
	}
	for s.sample = s.sample[:0]; len(s.sample) < s.sampled; {
		position := s.present[s.rng.IntN(len(s.present))]
		if s.drawn[position] {
			continue
		}
		block, column := s.blocks[len(s.sample)/s.rowLen], len(s.sample)%s.rowLen
		word, shift := s.place(column)
		for i, a := range s.columns[position] {
			block[i][word] |= uint64(a) << shift
		}
		s.set(&block[len(block)-1], column, s.index[s.values[position]])
		s.drawn[position], s.sample = true, append(s.sample, position)
	}
}

// reduce makes the systematic form, and reports whether the sample has full rank.
func (s *Searcher) reduce() bool {
	s.pivots, s.outside = s.pivots[:0], s.outside[:0]
	for n, position := range s.sample {
		blocks, column, top := s.blocks[n/s.rowLen:], n%s.rowLen, len(s.pivots)
		i := slices.IndexFunc(blocks[0][top:], func(r row) bool { return s.at(&r, column) != 0 })
		if i < 0 {
			s.outside = append(s.outside, n)
			continue
		}
		for _, block := range blocks {
			block[top], block[top+i] = block[top+i], block[top]
		}
		// The row is zero in the earlier blocks. This one goes last, as it has the factors.
		for _, block := range slices.Backward(blocks) {
			s.eliminate(block, top, blocks[0], column, s.at(&blocks[0][top], column))
		}
		s.pivots = append(s.pivots, position)
	}
	if len(s.pivots) < len(s.rows) {
		return false
	}
	clear(s.rows)
	for column, n := range s.outside {
		for i := range s.rows {
			s.set(&s.rows[i], column, s.at(&s.blocks[n/s.rowLen][i], n%s.rowLen))
		}
		s.outside[column] = s.sample[n]
	}
	return true
}

// eliminate divides row i of the block by pivot, and takes it from each other row as
// often as that row has in the column of factors.
func (s *Searcher) eliminate(block []row, i int, factors []row, column int, pivot byte) {
	s.fillMultiples(&s.multiples, s.scale(block[i], s.neg[s.inv[pivot]]))
	s.addMultiples(block, &s.multiples, factors, column)
	block[i] = s.multiples[s.neg[1]]
}

// exchange swaps a random pivot with a random position outside, if that keeps the rank.
func (s *Searcher) exchange() {
	random := s.source.Uint64()
	i, column := int(random>>32*uint64(len(s.rows))>>32), int(random&math.MaxUint32*uint64(len(s.outside))>>32)
	pivot := s.at(&s.rows[i], column)
	if pivot == 0 {
		return
	}
	// The old pivot's unit vector is added to the column, which elimination clears.
	s.set(&s.rows[i], column, s.sum[pivot][1])
	s.eliminate(s.rows, i, s.rows, column, pivot)
	s.set(&s.rows[i], column, s.inv[pivot])
	s.pivots[i], s.outside[column] = s.outside[column], s.pivots[i]
}

// collide tries each combination of one or two rows that is zero on a window.
func (s *Searcher) collide() []gfq.Elem {
	s.classify(s.classOf, s.rows)
	for window := range uint(windows) {
		for i := 0; ; i++ {
			if i += s.firstRepeat(s.classOf[i:], window, i == 0); i == len(s.rows) {
				break
			}
			class, shift := s.classOf[i][window], 16*window
			lead := s.leading(uint16(s.rows[i][0]>>shift) & s.mask)
			for j := range i + 1 {
				if s.classOf[j][window] != class || (i == j) != (class == 0) {
					continue
				}
				ratio := s.mul[lead][s.inv[s.leading(uint16(s.rows[j][0]>>shift))]]
				if codeword := s.try(i, j, ratio); codeword != nil {
					return codeword
				}
			}
		}
	}
	return nil
}

// firstRepeat marks the classes that the rows have on a window, up to the first that was
// marked already, and returns its row. Class 0 always is.
func (s *Searcher) firstRepeat(classOf [][windows]uint16, window uint, afresh bool) int {
	if afresh {
		if s.mark++; s.mark == 0 {
			s.mark++
			clear(s.marks[:s.count])
		}
		s.marks[0] = s.mark
	}
	marks, mark := &s.marks, s.mark
	for i := range classOf {
		class := classOf[i][window%windows]
		if marks[class] == mark {
			return i
		}
		marks[class] = mark
	}
	return len(classOf)
}

// try takes rowᵢ − ratio·rowⱼ for the error pattern, if it has enough zeros.
func (s *Searcher) try(i, j int, ratio byte) []gfq.Elem {
	scaled := s.scale(s.rows[j], ratio)
	if len(s.outside)-s.differences(s.rows[i], scaled) < s.zeros {
		return nil
	}
	var trusted []int
	for column, position := range s.outside {
		if s.at(&s.rows[i], column) == s.at(&scaled, column) {
			trusted = append(trusted, position)
		}
	}
	for n, position := range s.pivots {
		if n != i && n != j {
			trusted = append(trusted, position)
		}
	}
	return s.solve(trusted)
}

// solve returns a codeword that agrees with the word on the positions, if it is accepted.
func (s *Searcher) solve(trusted []int) []gfq.Elem {
	k := len(s.generator)
	equations, unknowns := make([][]gfq.Elem, len(trusted)), make([]int, k)
	for n, position := range trusted {
		equations[n] = make([]gfq.Elem, k+1)
		for i, row := range s.generator {
			equations[n][i], unknowns[i] = row[position], i
		}
		equations[n][k] = s.values[position]
	}
	codeword := make([]gfq.Elem, len(s.values))
	for n, i := range s.gf.Reduce(equations, unknowns) {
		s.gf.AddMul(codeword, s.generator[i], equations[n][k])
	}
	if !s.accept(codeword) {
		return nil
	}
	return codeword
}
