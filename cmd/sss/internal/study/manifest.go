package study

import (
	"fmt"
	"slices"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/internal/term/termtext"
)

// DealerPrefix makes a dealer's name into that of a strategy.
const DealerPrefix = "dealer-"

// addManifest plays the sharing a second time, with a manifest, and puts that way first.
// Whoever has not noted the fingerprint has not confirmed a manifest either.
func (s *Setup) addManifest(sharing cheaters.Sharing) {
	sharing.Manifest = cheaters.Trusted
	if sharing.NoExpect {
		sharing.Manifest = cheaters.Carried
	}
	w := realWay("sss + manifest", func(t *cheaters.Trial) string { return explainManifest(sharing, t) })
	w.scenario = len(s.Scenarios)
	s.Scenarios, s.ways = append(s.Scenarios, sharing), slices.Insert(s.ways, 0, w)
	s.about["manifest"] = sharing.Manifest
	if s.opening += " The honest carry the dealer's manifest, and any liars a false one."; sharing.NoExpect {
		s.opening += " Neither is trusted."
	} else {
		s.opening += " Whoever recovers trusts the dealer's."
	}

	s.dealer = sharing.Dealer
	if s.dealer == "" {
		return
	}
	cheat := s.dealer.Description()
	accomplices := "hand in the true rests, which the manifest does not list"
	if s.rule != nil && s.dealer == cheaters.Framing {
		cheat = "deal shares that agree, with coins that are not derived from the secret"
		accomplices = "hand in the shares of the derived coins, which the manifest does not list"
	}
	s.opening += fmt.Sprintf(" The dealer cheats, by the strategy %s%s: %s.", DealerPrefix, s.dealer, cheat)
	if s.dealer == cheaters.Framing {
		s.strategy, s.tactic = DealerPrefix+cheaters.Builtin(s.dealer), accomplices
	}
}

// chosen returns the name by which the strategy was asked for.
func (s *Setup) chosen() string {
	if s.dealer != "" {
		return DealerPrefix + string(s.dealer)
	}
	return s.strategy.Name()
}

func explainManifest(sharing cheaters.Sharing, t *cheaters.Trial) string {
	switch r := t.Report; {
	case r.DealerFault != "":
		return "The manifest EXPOSES THE DEALER: " + r.DealerFault + "."
	case sharing.Dealer != "" && sharing.Manifest == cheaters.Carried:
		return explainRecovery(t) + " Only a trusted manifest can expose a dealer."
	case r.Recovered && r.Search == nil && t.Result.Outcome == cheaters.Recovered:
		return "It took no search, and matches the fingerprint."
	case !r.Recovered && sharing.Manifest == cheaters.Trusted:
		return "Too few sent what the manifest lists."
	}
	return explainRecovery(t)
}

// dealerCaught says how often the manifest exposed a cheating dealer, if there is one.
func (o Outcomes) dealerCaught() string {
	if o.dealer == "" {
		return ""
	}
	caught, trials := 0, 0
	for _, t := range o.withManifest() {
		caught, trials = caught+t.DealerCaught, trials+t.Trials
	}
	return fmt.Sprintf("The manifest exposed the dealer in %d of %s.", caught, termtext.Count(trials, "trial"))
}

// withManifest returns the tallies with a manifest, or nil.
func (o Outcomes) withManifest() []cheaters.Tally {
	if len(o.Tallies) < 2 {
		return nil
	}
	return o.Tallies[1]
}
