package advice

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/sss/sss/internal/math/rule"
	"github.com/sss/sss/internal/term/termtext"
)

// This file says who would complete a rule. Holders who can stand in for each other form a pool, so
// that many groups become one phrase, such as "lawyer plus one more of kid2 and kid3".

const (
	mostWays      = 4   // that one sentence offers
	groupsSampled = 256 // in search of those ways
	mostNamed     = 6   // holders in one list, past which numbers stand for them
)

// A pool is the holders who have the same places in a rule, and can still add the same to it.
type pool struct {
	holders rule.Set
	begun   bool // somebody else with those places is in already
}

// completions returns the ways in which further holders would complete the rule, with whole shares
// or else with traces. The smallest come first. There are none if that route cannot complete it.
func (r *Rule) completions(have rule.Holdings, parts int, whole bool) (ways []string) {
	const others = "other holders who complete the rule"
	given := have.Traces
	if whole {
		given = have.Shares
	}
	groups, err := r.Completions(have, parts, rule.All(r.Holders())&^given, whole, rule.DealingSteps)
	if err != nil && whole {
		return []string{others}
	}
	if err != nil {
		return nil
	}

	pools := r.pools(groups.Members(), given, have.Traces, parts)
	var seen [][]int
	var covered uint64
	for _, group := range groups.Smallest(groupsSampled) {
		counts := make([]int, len(pools))
		for i, p := range pools {
			counts[i] = (group & p.holders).Len()
		}
		if len(seen) == mostWays || slices.ContainsFunc(seen, func(s []int) bool { return slices.Equal(s, counts) }) {
			continue
		}
		seen = append(seen, counts)
		covered += groupsDrawn(pools, counts)
		ways = append(ways, r.wordWay(pools, counts))
	}
	if covered < groups.Count() {
		ways = append(ways, others)
	}
	return ways
}

// pools sorts the holders who could help. Those who are given are in already.
func (r *Rule) pools(helpers, given, traces rule.Set, parts int) (pools []pool) {
	places, tracesCount := r.places(parts)
	type likeness struct {
		places   string
		hasTrace bool
	}
	index := map[likeness]int{}
	for holder := range helpers.Each {
		like := likeness{places[holder], (traces & tracesCount).Has(holder)}
		if _, known := index[like]; !known {
			index[like] = len(pools)
			begun := slices.ContainsFunc(given.Numbers(), func(other int) bool { return places[other] == like.places })
			pools = append(pools, pool{begun: begun})
		}
		p := &pools[index[like]]
		p.holders = p.holders.With(holder)
	}
	return pools
}

// places lists the gates of each holder's leaves. It also returns the holders who are under a gate
// that has enough children to be opened by traces.
func (r *Rule) places(parts int) (places []string, tracesCount rule.Set) {
	places = make([]string, r.Holders()+1)
	var walk func(gate *rule.Node, takesTraces bool)
	walk = func(gate *rule.Node, takesTraces bool) {
		takesTraces = takesTraces || tracesNeededAt(gate, parts) > 0
		for _, child := range gate.Children {
			if !child.IsLeaf() {
				continue
			}
			places[child.Holder] += fmt.Sprint(gate.Gate, " ")
			if takesTraces {
				tracesCount = tracesCount.With(child.Holder)
			}
		}
		for _, child := range gate.Children {
			if !child.IsLeaf() {
				walk(child, takesTraces)
			}
		}
	}
	walk(r.Root, false)
	return places, tracesCount
}

// tracesNeededAt returns how many of its children's traces give a gate's value, or zero if none do.
func tracesNeededAt(gate *rule.Node, parts int) int {
	needed := gate.K + parts - 1
	if gate.K == 1 || needed > len(gate.Children) {
		return 0
	}
	return needed
}

// groupsDrawn counts the groups that have so many holders from each pool.
func groupsDrawn(pools []pool, counts []int) uint64 {
	product := uint64(1)
	for i, p := range pools {
		product *= new(big.Int).Binomial(int64(p.holders.Len()), int64(counts[i])).Uint64()
	}
	return product
}

// wordWay returns words such as "lawyer plus one more of kid2 and kid3".
func (r *Rule) wordWay(pools []pool, counts []int) string {
	var everyOne rule.Set
	var terms []string
	for i, p := range pools {
		switch counts[i] {
		case 0:
		case p.holders.Len():
			everyOne |= p.holders
		default:
			count := numberWord(counts[i])
			if p.begun {
				count += " more"
			}
			terms = append(terms, count+" of "+r.listHolders(p.holders))
		}
	}
	if everyOne != 0 {
		terms = slices.Insert(terms, 0, r.listHolders(everyOne))
	}
	return strings.Join(terms, " plus ")
}

// numberWord spells a small count, so that it cannot be taken for a holder's number.
func numberWord(n int) string {
	words := strings.Fields("none one two three four five six seven eight nine ten")
	if n < len(words) {
		return words[n]
	}
	return fmt.Sprint(n)
}

// listHolders names a few holders, and gives the numbers of many.
func (r *Rule) listHolders(holders rule.Set) string {
	if holders.Len() == 1 {
		return r.Name(holders.First())
	}
	if r.names == nil || holders.Len() > mostNamed {
		return "holders " + termtext.List(numberRuns(holders), rule.MaxLeaves)
	}
	var names []string
	for holder := range holders.Each {
		names = append(names, r.Name(holder))
	}
	return termtext.List(names, mostNamed)
}

// numberRuns returns the numbers, with each run of four or more as one item, such as "5 to 9".
func numberRuns(numbers rule.Set) (items []string) {
	const shortestRun = 4
	for rest := numbers.Numbers(); len(rest) > 0; {
		length := 1
		for length < len(rest) && rest[length] == rest[0]+length {
			length++
		}
		if length < shortestRun {
			items = append(items, fmt.Sprint(rest[0]))
			rest = rest[1:]
			continue
		}
		items = append(items, fmt.Sprintf("%d to %d", rest[0], rest[length-1]))
		rest = rest[length:]
	}
	return items
}

// sharesToComplete returns words such as "the whole share of spouse, or of lawyer and kid2".
func (r *Rule) sharesToComplete(have rule.Holdings, parts int) string {
	return "the whole share of " + strings.Join(r.completions(have, parts, true), ", or of ")
}
