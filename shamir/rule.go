package shamir

import (
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/ruletext"
	"github.com/sss/sss/internal/math/rule"
)

// ParseRule reads a rule that says who may open a secret, such as
//
//	(spouse and 1 of (kid1, kid2, kid3)) or (lawyer and 2 of (kid1, kid2, kid3))
//	4 of (spouse*3, kid1, kid2, kid3)
//
// It returns the scheme, and the names of the holders in the order in which they first appear.
// That is the order of their shares. Case does not matter in a name, which may have spaces or be in
// double quotes. Mixing "and" with "or" takes parentheses. A rule has at most 64 leaves, and
// spouse*3 is three of them.
//
// If the rule is just k of n different holders, the scheme has a Threshold and no Rule. The error
// matches [ErrInvalid], and points at its place in the text. A holder who can never matter is one.
func ParseRule(text string) (scheme Scheme, names []string, err error) {
	parsed, err := parseRuleToDeal(text)
	if err != nil {
		return Scheme{}, nil, err
	}
	return schemeOf(format.SchemeOfRule(parsed.Rule, 0)), parsed.Names, nil
}

// parseRuleToDeal reads a rule, and refuses one that nobody can have meant.
func parseRuleToDeal(text string) (*ruletext.Parsed, error) {
	parsed, err := ruletext.Parse(text)
	if err == nil {
		err = parsed.Vet()
	}
	if err != nil {
		return nil, invalidRule{err}
	}
	return parsed, nil
}

// An invalidRule matches ErrInvalid, and keeps the error that says where the fault is.
type invalidRule struct{ error }

func (e invalidRule) Unwrap() []error { return []error{ErrInvalid, e.error} }

// malformedRule stands for a text that is no rule. It fails every validation.
const malformedRule rule.Rule = "\x00"

// inner returns the scheme as the formats have it. A threshold or a number of holders that
// contradicts the rule is kept, so that validation refuses it.
func (s Scheme) inner() format.Scheme {
	given := format.Scheme{Threshold: s.Threshold, Holders: s.Holders, Parts: s.Parts}
	if s.Rule == "" {
		return given
	}
	parsed, err := ruletext.Parse(s.Rule)
	if err != nil {
		given.Rule = malformedRule
		return given
	}
	if s.Threshold != 0 || (s.Holders != 0 && s.Holders != len(parsed.Names)) {
		given.Rule = parsed.Rule
		return given
	}
	return format.SchemeOfRule(parsed.Rule, s.Parts)
}

// toDeal returns the inner scheme, if s is one that may be dealt.
func (s Scheme) toDeal() (format.Scheme, error) {
	if s.Rule != "" {
		if _, err := parseRuleToDeal(s.Rule); err != nil {
			return format.Scheme{}, err
		}
	}
	inner := s.inner()
	return inner, inner.Validate()
}

func schemeOf(s format.Scheme) Scheme {
	scheme := Scheme{Threshold: s.Threshold, Holders: s.Holders, Parts: s.Parts}
	if s.HasRule() {
		scheme.Rule = ruletext.Format(s.Rule, nil)
	}
	return scheme
}
