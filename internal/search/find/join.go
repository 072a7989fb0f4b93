package find

import (
	"crypto/sha256"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/enc/bech32"
	"github.com/sss/sss/internal/search/allowance"
)

// Joined is items with every loose rest joined to its trace.
type Joined struct {
	Items     []Item         // in input order; all but other text
	Other     []Item         // that is worth a note
	Made      []format.Share // by joining
	Manifests []Item         // the first to bring each different one
	Unread    []Item         // those of Items and Other that stand for input that was not searched

	unjoined []Item // other text that is random enough to be a share
}

// An openTrace is a trace that a rest could complete.
type openTrace struct {
	entry  int
	trace  Item
	start  bech32.State
	joined bool
}

// What each file may spend on finding the traces of its rests, so that none can
// use up another's.
const (
	fileEffort = baseEffort / 2 // in each round
	// Where more than a few files have such text, they get equal parts of this much.
	joinEffort = 4 * fileEffort

	// Whether a rest fits a trace shows in the report, and tells up to 30 bits of
	// that trace. Mending would let a liar who sends many made-up rests force such
	// a fit. This many guesses at a trace's checksum keep the chance to 2⁻¹¹.
	fileGuesses = 1 << 19

	// A liar can make any number of traces that one rest fits. A rest completes the
	// first, and all rests of a file together this many more.
	fileRivals = 64
)

// Join completes traces with the rests that stand apart from them. The checksum
// says which belong together.
func Join(added []Item) Joined { return JoinWithin(added, nil) }

// JoinWithin is [Join], paid for by an allowance. If that is nearly spent, it guesses less.
func JoinWithin(added []Item, a *allowance.Allowance) Joined {
	p := Joined{Items: make([]Item, 0, len(added))}
	type other struct {
		Item
		after int // the entry before it
	}
	var others []other
	looseFiles := map[string]bool{}
	codes := map[[manifest.CodeSize]byte]bool{}
	for _, c := range added {
		if c.Manifest != nil && !codes[c.Manifest.Code] {
			codes[c.Manifest.Code], p.Manifests = true, append(p.Manifests, c)
		}
		if c.IsOther() {
			others = append(others, other{c, len(p.Items) - 1})
		} else {
			p.Items = append(p.Items, c)
		}
		if c.IsUnread() {
			p.Unread = append(p.Unread, c)
		}
		if c.loose != nil {
			looseFiles[c.File] = true
		}
	}
	var j *joiner
	var unjoined []other
	for _, c := range others {
		if c.loose != nil && j == nil {
			j = newJoiner(&p)
			affordable := a.Optional(rounds*joinEffort*stepsPerEffort) / (rounds * stepsPerEffort)
			j.fileEffort = min(fileEffort, int(affordable)/len(looseFiles))
		}
		if c.loose == nil || !j.search(&c.Item) {
			unjoined = append(unjoined, c)
		}
	}
	if j != nil {
		a.Charge(j.spent * stepsPerEffort)
	}
	for _, c := range unjoined {
		if c.loose != nil {
			p.unjoined = append(p.unjoined, c.Item)
		}
		if c.badRest != nil && c.after >= 0 && p.Items[c.after].Share.Parts == 1 && p.Items[c.after].File == c.File {
			p.Items[c.after].Err, p.Items[c.after].ClaimsRest = c.badRest, true
		} else if !c.quiet && c.Err != ErrManifest {
			p.Other = append(p.Other, c.Item)
		}
	}
	return p
}

type joiner struct {
	*Joined
	open     []*openTrace
	byHolder [256][]*openTrace

	fileEffort int   // what each file has for each round
	spent      int64 // in all

	file    string // being searched
	index   int    // of the text in it
	effort  [rounds]int
	guesses map[*openTrace]*int
	spare   int // what is left of fileRivals
}

// newJoiner opens each different trace once. Those with few others in their file come
// first, so that a flood of traces cannot keep a rest from its own.
func newJoiner(p *Joined) *joiner {
	j, seen, inFile := &joiner{Joined: p}, map[[sha256.Size]byte]bool{}, map[string]int{}
	for i, c := range p.Items {
		if s := c.Share; !s.IsZero() && s.Parts == 1 && !s.IsBinary() {
			if sum := Digest(s); !seen[sum] {
				seen[sum], j.open = true, append(j.open, &openTrace{entry: i, trace: c, start: format.RestStart(s)})
				inFile[c.File]++
			}
		}
	}
	slices.SortStableFunc(j.open, func(a, b *openTrace) int { return inFile[a.trace.File] - inFile[b.trace.File] })
	for _, t := range j.open {
		j.byHolder[t.trace.Share.Holder] = append(j.byHolder[t.trace.Share.Holder], t)
	}
	return j
}

