package interop

import (
	"fmt"
	"slices"

	"github.com/sss/sss/internal/rs"
)

// tellingSize is the length from which shares give their threshold away. With one
// that is too low, a spare share agrees only by chance, once in 256 for each byte.
const tellingSize = 16

// vetThreshold refuses an answer that may rest on too low a threshold, where the
// input or the shares give cause to think so.
func (d *decoder) vetThreshold(origin Origin) error {
	confirmed := len(d.live) > d.k && d.size >= tellingSize
	switch stated := slices.Max(append(d.Stated(), 0)); {
	case confirmed:
	case stated > d.k:
		return fmt.Errorf("the input says that the threshold is %d, and with %d the secret would be wrong: use %d, with at least that many %ss", stated, d.k, stated, d.noun)
	case origin == Assumed && len(d.outvoted) > 0:
		return fmt.Errorf("the %ss disagree, and are too short to show whether some are bad or the threshold is above %d", d.noun, d.k)
	}
	return nil
}

// otherThreshold returns the threshold that the first bytes of the shares point to,
// if it is not the one in use. It is advice, and no secret rests on it.
func (d *decoder) otherThreshold() int {
	if d.size < tellingSize {
		return 0
	}
	var shares []*share
	var left, right [][]byte
	rows := rs.Rows(len(d.live), tellingSize)
	defer rs.Clear(rows)
	for i, s := range d.live {
		if !d.contested[s.X] && d.read(s, rows[i], 0) == nil {
			shares, left, right = append(shares, s), append(left, rows[i][:tellingSize/2]), append(right, rows[i][tellingSize/2:])
		}
	}
	xs := d.points(shares)
	least := func(rows [][]byte) int {
		for k := 2; k < len(xs); k++ {
			if rs.NewLocator(xs, nil, k).Feed(rows) {
				return k
			}
		}
		return 0
	}
	// Typos in one column can pass for a higher threshold, but not in both halves.
	if k := least(left); k != d.k && k == least(right) {
		return k
	}
	return 0
}
