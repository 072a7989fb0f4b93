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

// stripeSize is how much of the secret is handed on at a time.
const stripeSize = 1 << 20

// comparing is the stage in which shares are read for another reason than decoding.
const comparing shamir.Stage = "comparing"

// windowSize returns how much of each of n shares to hold: 4 MiB in all, or up to
// 16 MiB if there are thousands.
func windowSize(n int, size int64) int {
	const total, widest = 4 << 20, 64 << 10
	width := max(rs.Window, min(widest, total/n))
	return int(min(size, int64(width)))
}

// A decoder makes one pass through all the shares.
//
// It accepts a polynomial that a shares fit, against others at w points, only if
// a − w ≥ k. A second polynomial can have k−1 of the first and one at each of the w
// points, so it has fewer supporters. Where no two shares claim one x, this is the
// usual bound, w ≤ ⌊(d−k)/2⌋. Where they do, they are left out of decoding and
// compared afterwards, so they still count against a wrong answer.
type decoder struct {
	*Codeword
	k    int
	noun string
	size int64

	all          []*share // copies of the input's shares, to hold this pass's verdicts
	live         []*share // those that agree so far
	outvoted     []*share
	otherSet     []*share // at least k shares of another length
	skippedWords []shamir.Skipped
	contested    [256]bool // whether differing shares claim this x

	locator *rs.Locator // for the uncontested live shares; nil after one is dropped
}

var errDisagree = errors.New("the shares disagree")

// decode judges the shares. Unless emit is nil, it gets the secret stripe by
// stripe, which the caller must discard if decode then fails.
func (c *Codeword) decode(ctx context.Context, t Threshold, emit func([]byte) error) (*decoder, *Report, error) {
	d := &decoder{Codeword: c, k: t.K, noun: c.info.Noun}
	for _, s := range c.shares {
		d.all = append(d.all, &s)
	}
	r := &Report{info: c.info, From: c.info.Name, Threshold: t, Certainty: None, Contributions: []Finding{}}
	err := d.judge(ctx, r, emit)
	if errors.Is(err, errIdentical) {
		r.Fits = 0 // a constant fits any threshold
	}
	if err == nil {
		d.reportSuccess(r)
	}
	r.Skipped = slices.Concat(c.found.Notes, d.skippedWords)
	for _, s := range d.all {
		r.Contributions = append(r.Contributions, s.Finding)
	}
	return d, r, err
}

// judge sorts the shares, decodes them, and checks the result. It fails if there is no secret.
func (d *decoder) judge(ctx context.Context, r *Report, emit func([]byte) error) error {
	if err := d.classify(ctx); err != nil {
		return err
	}
	r.Fits = d.otherThreshold()
	err := d.pass(ctx, emit)
	if err == errDisagree {
		return d.explainDisagreement()
	}
	if err != nil {
		return err
	}
	return d.checkResult(ctx, r.Origin)
}

func (d *decoder) reportSuccess(r *Report) {
	r.Size = d.size
	r.setRecovered(len(d.live), len(d.outvoted)+countPoints(d.otherSet))
	if file, ok := d.soleSource(); ok {
		r.Assurance += fmt.Sprintf("; all %d come from %s, so this is only as sure as that source", len(d.live), file)
	}
	d.giveVerdicts()
}

func (d *decoder) pass(ctx context.Context, emit func([]byte) error) error {
	if err := d.checkMajority(); err != nil {
		return err
	}
	// Uncontested shares go first: only they are decoded, and the rest are compared with the result.
	var uncontested, contested []*share
	for _, s := range d.live {
		if d.contested[s.X] {
			contested = append(contested, s)
		} else {
			uncontested = append(uncontested, s)
		}
	}
	d.live = append(uncontested, contested...)

	width := windowSize(len(d.live), d.size)
	rows := rs.Rows(len(d.live), width)
	defer rs.Clear(rows)
	return d.stripes(ctx, shamir.Checking, width, func(secret []byte, at int64) error {
		return d.window(rows, secret, at)
	}, emit)
}

// uncontested counts the live shares that have their x to themselves.
func (d *decoder) uncontested() (n int) {
	for _, s := range d.live {
		if !d.contested[s.X] {
			n++
		}
	}
	return n
}

// stripes has fill compute each stripe of the secret, width bytes at a time, and
// hands it to emit in the tool's own field.
func (d *decoder) stripes(
	ctx context.Context, stage shamir.Stage, width int,
	fill func(secret []byte, at int64) error, emit func([]byte) error,
) error {
	buffer := make([]byte, min(d.size, stripeSize))
	defer clear(buffer)
	for at := int64(0); at < d.size; {
		stripe := buffer[:min(stripeSize, d.size-at)]
		for part := range slices.Chunk(stripe, width) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := fill(part, at); err != nil {
				return err
			}
			at += int64(len(part))
			d.progress(stage, at, d.size)
		}
		if emit != nil {
			d.convert(stripe)
			if err := emit(stripe); err != nil {
				return err
			}
		}
	}
	return nil
}

