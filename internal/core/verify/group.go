package verify

import (
	"bytes"
	"context"
	"crypto/sha256"
	"hash"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/line"
)

// A Group is the different claims to one set.
type Group struct {
	set     format.Set
	line    *line.Code
	claims  []Claim
	holders []byte // 1 … k−1, whose shares the digests cover, then whoever else is claimed
	present int64  // stripes of which any claim has a part

	claimOf map[format.Share]int // nil until Intact needs it

	PartsFrom [format.MaxHolders + 1]uint8 // the most that each holder has sent
	Download  int64                        // bytes, without repeats
	HandedIn  Count
	Scarcest  Count // in the stripe where a pass found the fewest parts intact
}

// A Claim says that a holder was dealt a share or a trace.
type Claim struct {
	format.Share
	Entry     int    // its place in the pile
	SameTrace bool   // an earlier claim has this very trace
	Lost      Halves // what some pass could not read in some stripe

	slot   int           // of its holder in Group.holders
	damage format.Damage // that the last pass found
}

// Halves is one fact about the trace and about the rest.
type Halves struct{ Trace, Rest bool }

// Any reports whether the fact holds for either.
func (h Halves) Any() bool { return h.Trace || h.Rest }

// A Count is how many distinct holders have a trace, and a whole share, at hand.
type Count struct{ Traces, Shares int }

// Spare returns how many more than needed there are, by the better route.
func (c Count) Spare(s format.Scheme) int {
	return max(c.Traces-s.TracesNeeded(), c.Shares-s.Threshold)
}

// Set returns the set that is claimed.
func (g *Group) Set() format.Set { return g.set }

// Claims returns a copy of the claims. Everywhere else, a claim is an index into it.
func (g *Group) Claims() []Claim { return slices.Clone(g.claims) }

// newGroup makes claims of the given entries, except those that repeat an earlier one.
func (p *Pile) newGroup(ctx context.Context, members []int, thorough bool) (*Group, error) {
	set := p.entries[members[0]].Set
	g := &Group{set: set, line: set.Line(), holders: format.Numbers(set.Threshold - 1), claims: make([]Claim, 0, len(members))}
	var claimed [format.MaxHolders + 1]int
	for _, i := range members {
		claimed[p.entries[i].Holder]++
	}
	first, traces := map[[2][sha256.Size]byte]int{}, map[[sha256.Size]byte]bool{}
	for _, i := range members {
		e := p.entries[i]
		c := Claim{Share: e.Share, Entry: i}
		if claimed[c.Holder] > 1 && (thorough || set.PartSize <= format.MaxTextPart) {
			sums, intact, err := hashHalves(ctx, c.Share)
			if err != nil {
				return nil, err
			}
			if earlier, seen := first[sums]; intact && !e.Damaged && seen {
				p.repeats[i] = earlier
				continue
			} else if intact && !e.Damaged {
				first[sums] = i
			}
			c.SameTrace, traces[sums[0]] = traces[sums[0]], true
		}
		g.add(c)
	}
	g.Scarcest = g.HandedIn
	return g, nil
}

func (g *Group) add(c Claim) {
	if c.slot = bytes.IndexByte(g.holders, c.Holder); c.slot < 0 {
		c.slot, g.holders = len(g.holders), append(g.holders, c.Holder)
	}
	if g.Download += int64(c.Parts) * g.set.PartSize; c.SameTrace {
		g.Download -= g.set.PartSize
	}
	parts := &g.PartsFrom[c.Holder]
	if *parts == 0 {
		g.HandedIn.Traces++
	}
	if *parts <= 1 && c.Parts > 1 {
		g.HandedIn.Shares++
	}
	*parts, g.present, g.claims = max(*parts, uint8(c.Parts)), max(g.present, c.StripesPresent()), append(g.claims, c)
}

// hashHalves hashes the trace and the rest of s, so that any number of claims can be
// compared in linear time. It also reports whether s is free of damage.
func hashHalves(ctx context.Context, s format.Share) (sums [2][sha256.Size]byte, intact bool, err error) {
	hashes := [2]hash.Hash{sha256.New(), sha256.New()}
	damage, err := s.Check(ctx, func(part int, row []byte) {
		hashes[min(part, 1)].Write([]byte{s.Holder, byte(min(len(row), 1))})
		hashes[min(part, 1)].Write(row)
	})
	for i, h := range hashes {
		h.Sum(sums[i][:0])
	}
	return sums, len(damage) == 0, err
}

// Intact reports whether s is one of the claims, and the last pass found no damage in it.
func (g *Group) Intact(s format.Share) bool {
	if g.claimOf == nil {
		g.claimOf = make(map[format.Share]int, len(g.claims))
		for c, claim := range g.claims {
			g.claimOf[claim.Share] = c
		}
	}
	c, claimed := g.claimOf[s]
	return claimed && len(g.claims[c].damage) == 0
}
