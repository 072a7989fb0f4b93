package foreign

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sss/sss/internal/math/gf256"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// checkResult runs the checks that can still refuse a secret after decoding.
func (d *decoder) checkResult(ctx context.Context, origin Origin) error {
	if err := d.checkCopies(); err != nil {
		return err
	}
	if err := d.checkTruncation(ctx); err != nil {
		return err
	}
	if err := d.checkSources(); err != nil {
		return err
	}
	return d.checkThreshold(origin)
}

// checkCopies refuses shares that agree because they are blank, or one share under
// several numbers: those fit a constant polynomial. It looks at both ends, since a
// copy that was interrupted may be blank only at its end. A lone copy among true
// shares does not get this far, as it is outvoted.
func (d *decoder) checkCopies() error {
	if d.size < sampleSize {
		return nil
	}
	rows := rs.Rows(len(d.live), sampleSize)
	defer rs.Clear(rows)
	for _, at := range []int64{0, d.size - sampleSize} {
		for i, s := range d.live {
			if err := d.read(s, rows[i], at); err != nil {
				return fmt.Errorf("%s cannot be read again: %w", s.Name(), err)
			}
		}
		for i := range d.live {
			var alike []*share
			for j := i; j < len(rows); j++ {
				if gf256.Equal(rows[i], rows[j]) {
					alike = append(alike, d.live[j])
				}
			}
			if len(alike) > 1 {
				return fmt.Errorf("%s %w", names(alike), errIdentical)
			}
		}
	}
	return nil
}

var errIdentical = errors.New("have the same bytes under different numbers, which true shares never do, " +
	"so there is no secret: they are blank, at least in part, or copies of one; find the originals")

// checkBlankSectors is checkCopies for the middle of the shares, given a window of those that
// agree. A sector that is blank in all of them shows in any two.
func (d *decoder) checkBlankSectors(rows [][]byte) error {
	const halfSector = 256
	for at := 0; at+sampleSize <= len(rows[0]); at += halfSector {
		if gf256.Equal(rows[0][at:at+sampleSize], rows[1][at:at+sampleSize]) {
			return fmt.Errorf("%s, and perhaps others, %w", names(d.live[:2]), errIdentical)
		}
	}
	return nil
}

// checkTruncation refuses the live shares if a longer share matches them over their
// whole length: shares that were all cut at one length agree on a truncated secret.
// A share that ends with its x loses that when it is cut, so it needs no such check.
func (d *decoder) checkTruncation(ctx context.Context) error {
	if !d.info.XInName {
		return nil
	}
	for _, s := range d.all {
		if !s.isUsable() || s.size <= d.size || d.hasLineEndAdded(s) {
			continue
		}
		fits, err := d.fits(ctx, s)
		if err != nil {
			return err
		}
		if fits {
			d.resetVerdicts(s.size)
			return fmt.Errorf("%s are cut short, and so would the secret be: they have %s, "+
				"and %s, which fits them that far, has %d; "+
				"find whole copies, or leave that one out if something was added to it",
				names(d.live), termtext.Count(d.size, "byte"), s.Name(), s.size)
		}
	}
	return nil
}

// hasLineEndAdded reports whether a share is longer only by what an editor adds.
func (d *decoder) hasLineEndAdded(s *share) bool {
	const lineEnd = "\r\n"
	if s.size-d.size > int64(len(lineEnd)) {
		return false
	}
	extra := make([]byte, s.size-d.size)
	defer clear(extra)
	n, _ := s.y.ReadAt(extra, d.size)
	return n == len(extra) && gf256.Equal(extra, []byte(lineEnd[len(lineEnd)-n:]))
}

// fits reports whether the first d.size bytes of s agree with the live shares.
func (d *decoder) fits(ctx context.Context, s *share) (bool, error) {
	basis := d.live[:d.k]
	xs := d.points(basis)
	x := d.points([]*share{s})
	width := windowSize(d.k+2, d.size)
	rows := rs.Rows(d.k+2, width)
	defer rs.Clear(slices.Clone(rows))
	for at := int64(0); at < d.size; at += int64(width) {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		d.progress(comparing, at, d.size)
		for i := range rows {
			rows[i] = rows[i][:min(int64(width), d.size-at)]
		}
		for i, other := range basis {
			if err := d.read(other, rows[i], at); err != nil {
				return false, fmt.Errorf("%s cannot be read again: %w", other.Name(), err)
			}
		}
		actual, expected := rows[d.k], rows[d.k+1]
		if d.read(s, actual, at) != nil {
			return false, nil
		}
		rs.Evaluate([][]byte{expected}, x, xs, rows[:d.k])
		if !gf256.Equal(actual, expected) {
			return false, nil
		}
	}
	return true, nil
}

// resetVerdicts marks the shares of one length as unchecked, since it may be the right length.
func (d *decoder) resetVerdicts(size int64) {
	for _, s := range d.all {
		if s.isUsable() && s.size == size {
			s.setVerdict(shamir.Unchecked, "")
		}
	}
}

// checkSources counts the vote again by files, since one liar can write any number of
// shares. It refuses if the outvoted shares come from more files and number at least k.
// Fewer than k are more likely typos than a second set.
func (d *decoder) checkSources() error {
	losers := slices.Concat(d.outvoted, d.otherSet)
	with, against := d.filesOf(d.live), d.filesOf(losers)
	if len(against) <= len(with) || countPoints(losers) < d.k {
		return nil
	}
	if len(d.otherSet) > 0 {
		d.resetVerdicts(d.otherSet[0].size)
	}
	return fmt.Errorf("%s from %s would outvote those from %s, so there is no secret: "+
		"one liar can write any number of %ss; leave out the side that you do not trust",
		termtext.Count(len(d.live), d.noun), termtext.List(with, 5), termtext.List(against, 5), d.noun)
}

// soleSource reports whether all live shares come from one file and outvoted a share
// from another, and returns that file.
func (d *decoder) soleSource() (string, bool) {
	with := d.filesOf(d.live)
	losers := slices.Concat(d.outvoted, d.otherSet)
	opposed := slices.ContainsFunc(losers, func(s *share) bool { return s.file != with[0] })
	return with[0], opposed && len(with) == 1
}

// filesOf returns the files that hold any of the shares, or a duplicate of one.
func (d *decoder) filesOf(shares []*share) (files []string) {
	among := map[*share]bool{}
	for _, s := range shares {
		among[s] = true
	}
	for _, s := range d.all {
		if among[s] || among[s.original] {
			files = append(files, s.file)
		}
	}
	slices.Sort(files)
	return slices.Compact(files)
}