// window decodes the columns from at on into secret, and drops from d.live the
// shares that cannot be read there or disagree.
func (d *decoder) window(buffers [][]byte, secret []byte, at int64) error {
	rows := make([][]byte, len(d.live))
	drop := func(i int) {
		d.live = slices.Delete(d.live, i, i+1)
		rows = slices.Delete(rows, i, i+1)
		d.locator = nil
	}
	outvote := func(i int) {
		d.outvoted = append(d.outvoted, d.live[i])
		drop(i)
	}
	for i, s := range slices.Backward(d.live) {
		rows[i] = buffers[i][:len(secret)]
		if err := d.read(s, rows[i], at); err != nil {
			s.setUnreadable(err)
			drop(i)
		}
	}
	if d.locator == nil {
		if err := d.checkMajority(); err != nil {
			return err
		}
		d.locator = rs.NewLocator(d.points(d.live[:d.uncontested()]), nil, d.k)
	}
	if !d.locator.Feed(rows[:d.uncontested()]) {
		return errDisagree
	}
	for _, i := range slices.Backward(d.locator.Wrong()) {
		outvote(i)
	}
	xs := d.points(d.live)
	for i := len(d.live) - 1; d.contested[d.live[i].X]; i-- {
		expected := secret // which is free until the secret is computed
		rs.Evaluate([][]byte{expected}, xs[i:i+1], xs[:d.k], rows[:d.k])
		if !gf256.Equal(expected, rows[i]) {
			outvote(i)
		}
	}
	rs.Evaluate([][]byte{secret}, []byte{0}, xs[:d.k], rows[:d.k])
	if d.locator == nil {
		if err := d.checkMajority(); err != nil {
			return err
		}
	}
	return d.checkBlankSectors(rows)
}

// checkMajority fails if the live shares are too few, or outnumber the others by less than k.
func (d *decoder) checkMajority() error {
	have := countPoints(d.live)
	if have < d.k && len(d.outvoted) == 0 {
		return fmt.Errorf("too few %ss: %d of the %d that are needed can be used; "+
			"add %d more, and one beyond that to check them", d.noun, have, d.k, d.k-have)
	}
	against := countPoints(d.outvoted) + countPoints(d.otherSet)
	if d.uncontested() < d.k || len(d.live)-against < d.k {
		return errDisagree
	}
	return nil
}

func (d *decoder) explainDisagreement() error {
	shares := slices.Concat(d.live, d.outvoted)
	n := len(shares)
	cause := fmt.Sprintf("at least one is bad, and it takes %d to tell which", d.k+2)
	if n >= d.k+2 {
		cause = fmt.Sprintf("more are bad than the %d that can be corrected", (n-d.k)/2)
	}
	if len(d.otherSet) > 0 {
		cause = "too many are bad or of another length"
	}
	advice := fmt.Sprintf("add more %ss, and make sure that the threshold is %d", d.noun, d.k)
	if other := ofAnotherSet(shares); other != nil {
		advice = fmt.Sprintf("%s and %s seem to be from different sets: give those of one",
			shares[0].Name(), other.Name())
	}
	return fmt.Errorf("the %s disagree, so there is no secret: %s; %s", termtext.Count(n, d.noun), cause, advice)
}

// ofAnotherSet returns a share whose label or file name puts it in another set than the first, with at
// least one more. It returns nil if there is none.
func ofAnotherSet(shares []*share) (other *share) {
	if len(shares) == 0 || shares[0].setName == "" {
		return nil
	}
	seen := map[string]bool{}
	for _, s := range shares {
		if s.setName != "" && s.setName != shares[0].setName && seen[s.setName] {
			other = s
		}
		seen[s.setName] = true
	}
	return other
}

// giveVerdicts sets the verdicts that depend on the recovered secret.
func (d *decoder) giveVerdicts() {
	for _, s := range d.outvoted {
		s.setVerdict(shamir.Wrong, "it does not fit the %d that agree, so it is corrupt, false or from another set",
			len(d.live))
		if s.rival != nil {
			s.Detail += "; " + s.rivalry()
		}
	}
	for _, s := range d.live {
		s.Detail = ""
		if len(d.live) > d.k {
			s.Verdict = shamir.Good
		}
	}
}
