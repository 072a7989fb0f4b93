package cheaters

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tracerepair"
)

// The strategies in this file add to the true sharing f a sharing h of the liars'
// own making. That takes no knowledge of f, and the lies all agree with f + h.
// So do the honest holders at which h vanishes, and the liars choose h with as many
// of those as it can have, to outvote the others.

// forgeShift has h(0) ≠ 0. Its traces vanish at K−1 honest holders.
func forgeShift(rng *rand.Rand, set shamir.Set, own []shamir.Share) ([]shamir.Share, error) {
	if set.Rule != "" {
		return moveUnderRule(rng, set, own, false, 0)
	}
	m, err := newMove(rng, set, own)
	if err != nil {
		return nil, err
	}
	if K := set.TracesNeeded(); K > len(m.honest)+1 {
		m.secret = m.rows(0, set.Parts)
	} else if err := m.line.RepairTraces(m.secret, append(m.honest[:K-1:K-1], m.liars[0]), m.rows(K-1, K)); err != nil {
		return nil, err
	}
	return m.apply(0, set.Threshold-1)
}

// forgeFrame has h(0) = 0, and h vanishes at k−2 honest holders.
func forgeFrame(rng *rand.Rand, set shamir.Set, own []shamir.Share) ([]shamir.Share, error) {
	if set.Rule != "" {
		return moveUnderRule(rng, set, own, true, 0)
	}
	m, err := newMove(rng, set, own)
	if err != nil {
		return nil, err
	}
	return m.apply(0, set.Threshold-2)
}

// forgeRest is forgeFrame with an h whose traces are all zero. Then f + h has the
// true fingerprint, and only the digest of the rests tells it from f.
func forgeRest(rng *rand.Rand, set shamir.Set, own []shamir.Share) ([]shamir.Share, error) {
	if slices.ContainsFunc(own, func(s shamir.Share) bool { return s.Kind() == shamir.KindTrace }) {
		return nil, fmt.Errorf("%w: a trace has no rest to falsify; give whole shares, or choose another strategy", ErrInapplicable)
	}
	if set.Rule != "" {
		return moveUnderRule(rng, set, own, true, 1)
	}
	m, err := newMove(rng, set, own)
	if err != nil {
		return nil, err
	}
	return m.apply(1, set.Threshold-2)
}

// period is the most symbols of h that are worked out. Longer shares repeat them.
const period = 1024

// A move is h in the making.
type move struct {
	rng           *rand.Rand
	set           shamir.Set
	line          *tracerepair.Line
	own           []shamir.Share
	liars, honest []byte
	secret        [][]byte // h(0)
}

func newMove(rng *rand.Rand, set shamir.Set, own []shamir.Share) (*move, error) {
	line, err := tracerepair.NewLine(set.Threshold, set.Parts)
	m := &move{rng: rng, set: set, line: line, own: own, honest: outsiders(rng, set, own)}
	for _, s := range own {
		if !slices.Contains(m.liars, byte(s.Holder())) {
			m.liars = append(m.liars, byte(s.Holder()))
		}
	}
	m.secret = m.rows(set.Parts, set.Parts)
	return m, err
}

// rows returns n rows, of which the first few are zero and the others random.
func (m *move) rows(zero, n int) [][]byte {
	rows := make([][]byte, n)
	for i := range rows {
		if rows[i] = make([]byte, min(m.set.PartSize, period)); i >= zero {
			noise(m.rng.Uint64()).ReadAt(rows[i], 0)
		}
	}
	return rows
}

// apply completes h so that it vanishes at up to zeros honest holders, and adds it
// to the liars' parts from the given one on.
func (m *move) apply(firstPart, zeros int) ([]shamir.Share, error) {
	zeros = min(zeros, len(m.honest))
	basis := slices.Concat(m.honest[:zeros], m.liars)[:m.set.Threshold-1]
	h := make([][][]byte, m.set.Parts)
	for j := range h {
		if h[j] = m.rows(len(m.liars), len(m.liars)); j < firstPart {
			continue
		}
		if err := m.line.Extend(h[j], m.liars, j, m.secret, basis, m.rows(zeros, len(basis))); err != nil {
			return nil, err
		}
	}
	return rebuild(m.own, shamir.Share.Holder, func(i, j int) io.ReaderAt {
		return masked{m.own[i].Part(j), h[j][slices.Index(m.liars, byte(m.own[i].Holder()))]}
	})
}
