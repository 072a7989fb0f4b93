package shamir

import (
	"strings"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/rule"
	"github.com/sss/sss/internal/term/termtext"
)

// maxGroupsNeeded is how many groups of holders a Need lists for each route.
const maxGroupsNeeded = 20

// needUnderRule returns what would help a set of format 3. It works that out in at most so many
// steps for each route.
func needUnderRule(set format.Set, present *verify.Presence, steps int) *Need {
	tree := set.Rule.Tree()
	have := present.Holdings()
	everyone := rule.All(set.Holders)
	n := &Need{}
	if tree.Opens(have, set.Parts) {
		// Some are false, and nothing says which. Any further share may be the one that helps.
		for holder := range (everyone &^ have.Shares).Each {
			n.SharesFrom = append(n.SharesFrom, []int{holder})
		}
		n.Shares = min(1, len(n.SharesFrom))
		n.RestFrom = (have.Traces &^ have.Shares).Numbers()
		return n
	}

	shares, err := tree.Completions(have, set.Parts, everyone&^have.Shares, true, steps)
	if err != nil {
		return &Need{Shares: 1} // The rule is too tangled to say more.
	}
	n.Shares, n.SharesFrom = smallestGroups(shares)
	n.RestFrom = (have.Traces & shares.Members()).Numbers()
	if traces, err := tree.Completions(have, set.Parts, everyone&^have.Traces, false, steps); err == nil {
		n.Traces, n.TracesFrom = smallestGroups(traces)
	}
	return n
}

// smallestGroups lists the first groups, and returns the size of the smallest, or zero if there is none.
func smallestGroups(groups *rule.Groups) (size int, listed [][]int) {
	for _, group := range groups.Smallest(maxGroupsNeeded) {
		listed = append(listed, group.Numbers())
	}
	if len(listed) == 0 {
		return 0, nil
	}
	return len(listed[0]), listed
}

// describeGroups returns words such as "holder 2, or holders 3 and 4".
func describeGroups(groups [][]int) string {
	const most = 4
	var words []string
	for _, group := range groups[:min(len(groups), most)] {
		words = append(words, termtext.Holders(group))
	}
	if len(groups) > most {
		words = append(words, "others who complete the rule")
	}
	return strings.Join(words, ", or ")
}
