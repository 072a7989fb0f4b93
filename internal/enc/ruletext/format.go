package ruletext

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sss/sss/internal/math/rule"
)

// Format writes a rule so that [Parse] reads it back. Unless there is a name for each holder, it
// calls them #1, #2 and so on.
func Format(r rule.Rule, names []string) string {
	written := make([]string, r.Holders())
	for i := range written {
		written[i] = fmt.Sprint("#", i+1)
		if len(names) == len(written) {
			written[i] = Quote(names[i])
		}
	}
	text, _ := format(r.Tree().Root, written)
	return text
}

// format also reports whether the text needs parentheses beside "and" or "or".
func format(n *rule.Node, names []string) (text string, isChain bool) {
	if n.IsLeaf() {
		return names[n.Holder-1], false
	}
	runs := Runs(n)
	isChain = (n.K == 1 || n.K == len(n.Children)) && len(runs) == len(n.Children)
	var items []string
	for _, run := range runs {
		item, childIsChain := format(run.Node, names)
		if childIsChain && isChain {
			item = "(" + item + ")"
		}
		if run.Weight > 1 {
			item += fmt.Sprint("*", run.Weight)
		}
		items = append(items, item)
	}
	switch {
	case !isChain:
		return fmt.Sprintf("%d of (%s)", n.K, strings.Join(items, ", ")), false
	case n.K == 1:
		return strings.Join(items, " or "), true
	}
	return strings.Join(items, " and "), true
}

// A Run is a child of a gate, with any leaves of the same holder that follow it.
type Run struct {
	*rule.Node
	Weight int
}

// Runs returns a gate's children as they are written.
func Runs(gate *rule.Node) (runs []Run) {
	for _, child := range gate.Children {
		if last := len(runs) - 1; last >= 0 && child.IsLeaf() && child.Holder == runs[last].Holder {
			runs[last].Weight++
		} else {
			runs = append(runs, Run{child, 1})
		}
	}
	return runs
}

// Quote returns a name as it must stand in a rule.
func Quote(name string) string {
	tokens, err := scan(name)
	needsQuotes := func(t token) bool { return t.quoted || t.is("of") || !t.isName() && !t.isEnd() }
	if err != nil || len(tokens) == 1 || slices.ContainsFunc(tokens, needsQuotes) {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}