// Digest tells text shares apart. It must not be stored or shown.
func Digest(s format.Share) [sha256.Size]byte {
	text, _ := s.Text()
	defer clear(text)
	return sha256.Sum256(text)
}

// The rounds in which a text is searched for rests.
const (
	intactRests      = iota // at each word, for the holder that it names
	mistypedRests           // the same, with mending, and with other words among the rows
	misnumberedRests        // at each line and colon, for any holder
	rounds
)

// search looks for rests in other text. Each round steps over what earlier ones found.
func (j *joiner) search(text *Item) (found bool) {
	if len(j.open) == 0 {
		return false
	}
	s := *text.loose.symbols
	j.index = text.Index
	if text.File != j.file || j.guesses == nil {
		j.file = text.File
		j.effort = [rounds]int{j.fileEffort, j.fileEffort, j.fileEffort}
		j.guesses = map[*openTrace]*int{}
		j.spare = fileRivals
	}
	taken := make([]bool, len(s.values))
	for round := range rounds {
		s.effort = min(j.effort[round], j.fileEffort) + 8*len(s.values)
		for from := 0; from+minRest <= len(s.values) && s.effort > 0; from++ {
			if taken[from] || !s.has(from, afterGap) {
				continue
			}
			// The holder's number is public. Further into a rest these bits are
			// not, but only a rest that is mistyped, or has no trace, gets that far.
			candidates := j.byHolder[s.values[from]<<3|s.values[from+1]>>2]
			if round == misnumberedRests {
				if candidates = j.open; from > 0 && !s.has(from, afterBreak|afterColon) {
					continue
				}
			}
			if end := j.try(&s, from, candidates, round, text.reread); end > from {
				for found = true; end > from; end-- {
					taken[end-1] = true
				}
			}
		}
		j.effort[round] = s.effort
	}
	j.spent += s.spent
	return found
}

// try completes each candidate whose rest begins at from, and returns where it ends.
func (j *joiner) try(s *symbols, from int, candidates []*openTrace, round int, reread bool) (end int) {
	mend := round != intactRests
	for _, t := range candidates {
		if end > 0 && j.spare == 0 || !s.spend(1) {
			break
		}
		n := t.trace.Share.TextLayout().RestValues()
		if from+n > len(s.values)+1 || mend && t.joined || !s.spend(n) {
			continue
		}
		var guesses *int
		if mend {
			if j.guesses[t] == nil {
				j.guesses[t] = new(fileGuesses)
			}
			guesses = j.guesses[t]
		}
		var whole format.Share
		h := restOf(t.trace.Share, t.start, &whole, guesses)
		r, ok := s.sized(h, from, n, len(s.values))
		if round == mistypedRests && len(s.lines) > 1 {
			r, ok = s.inRows(h, rows{from: from, limit: len(s.values), length: n, indent: s.indent(from)}, r)
		}
		if clear(r.values); ok {
			j.complete(t, whole, r, s.sourceAt(from), reread)
			if end > 0 {
				j.spare--
			}
			end = r.end
		}
	}
	return end
}

// complete turns a trace's entry into a whole share. A second, different rest for
// the same trace must not displace the first, and becomes an entry of its own. So does the
// same rest again, unless it is only a second reading of some text.
func (j *joiner) complete(t *openTrace, whole format.Share, r reading, source Source, reread bool) {
	if reread && t.joined && Digest(whole) == Digest(j.Items[t.entry].Share) {
		whole.Clear()
		return
	}
	c, rest := t.trace, Item{Source: source, File: j.file, Index: j.index, BorrowedTrace: true}
	rest.Share, rest.Mends, rest.Guessed = whole, slices.Concat(c.Mends, r.mends), c.Guessed || r.guessed
	c.Share, c.Mends, c.Guessed, c.Rest, c.Err, c.ClaimsRest = whole, rest.Mends, rest.Guessed, &rest, nil, false
	if !t.joined {
		j.Items[t.entry] = c
	} else if len(j.Items) < 32*MaxItems {
		j.Items = append(j.Items, rest)
	}
	t.joined, j.Made = true, append(j.Made, whole)
}
