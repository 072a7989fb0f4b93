package gfq

import "slices"

// Reduce brings rows to reduced echelon form in place, taking pivots greedily
// from the given columns. It returns the pivot column of each of the first
// len(pivots) rows; the other rows end up zero in all the given columns.
func (f *Field) Reduce(rows [][]Elem, columns []int) (pivots []int) {
	for _, col := range columns {
		r := len(pivots)
		if r == len(rows) {
			break
		}
		i := slices.IndexFunc(rows[r:], func(row []Elem) bool { return row[col] != 0 })
		if i < 0 {
			continue
		}
		rows[r], rows[r+i] = rows[r+i], rows[r]
		f.Scale(rows[r], f.Inv(rows[r][col]))
		for j, row := range rows {
			if j != r {
				f.AddMul(row, rows[r], f.Neg(row[col]))
			}
		}
		pivots = append(pivots, col)
	}
	return pivots
}
