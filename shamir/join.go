package shamir

import (
	"fmt"
	"slices"

	"github.com/sss/sss/internal/bech32"
)

// A pile is contributions with every loose rest joined to its trace.
type pile struct {
	entries []Contribution // in input order; all but other text
	skipped []Skipped
	made    Shares // by joining
}

// An openTrace is a trace that a rest could complete.
type openTrace struct {
	entry  int
	trace  Contribution
	start  bech32.State
	joined bool
}

// join completes traces with the rests that stand apart from them. The checksum
// says which belong together.
func join(added []Contribution) pile {
	p := pile{entries: make([]Contribution, 0, len(added))}
	var others []Contribution
	for _, c := range added {
		if c.isOther() {
			others = append(others, c)
		} else {
			p.entries = append(p.entries, c)
		}
	}
	var j *joiner
	for _, c := range others {
		if c.loose != nil && j == nil {
			j = newJoiner(&p)
		}
		if joined := c.loose != nil && j.search(*c.loose.sheet); !joined && !c.quiet {
			p.skipped = append(p.skipped, Skipped{c.Source, c.Err.Error()})
		}
	}
	return p
}

type joiner struct {
	*pile
	open     []*openTrace
	byHolder [256][]*openTrace
	effort   [2]int // for exact matches, and for mended ones
}

func newJoiner(p *pile) *joiner {
	j := &joiner{pile: p, effort: [2]int{baseEffort, baseEffort}}
	for i, c := range p.entries {
		if s := c.Share; !s.IsZero() && s.parts == 1 && !s.IsBinary() {
			t := &openTrace{entry: i, trace: c, start: restStart(s)}
			j.open, j.byHolder[s.holder] = append(j.open, t), append(j.byHolder[s.holder], t)
		}
	}
	return j
}

// search looks for rests at each word of sh: intact ones first, among the traces
// of the holder that the word names, then mended ones among those still waiting.
func (j *joiner) search(sh sheet) (found bool) {
	taken := make([]bool, len(sh.values))
	for round, mend := range []bool{false, true} {
		sh.effort = min(j.effort[round], baseEffort) + 8*len(sh.values)
		for from := 0; from+minRest <= len(sh.values) && sh.effort > 0; from++ {
			if taken[from] || !sh.has(from, afterGap) {
				continue
			}
			candidates := j.open
			if !mend {
				// The holder's number is public. Elsewhere than at the start of
				// a rest these bits are not, which is why this round goes first
				// and steps over what it finds.
				candidates = j.byHolder[sh.values[from]<<3|sh.values[from+1]>>2]
			}
			end := from
			for _, t := range candidates {
				n := t.trace.Share.set.restValues()
				if !sh.spend(1) || from+n > len(sh.values)+1 || mend && t.joined || !sh.spend(n) {
					continue
				}
				if whole, r, ok := sh.rest(t.trace.Share, t.start, from, len(sh.values), mend); ok {
					j.complete(t, whole, r.mends, fmt.Sprintf("%s:%d", sh.name, sh.lines[sh.lineAt(from)].number))
					end, found = r.end, true
				}
			}
			for i := from; i < end; i++ {
				taken[i] = true
			}
		}
		j.effort[round] = sh.effort
	}
	return found
}

// complete turns a trace's entry into a whole share. A second, different rest for
// the same trace must not displace the first, and becomes an entry of its own.
func (j *joiner) complete(t *openTrace, whole Share, mends []Mend, source string) {
	c := Contribution{Source: t.trace.Source, Share: whole, Mends: slices.Concat(t.trace.Mends, mends), restSource: source}
	if !t.joined {
		j.entries[t.entry] = c
	} else if len(j.entries) < 2*MaxContributions {
		c.Source, c.restSource, c.borrowsTrace = source, "", true
		j.entries = append(j.entries, c)
	}
	t.joined, j.made = true, append(j.made, whole)
}
