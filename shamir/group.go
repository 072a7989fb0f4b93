package shamir

import (
	"context"
	"crypto/sha256"

	"github.com/sss/sss/tracerepair"
)

// A group is the contributions that claim one set.
type group struct {
	Set
	line    *tracerepair.Line
	claims  []claim
	holders []byte // 1 … k−1, whose shares the digests cover, then whoever else is claimed
	present int64  // stripes of which any claim has a part

	partsFrom [MaxHolders + 1]uint8 // the most that each holder has sent
	handedIn  count

	// What reading the claims through has shown.
	scarcest count    // in the stripe where the fewest parts are intact
	cutShort bool     // its search ran out of budget
	hardest  int64    // the first stripe that could not be decoded
	damage   []damage // of each claim
	lost     []halves // of each claim: what is unreadable in some stripe
}

// A claim says that a holder was dealt a share or trace. No two are the same.
type claim struct {
	Share
	entry     int // in the pile
	slot      int // of its holder in group.holders
	file      string
	sameTrace bool // an earlier claim has this very trace
}

// halves is one fact about the trace and about the rest.
type halves struct{ trace, rest bool }

// newGroup makes claims of the given entries, which are all of one set. Those that
// repeat an earlier one go into repeats. Unless thorough, it reads no large share.
func newGroup(ctx context.Context, entries []Contribution, members []int, repeats map[int]int, thorough bool) (*group, error) {
	set := entries[members[0]].Share.set
	g := &group{Set: set, line: set.line(), holders: numbers(set.Threshold - 1), claims: make([]claim, 0, len(members))}
	var claimed [MaxHolders + 1]int
	for _, i := range members {
		claimed[entries[i].Share.holder]++
	}
	var slots [MaxHolders + 1]uint8
	type content struct {
		holder      byte
		trace, rest [sha256.Size]byte
	}
	var first map[content]int
	var traces map[content]bool

	for _, i := range members {
		e := &entries[i]
		c := claim{Share: e.Share, entry: i, file: e.origin()}
		if claimed[c.holder] > 1 && (thorough || set.PartSize <= maxTextPart) {
			if first == nil {
				first, traces = map[content]int{}, map[content]bool{}
			}
			trace, rest, intact, err := c.digests(ctx)
			if err != nil {
				return nil, err
			}
			if earlier, seen := first[content{c.holder, trace, rest}]; seen && intact && e.Err == nil {
				repeats[i] = earlier
				continue
			} else if intact && e.Err == nil {
				first[content{c.holder, trace, rest}] = i
			}
			c.sameTrace = traces[content{holder: c.holder, trace: trace}]
			traces[content{holder: c.holder, trace: trace}] = true
		}

		switch {
		case c.Holder() < set.Threshold:
			slots[c.holder] = c.holder - 1
		case g.partsFrom[c.holder] == 0:
			slots[c.holder] = uint8(len(g.holders))
			g.holders = append(g.holders, c.holder)
		}
		c.slot = int(slots[c.holder])
		if g.partsFrom[c.holder] == 0 {
			g.handedIn.traces++
		}
		if g.partsFrom[c.holder] <= 1 && c.parts > 1 {
			g.handedIn.shares++
		}
		g.partsFrom[c.holder] = max(g.partsFrom[c.holder], uint8(c.parts))
		g.present = max(g.present, c.stripesPresent())
		g.claims = append(g.claims, c)
	}
	g.scarcest = g.handedIn
	g.damage, g.lost = make([]damage, len(g.claims)), make([]halves, len(g.claims))
	return g, nil
}

// digests hashes the trace and the rest of s, so that any number of claims can be
// compared in linear time. It also reports whether s is free of damage.
func (s Share) digests(ctx context.Context) (trace, rest [sha256.Size]byte, intact bool, err error) {
	hashes := newDigester().chains
	var buf []byte
	defer func() { clear(buf) }()
	intact = len(damage(nil).withFlaws(s)) == 0
	for stripe := range s.stripesPresent() {
		if err := ctx.Err(); err != nil {
			return trace, rest, false, err
		}
		for j := range s.parts {
			h, readable := hashes[ofTraces+min(j, 1)], byte(1)
			row, err := s.read(&buf, stripe, j)
			if err != nil {
				intact, readable = false, 0
			}
			h.Write([]byte{readable})
			h.Write(row)
		}
	}
	hashes[ofTraces].Sum(trace[:0])
	hashes[ofRests].Sum(rest[:0])
	return trace, rest, intact, nil
}

// where returns the indices of the claims that keep accepts.
func (g *group) where(keep func(c int) bool) []int {
	kept := make([]int, 0, len(g.claims))
	for c := range g.claims {
		if keep(c) {
			kept = append(kept, c)
		}
	}
	return kept
}

// shape returns how many holders a route takes, and how many parts from each.
func (g *group) shape(route Route) (holders, parts int) {
	if route == FromTraces {
		return g.TracesNeeded(), 1
	}
	return g.Threshold, g.Parts
}

// rotten reports whether claims can be of use in some stripes and not in others.
func (g *group) rotten() bool {
	for _, lost := range g.lost {
		if g.stripes() > 1 && lost != (halves{}) {
			return true
		}
	}
	return false
}

// intactFiles returns the files in which a whole pass found no damage.
func (g *group) intactFiles() map[*file]bool {
	if g == nil {
		return nil
	}
	intact := map[*file]bool{}
	for c, claim := range g.claims {
		if f := claim.Share.file(); f != nil && len(g.damage[c]) == 0 {
			intact[f] = true
		}
	}
	return intact
}
