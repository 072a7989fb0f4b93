package advice

import (
	"strconv"

	"github.com/sss/sss/internal/enc/ruletext"
	"github.com/sss/sss/internal/math/rule"
	"github.com/sss/sss/shamir"
)

// A Rule is who may open a set of format 3, with what its holders are to be called.
type Rule struct {
	*rule.Tree
	encoded rule.Rule
	names   []string // nil, or one for each holder
}

// RuleOf returns the rule of a scheme, or nil if it has a threshold. The names must be the dealer's or
// those of a trusted manifest. Unless each holder has one, the holders are called by their numbers.
func RuleOf(scheme shamir.Scheme, names []string) *Rule {
	if scheme.Rule == "" {
		return nil
	}
	parsed, err := ruletext.Parse(scheme.Rule)
	if err != nil {
		return nil
	}
	r := &Rule{Tree: parsed.Rule.Tree(), encoded: parsed.Rule}
	if len(names) == r.Holders() {
		r.names = names
	}
	return r
}

// String returns the rule as people write it. Escape it before it reaches a terminal or a page.
func (r *Rule) String() string { return ruletext.Format(r.encoded, r.names) }

// Name returns what a holder is called in a sentence.
func (r *Rule) Name(holder int) string {
	if holder < 1 || holder > len(r.names) || r.names[holder-1] == "" {
		return "holder " + strconv.Itoa(holder)
	}
	return r.names[holder-1]
}
