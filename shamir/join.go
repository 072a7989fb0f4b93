package shamir

import (
	"crypto/sha256"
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

// What each file may spend on finding the traces of its rests, so that none can
// use up another's.
const (
	fileEffort = baseEffort / 2 // in each round

	// Whether a rest fits a trace shows in the report, and tells up to 30 bits of
	// that trace. Mending would let a liar who sends many made-up rests force such
	// a fit. This many guesses at a trace's checksum keep the chance to 2⁻¹¹.
	fileLuck = 1 << 19

	// A liar can make any number of traces that one rest fits. A rest completes the
	// first, and all rests of a file together this many more.
	fileRivals = 64
)

// join completes traces with the rests that stand apart from them. The checksum
// says which belong together.
func join(added []Contribution) pile {
	p := pile{entries: make([]Contribution, 0, len(added))}
	type other struct {
		Contribution
		after int // the entry before it
	}
	var others []other
	for _, c := range added {
		if c.isOther() {
			others = append(others, other{c, len(p.entries) - 1})
		} else {
			p.entries = append(p.entries, c)
		}
	}
	var j *joiner
	var unjoined []other
	for _, c := range others {
		if c.loose != nil && j == nil {
			j = newJoiner(&p)
		}
		if c.loose == nil || !j.search(c.origin(), *c.loose.sheet) {
			unjoined = append(unjoined, c)
		}
	}
	for _, c := range unjoined {
		if c.badRest != nil && c.after >= 0 && p.entries[c.after].Share.parts == 1 && p.entries[c.after].origin() == c.origin() {
			p.entries[c.after].Err, p.entries[c.after].claimsRest = c.badRest, true
		} else if !c.quiet {
			p.skipped = append(p.skipped, Skipped{c.Source, c.Err.Error()})
		}
	}
	return p
}

type joiner struct {
	*pile
	open     []*openTrace
	byHolder [256][]*openTrace

	file   string // being searched
	effort [rounds]int
	luck   map[*openTrace]*int
	spare  int // what is left of fileRivals
}

// newJoiner opens each different trace once. Those with few others in their file come
// first, so that a flood of traces cannot keep a rest from its own.
func newJoiner(p *pile) *joiner {
	j, seen, inFile := &joiner{pile: p}, map[[sha256.Size]byte]bool{}, map[string]int{}
	for i, c := range p.entries {
		if s := c.Share; !s.IsZero() && s.parts == 1 && !s.IsBinary() {
			text, _ := s.MarshalText()
			sum := sha256.Sum256(text)
			if clear(text); !seen[sum] {
				seen[sum], j.open = true, append(j.open, &openTrace{entry: i, trace: c, start: restStart(s)})
				inFile[c.origin()]++
			}
		}
	}
	slices.SortStableFunc(j.open, func(a, b *openTrace) int { return inFile[a.trace.origin()] - inFile[b.trace.origin()] })
	for _, t := range j.open {
		j.byHolder[t.trace.Share.holder] = append(j.byHolder[t.trace.Share.holder], t)
	}
	return j
}

// The rounds in which a text is searched for rests.
const (
	intactRests      = iota // at each word, for the holder that it names
	mistypedRests           // the same, with mending
	misnumberedRests        // at each line and colon, for any holder
	rounds
)

// search looks for rests in sh. Each round steps over what earlier ones found.
func (j *joiner) search(file string, sh sheet) (found bool) {
	if file != j.file || j.luck == nil {
		j.file, j.effort, j.luck = file, [rounds]int{fileEffort, fileEffort, fileEffort}, map[*openTrace]*int{}
		j.spare = fileRivals
	}
	taken := make([]bool, len(sh.values))
	for round := range rounds {
		sh.effort = min(j.effort[round], fileEffort) + 8*len(sh.values)
		for from := 0; from+minRest <= len(sh.values) && sh.effort > 0; from++ {
			if taken[from] || !sh.has(from, afterGap) {
				continue
			}
			// The holder's number is public. Further into a rest these bits are
			// not, but only a rest that is mistyped, or has no trace, gets that far.
			candidates := j.byHolder[sh.values[from]<<3|sh.values[from+1]>>2]
			if round == misnumberedRests {
				if candidates = j.open; from > 0 && !sh.has(from, afterBreak|afterColon) {
					continue
				}
			}
			if end := j.try(&sh, from, candidates, round != intactRests); end > from {
				for found = true; end > from; end-- {
					taken[end-1] = true
				}
			}
		}
		j.effort[round] = sh.effort
	}
	return found
}

// try completes each candidate whose rest begins at from, and returns where it ends.
func (j *joiner) try(sh *sheet, from int, candidates []*openTrace, mend bool) (end int) {
	for _, t := range candidates {
		if end > 0 && j.spare == 0 || !sh.spend(1) {
			break
		}
		n := t.trace.Share.set.restValues()
		if from+n > len(sh.values)+1 || mend && t.joined || !sh.spend(n) {
			continue
		}
		var luck *int
		if mend {
			if j.luck[t] == nil {
				j.luck[t] = new(fileLuck)
			}
			luck = j.luck[t]
		}
		if whole, r, ok := sh.rest(t.trace.Share, t.start, from, len(sh.values), luck); ok {
			j.complete(t, whole, r.mends, fmt.Sprintf("%s:%d", sh.name, sh.lines[sh.lineAt(from)].number))
			if end > 0 {
				j.spare--
			}
			end = r.end
		}
	}
	return end
}

// complete turns a trace's entry into a whole share. A second, different rest for
// the same trace must not displace the first, and becomes an entry of its own.
func (j *joiner) complete(t *openTrace, whole Share, mends []Mend, source string) {
	c := Contribution{Source: t.trace.Source, Share: whole, Mends: slices.Concat(t.trace.Mends, mends), restSource: source, file: t.trace.file}
	if !t.joined {
		j.entries[t.entry] = c
	} else if len(j.entries) < 2*maxCollected {
		c.Source, c.restSource, c.borrowsTrace, c.file = source, "", true, j.file
		j.entries = append(j.entries, c)
	}
	t.joined, j.made = true, append(j.made, whole)
}
