package ruletext

import "github.com/sss/sss/internal/math/rule"

// Vet refuses a rule that is well formed, but that nobody can have meant: one in which every holder
// suffices alone, or in which some holder can never matter. It also refuses one that is too tangled
// for sss to say who can open it. Its error is an *Error.
func (p *Parsed) Vet() error {
	tree := p.Rule.Tree()
	everyone := rule.All(tree.Holders())
	if tree.Alone() == everyone {
		return p.ErrorAbout(1, "every holder could open it alone, so each share would be a plain copy of the "+
			"secret: ask for at least two together")
	}
	groups, err := tree.GroupsAmong(everyone, rule.DealingSteps)
	if err != nil {
		return p.ErrorAbout(1, "%v", err)
	}
	if idle := everyone &^ groups.Members(); idle != 0 {
		holder := idle.First()
		return p.ErrorAbout(holder, "%s can never matter, since any group that opens it with them opens it without "+
			"them too: leave them out, or change the rule", Quote(p.Names[holder-1]))
	}
	return nil
}
