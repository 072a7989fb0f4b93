package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/cmd/sss/internal/chart"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// Story tells one trial, in which so many holders set out to cheat. It takes that
// trial of each of the Scenarios.
func (s *Setup) Story(trials []*cheaters.Trial, conspirators int, seed uint64) string {
	const indent = "%-16s"
	t := trials[0]
	text := chart.Wrap("", s.opening) + chart.Wrap("", s.whoLied(t, conspirators)) +
		fmt.Sprintf("\n"+indent+"%s\n", "the "+s.what, t.Secret)
	for _, w := range slices.Backward(s.ways) {
		t := trials[w.scenario]
		a := w.answer(t)
		returned, verdict := visible(a.Secret), "Right."
		switch a.Outcome {
		case cheaters.Wrong:
			verdict = "WRONG, with no warning."
		case cheaters.Refused:
			returned, verdict = "(nothing)", "Refused."
		}
		if a.GaveUp {
			verdict = "Gave up, which proves nothing: either too many lied, or it needs a higher --budget."
		}
		text += fmt.Sprintf("\n"+indent+"%s\n", w.name, returned) +
			chart.Wrap(fmt.Sprintf(indent, ""), strings.Join([]string{verdict, w.remark(t), s.blame(t, a)}, " "))
	}
	return text + "\n" + s.traffic(conspirators, t.Bits, t.ClassicalBits) + "\n" + repeatHint(seed)
}

func repeatHint(seed uint64) string { return fmt.Sprintf("To repeat this run, use --seed %d.\n", seed) }

// visible puts a dot for each byte that is no printable ASCII, as a hex dump does.
func visible(secret string) string {
	b := []byte(secret)
	for i, c := range b {
		if c <= ' ' || c > '~' {
			b[i] = '.'
		}
	}
	return string(b)
}

// name returns "holders 2 and 5", or the like.
func (s *Setup) name(numbers []int) string {
	if s.rule != nil {
		return s.namesUnderRule(numbers)
	}
	if len(numbers) == 1 {
		return fmt.Sprint(s.who, " ", numbers[0])
	}
	words := make([]string, len(numbers))
	for i, n := range numbers {
		words[i] = strconv.Itoa(n)
	}
	return s.who + "s " + termtext.List(words, 12)
}

func (s *Setup) whoLied(t *cheaters.Trial, conspirators int) string {
	if len(t.Liars) == 0 && s.dealer != "" {
		return "No holder lies."
	} else if len(t.Liars) == 0 {
		return "Nobody lies."
	}
	verb := "lie"
	if len(t.Liars) == 1 {
		verb = "lies"
	}
	text := fmt.Sprintf("%s %s, by the strategy %s: %s.", s.name(t.Liars), verb, s.strategy, s.tactic)
	if idle := conspirators - len(t.Liars); idle > 0 {
		text += fmt.Sprintf(" For %s the truth serves as well.", termtext.Count(idle, "more liar"))
	}
	if s.rule != nil {
		return text // It begins with a name, which stays as it was written.
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

func (s *Setup) blame(t *cheaters.Trial, a cheaters.Answer) string {
	switch missed := len(t.Liars) - len(a.Named); {
	case a.Unproved:
		return "It names nobody: another codeword with this symbol could be as near, so it cannot prove who lied."
	case len(a.Named) == 0 && (missed == 0 || a.Outcome != cheaters.Recovered):
		return ""
	case len(a.Named) == 0:
		return "It names nobody."
	case len(a.Accused) == len(a.Named):
		return fmt.Sprintf("It ACCUSES %s, who told the truth.", s.name(a.Accused))
	case len(a.Accused) > 0:
		return fmt.Sprintf("It names %s, and so ACCUSES %s, who told the truth.", s.name(a.Named), s.name(a.Accused))
	case missed > 0:
		return fmt.Sprintf("It names %s, and cannot judge %s.", s.name(a.Named), termtext.Count(missed, "other liar"))
	}
	return fmt.Sprintf("It names %s: all who lied, and nobody else.", s.name(a.Named))
}

func (s *Setup) explainRadius(subject string) func(*cheaters.Trial) string {
	return func(*cheaters.Trial) string {
		if s.Radius == 0 {
			return subject + " corrects no liar."
		}
		return fmt.Sprintf("%s corrects up to %s.", subject, termtext.Count(s.Radius, "liar"))
	}
}

// explainRecovery leaves out how many subsets were tried, which varies with the cores.
func explainRecovery(t *cheaters.Trial) string {
	switch r := t.Report; {
	case t.Result.Outcome == cheaters.Wrong:
		return "Everyone lied, and only the true fingerprint could have shown it."
	case r.Recovered && r.Search != nil:
		return "It took a search, and matches the fingerprint."
	case r.Recovered:
		return "It matches the fingerprint."
	case r.Fingerprint == shamir.Fingerprint{}:
		return "There are several sets, and it takes no vote: it asks for the true fingerprint."
	case r.Search != nil && r.Search.CutShort:
		return "The search ran out of budget before anything matched the fingerprint; a higher --budget may help."
	case len(t.Liars) == 0:
		return "Nothing matches the fingerprint, and it cannot tell who is at fault."
	}
	return "Too few told the truth for anything to match the fingerprint."
}

// traffic compares the download with the classical one.
func (s *Setup) traffic(liars, bits, classical int) string {
	if s.rule != nil {
		return s.trafficUnderRule(bits)
	}
	each := bits / s.Holders
	text := fmt.Sprintf("%d bits moved for each %d-bit symbol: %s of %s.", bits, s.symbolBits, termtext.Count(s.Holders, s.unit), termtext.Count(each, "bit"))
	if fewest, ok := s.fewest(liars); ok && fewest < s.Holders {
		text += fmt.Sprintf(" Any %d of them, %d bits, would have done.", fewest, fewest*each)
	}
	symbols := s.k + 2*liars
	text += fmt.Sprintf(" Against %s, classical decoding takes %d bits: %s", termtext.Count(liars, "liar"), classical, termtext.Count(symbols, "whole symbol"))
	if symbols > s.available {
		text += fmt.Sprintf(", from more %ss than there are", s.who)
	}
	return chart.Wrap("", text+".")
}
