package deal_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/ruletext"
)

func schemeUnder(text string) format.Scheme {
	return format.SchemeOfRule(must(ruletext.Parse(text)).Rule, 2)
}

func TestImpossibleRulesAreNotDealt(t *testing.T) {
	valid := schemeUnder("2 of (a*2, b)")
	coins := coinsFrom(rand.NewChaCha8([32]byte{}))
	for name, scheme := range map[string]format.Scheme{
		"a cut rule":        {Holders: 2, Rule: valid.Rule[:3]},
		"a plain threshold": {Holders: 2, Rule: "\x82\x02\x01\x02"},
		"a threshold too":   {Threshold: 2, Holders: 2, Rule: valid.Rule},
		"other holders":     {Holders: 3, Rule: valid.Rule},
		"nine parts":        {Holders: 2, Parts: 9, Rule: valid.Rule},
	} {
		if _, err := deal.Split(scheme, format.Plain, []byte("secret"), coins); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("%s gave %v", name, err)
		}
	}

	longest := make([]byte, valid.MaxRuleBody())
	if _, err := must(deal.Split(valid, format.Plain, longest, coins))[0].Text(); err != nil {
		t.Errorf("the longest secret gave %v", err)
	}
	if _, err := deal.Split(valid, format.Plain, append(longest, 0), coins); !errors.Is(err, format.ErrTooLarge) {
		t.Errorf("one byte more gave %v", err)
	}
}

func TestAnOrCopiesAndEachOtherGateHasItsOwnCoins(t *testing.T) {
	scheme := schemeUnder("((a or b) and c) or (d and e)")
	shares := must(deal.Split(scheme, format.Plain, []byte("secret"), coinsFrom(rand.NewChaCha8([32]byte{}))))
	for i, s := range shares {
		for _, earlier := range shares[:i] {
			equal := slices.EqualFunc(partsOf(s), partsOf(earlier), bytes.Equal)
			if equal != (s.Holder == 2) {
				t.Errorf("holders %d and %d: equal is %t", earlier.Holder, s.Holder, equal)
			}
		}
	}
}
