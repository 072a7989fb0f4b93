package study

import (
	"fmt"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/cmd/sss/internal/chart"
	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// ruleTactics says what the liars do under a rule, where that differs from a threshold.
var ruleTactics = map[cheaters.Builtin]string{
	cheaters.Shift: "under each gate, agree on a sharing of another value",
	cheaters.Frame: "make errors that cancel, so that their gate keeps its value",
}

// RuleSetup is [SharingSetup] for a sharing under a rule.
func RuleSetup(sharing cheaters.Sharing, rule *advice.Rule, strategy cheaters.Builtin, manifest bool) *Setup {
	sharing.Strategy = strategy
	s := &Setup{
		Scenarios:  []cheaters.Scenario{sharing},
		Holders:    rule.Holders(),
		rule:       rule,
		strategy:   strategy,
		tactic:     strategy.Description(),
		who:        "holder",
		what:       "secret",
		unit:       "trace",
		symbolBits: 8 * sharing.Scheme.Parts,
	}
	if tactic, differs := ruleTactics[strategy]; differs {
		s.tactic = tactic
	}
	send := shamir.FromTraces
	if sharing.Whole {
		send = shamir.FromShares
		s.unit = "whole share"
	}
	s.about = map[string]any{
		"rule":    rule.String(),
		"holders": s.Holders,
		"parts":   sharing.Scheme.Parts,
		"send":    send,
		"expect":  !sharing.NoExpect,
	}
	text := termtext.Escape(rule.String())
	s.title = fmt.Sprintf("%s; %d parts, %ss", text, sharing.Scheme.Parts, s.unit)
	s.opening = fmt.Sprintf("A secret is split under the rule %s, and every holder is asked for a %s.", text, s.unit)
	if sharing.NoExpect {
		s.title += ", fingerprint unknown"
		s.opening += " Nobody wrote down the fingerprint."
	}
	s.ways = []way{
		realWay("sss", explainRecovery),
		bareWay("decoder alone", func(*cheaters.Trial) string {
			return `With no fingerprint and no search it corrects what each gate can, and takes the first answer at an "or".`
		}),
		plainWay("plain Shamir", func(t *cheaters.Trial) string {
			if t.Plain.Outcome == cheaters.Refused {
				return "The shares that claim this rule do not satisfy it."
			}
			return fmt.Sprintf("It trusts the first whole shares to arrive that satisfy the rule, from %s.", s.name(t.Trusted))
		}),
	}
	if manifest {
		s.addManifest(sharing)
	}
	return s
}

// ChooseCheaters makes the cheaters of a sharing come from the given holders only.
func (s *Setup) ChooseCheaters(holders []int) {
	for i, scenario := range s.Scenarios {
		s.Scenarios[i] = scenario.(cheaters.Sharing).Among(holders...)
	}
	s.about["cheaters_among"] = holders
	s.opening += fmt.Sprintf(" Only %s may lie.", s.name(holders))
}

// namesUnderRule returns "spouse and kid2", or the like.
func (s *Setup) namesUnderRule(numbers []int) string {
	var names []string
	for _, number := range numbers {
		names = append(names, termtext.Escape(s.rule.Name(number)))
	}
	return termtext.List(names, 12)
}

// trafficUnderRule gives the download. No classical decoding is there to compare it with.
func (s *Setup) trafficUnderRule(bits int) string {
	leaves := 0
	for _, ofHolder := range s.rule.Leaves {
		leaves += len(ofHolder)
	}
	return chart.Wrap("", fmt.Sprintf("%d bits moved for each %d-bit symbol: %s, with %d bits for each of %d leaves.",
		bits, s.symbolBits, termtext.Count(s.Holders, s.unit), bits/leaves, leaves))
}
