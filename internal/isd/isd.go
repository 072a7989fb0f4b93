// Package isd is information-set decoding, for a linear code of small dimension K over
// a field of at most 256 elements. It is variable-time, and not for secrets.
//
// The received word is appended to the generator matrix, so that the error pattern is
// a light word of a code of dimension K+1. A round draws K+33 positions, and brings the
// matrix to systematic form on them. If at most two of the K+1 pivots are errors, the
// pattern is a combination of two rows. If a window of a few other positions is free of
// errors too, those rows are proportional there, and hashing finds them without trying
// all pairs. Exchanging a few pivots then gives the next chance.
//
// These are the ideas of Lee and Brickell, of Stern, and of Canteaut and Chabaud.
package isd

import (
	"math/rand/v2"
	"slices"

	"github.com/sss/sss/internal/gfq"
)

// The shape of a round.
const (
	steps     = 128 // searches of all windows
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
	Plan
	values  []gfq.Elem
	present []int
	classes []uint16 // see field.projectiveClasses
}

// Word prepares the search for a codeword near values, at the present positions.
func (c *Code) Word(values []gfq.Elem, present []int, plan Plan) *Word {
	return &Word{c, plan, values, present, c.projectiveClasses(plan.window)}
}

// A Searcher has the memory for one round at a time.
type Searcher struct {
	*Word
	source rand.PCG
	rng    *rand.Rand
	accept func([]gfq.Elem) bool

	drawn  []bool // for each position
	sample []int
	blocks [][]row // the sample's columns, 32 to a block

	// The systematic form: row i is 1 at pivots[i], 0 at the other pivots, and rows[i]
	// at the positions outside.
	rows            []row
	pivots, outside []int

	multiples [256]row
	factors   []byte
	// The rows of each class form a list. Its head counts only if it is above base, so
	// that nothing has to be cleared between windows.
	heads, earlier []uint32
	base           uint32
}

// Searcher returns a new searcher for the word.
func (w *Word) Searcher() *Searcher {
	height := len(w.generator) + 1
	s := &Searcher{
		Word: w, drawn: make([]bool, len(w.values)), rows: make([]row, height), factors: make([]byte, height),
		heads: make([]uint32, int(slices.Max(w.classes))+1), earlier: make([]uint32, height),
	}
	s.rng = rand.New(&s.source)
	for range (w.sampled + rowLen - 1) / rowLen {
		s.blocks = append(s.blocks, make([]row, height))
	}
	return s
}

// Round returns the first codeword that accept takes, or nil. The outcome depends on the
// seed and the round's number alone.
func (s *Searcher) Round(seed, number uint64, accept func(codeword []gfq.Elem) bool) []gfq.Elem {
	s.source.Seed(seed, number*0x9e3779b97f4a7c15)
	s.accept, s.base = accept, 0
	clear(s.heads)
	if s.draw(); !s.reduce() {
		return s.solve(s.sample) // perhaps it has no error at all
	} else if len(s.outside) == 0 {
		return nil
	}
	for range steps {
		for window := range windows {
			if codeword := s.collide(window); codeword != nil {
				return codeword
			}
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
		block, column := s.blocks[len(s.sample)/rowLen], len(s.sample)%rowLen
		for i, a := range s.columns[position] {
			block[i].put(column, a)
		}
		block[len(block)-1].put(column, s.index[s.values[position]])
		s.drawn[position], s.sample = true, append(s.sample, position)
	}
}

// reduce makes the systematic form, and reports whether the sample has full rank.
func (s *Searcher) reduce() bool {
	s.pivots, s.outside = s.pivots[:0], s.outside[:0]
	for n, position := range s.sample {
		blocks, column, top := s.blocks[n/rowLen:], n%rowLen, len(s.pivots)
		i := slices.IndexFunc(blocks[0][top:], func(r row) bool { return r.at(column) != 0 })
		if i < 0 {
			s.outside = append(s.outside, n)
			continue
		}
		for _, block := range blocks {
			block[top], block[top+i] = block[top+i], block[top]
		}
		for i := range s.factors {
			s.factors[i] = blocks[0][i].at(column)
		}
		for _, block := range blocks { // the row is zero in the earlier ones
			s.eliminate(block, top)
		}
		s.pivots = append(s.pivots, position)
	}
	if len(s.pivots) < len(s.rows) {
		return false
	}
	clear(s.rows)
	for column, n := range s.outside {
		for i := range s.rows {
			s.rows[i].put(column, s.blocks[n/rowLen][i].at(n%rowLen))
		}
		s.outside[column] = s.sample[n]
	}
	return true
}

// eliminate applies to the block the row operations that turn the column s.factors
// into the i-th unit vector.
func (s *Searcher) eliminate(block []row, i int) {
	inverse := s.inv[s.factors[i]]
	s.fillMultiples(&s.multiples, &block[i])
	s.addMultiples(block, &s.multiples, s.factors, s.neg[inverse])
	block[i] = s.multiples[inverse]
}

// exchange swaps a random pivot with a random position outside, if that keeps the rank.
func (s *Searcher) exchange() {
	i, column := s.rng.IntN(len(s.rows)), s.rng.IntN(len(s.outside))
	if s.rows[i].at(column) == 0 {
		return
	}
	for j := range s.rows { // the old pivot's unit vector takes the column's place
		s.factors[j] = s.rows[j].take(column)
	}
	s.rows[i].put(column, 1)
	s.eliminate(s.rows, i)
	s.pivots[i], s.outside[column] = s.outside[column], s.pivots[i]
}

// collide tries each combination of one or two rows that is zero on the window.
func (s *Searcher) collide(window int) []gfq.Elem {
	rows, classes, heads, earlier := s.rows, s.classes, s.heads, s.earlier
	base, size, mask := s.base, uint64(s.size), windowMask(s.window)
	s.base += uint32(len(rows))
	for i := range rows {
		class := classes[number(rows[i][window]&mask, size)]
		if class == 0 {
			if codeword := s.try(i, i, 0); codeword != nil {
				return codeword
			}
			continue
		}
		other := heads[class]
		heads[class], earlier[i] = base+uint32(i)+1, other
		for ; other > base; other = earlier[other-base-1] {
			j := int(other - base - 1)
			ratio := s.mul[leading(rows[i][window])][s.inv[leading(rows[j][window])]]
			if codeword := s.try(i, j, ratio); codeword != nil {
				return codeword
			}
		}
	}
	return nil
}

// try takes rowᵢ − ratio·rowⱼ for the error pattern, if it has enough zeros.
func (s *Searcher) try(i, j int, ratio byte) []gfq.Elem {
	scaled := s.scale(&s.rows[j], ratio)
	if len(s.outside)-s.rows[i].differences(&scaled) < s.zeros {
		return nil
	}
	var trusted []int
	for column, position := range s.outside {
		if s.rows[i].at(column) == scaled.at(column) {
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
