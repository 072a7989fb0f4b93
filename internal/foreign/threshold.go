package foreign

import (
	"fmt"
	"slices"

	"github.com/sss/sss/internal/math/rs"
)

// A Threshold is how many shares fix the secret, and how that is known.
type Threshold struct {
	K      int    `json:"threshold"`
	Origin Origin `json:"threshold_from"`
}

// An Origin is where a threshold came from.
type Origin string

// The origins.
const (
	Given   Origin = "flag"
	Stated  Origin = "input"
	Assumed Origin = "assumed"
)

// ChooseThreshold returns the first that there is of: the given threshold, the one
// that the input states, and the fallback. Zero means none. The notes and the error
// are for the user, and name the flag that gives a threshold.
func (c *Codeword) ChooseThreshold(flag string, given, fallback int) (t Threshold, notes []string, err error) {
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	stated, info := c.stated, c.info
	switch {
	case given > 0:
		t = Threshold{given, Given}
		if i := slices.IndexFunc(stated, func(k int) bool { return k != given }); i >= 0 {
			note("the input says that the threshold is %d, but %s says %d", stated[i], flag, given)
		}
	case len(stated) > 1:
		err = fmt.Errorf("the input gives the threshold as both %d and %d: give the %ss of one set, or add %s K",
			stated[0], stated[1], info.Noun, flag)
	case len(stated) == 1 && stated[0] == 1:
		err = fmt.Errorf("the input says that the threshold is 1: such a %s is not a share, but the secret itself",
			info.Noun)
	case len(stated) == 1:
		t = Threshold{stated[0], Stated}
		note("the threshold is %d, as the input says", t.K)
	case fallback > 0:
		t = Threshold{fallback, Assumed}
		note("assuming that the old threshold is %d, like the new one; if it is not, add %s K", t.K, flag)
	default:
		err = fmt.Errorf("the %ss do not say how many of them are needed: add %s K, %s",
			info.Noun, flag, info.ThresholdHelp)
	}
	return t, notes, err
}

// sampleSize is how many bytes of each share are enough to test a threshold. If that is
// too low, a spare share agrees only by chance, once in 256 for each byte.
const sampleSize = 16

// checkThreshold refuses an answer that may rest on too low a threshold, where the
// input or the shares give cause to think so.
func (d *decoder) checkThreshold(origin Origin) error {
	if len(d.live) > d.k && d.size >= sampleSize {
		return nil // a spare share confirms it
	}
	if len(d.stated) > 0 && slices.Max(d.stated) > d.k {
		stated := slices.Max(d.stated)
		return fmt.Errorf("the input says that the threshold is %d, and with %d the secret would be wrong: "+
			"use %d, with at least that many %ss", stated, d.k, stated, d.noun)
	}
	if origin == Assumed && len(d.outvoted) > 0 {
		return fmt.Errorf("the %ss disagree, and are too short to show whether some are bad "+
			"or the threshold is above %d", d.noun, d.k)
	}
	return nil
}

// otherThreshold returns the threshold that the first bytes of the shares point to,
// if it is not the one in use. It is only a hint, and does not affect the secret.
func (d *decoder) otherThreshold() int {
	if d.size < sampleSize {
		return 0
	}
	var shares []*share
	var left, right [][]byte
	rows := rs.Rows(len(d.live), sampleSize)
	defer rs.Clear(rows)
	for i, s := range d.live {
		if d.contested[s.X] || d.read(s, rows[i], 0) != nil {
			continue
		}
		shares = append(shares, s)
		left = append(left, rows[i][:sampleSize/2])
		right = append(right, rows[i][sampleSize/2:])
	}
	xs := d.points(shares)
	// Typos in one column can pass for a higher threshold, but not in both halves.
	k := leastThreshold(xs, left)
	if k == d.k || k != leastThreshold(xs, right) {
		return 0
	}
	return k
}

// leastThreshold returns the lowest at which the rows can be decoded with one to spare, or 0.
func leastThreshold(xs []byte, rows [][]byte) int {
	for k := 2; k < len(xs); k++ {
		if rs.NewLocator(xs, nil, k).Feed(rows) {
			return k
		}
	}
	return 0
}
