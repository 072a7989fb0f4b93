package screens

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// whoQuestions ask for the holders, and for how many it takes.
func (p *planning) whoQuestions() []question {
	return []question{
		{step: stepWho, screen: p.holdersScreen, applies: func() bool { return len(p.Names) == 0 }},
		{step: stepHowMany, screen: p.thresholdScreen, applies: func() bool { return true }},
	}
}

// parseHolders returns how many there are, and their names if they have any.
func (p *planning) parseHolders() (n int, names []string, err error) {
	if len(p.Names) > 0 {
		return len(p.Names), p.Names, nil
	} else if n, err = strconv.Atoi(p.holders.value()); err != nil && p.Offer != nil {
		for name := range strings.SplitSeq(strings.TrimRight(p.holders.value(), ", "), ",") {
			names = append(names, strings.TrimSpace(name))
		}
		if n = len(names); n < 2 || slices.Contains(names, "") {
			return n, names, errors.New("name at least two holders, with one comma between each two")
		}
	}
	if n < 2 || n > shamir.MaxHolders {
		return n, names, fmt.Errorf("the holders are a number from 2 to %d", shamir.MaxHolders)
	}
	return n, names, nil
}

// scheme parses the holders and the threshold as they now stand.
func (p *planning) scheme() (s shamir.Scheme, names []string, err error) {
	s.Parts = cmp.Or(p.Parts, shamir.DefaultParts)
	if s.Holders, names, err = p.parseHolders(); err != nil {
		return s, names, err
	}
	p.threshold.fallback = strconv.Itoa(s.Holders/2 + 1)
	if s.Threshold, err = strconv.Atoi(p.threshold.value()); err != nil || s.Threshold < 2 || s.Threshold > s.Holders {
		return s, names, fmt.Errorf("it takes a number of holders from 2 to %d", s.Holders)
	}
	return s, names, nil
}

// stepper returns what the arrow keys do to a number of at most most.
func stepper(f *field, most int) func(int) {
	return func(by int) {
		if n, err := strconv.Atoi(f.value()); err == nil {
			f.set(strconv.Itoa(max(2, min(n+by, most))))
		}
	}
}

func (p *planning) holdersScreen() screen {
	n, names, err := p.parseHolders()
	sc := screen{
		name: "holders", heading: "Who will hold a share?", field: p.holders, about: []string{advice.AboutShares, "A holder can be a person or a place. Names go on the cards and files, and are not secret."},
		next: pick(p.Offer != nil, "Type their names, with commas between, or just how many they are.", "Say how many people or places will each hold a share."),
		body: p.lead,
		enter: action{help: "go on", do: func() {
			if _, _, err := p.parseHolders(); err != nil {
				p.note(bad, "%s", sentence(err.Error()))
			} else {
				p.onward()
			}
		}},
	}
	if names == nil {
		sc.adjust = stepper(p.holders, shamir.MaxHolders)
	}
	if sc.hint = pick(p.Offer != nil, "For example: Ada, Bob, the bank", ""); err == nil && names != nil && !p.holders.misplaced() {
		sc.hint = termtext.Count(n, "holder") + "."
	}
	return sc
}

func (p *planning) thresholdScreen() screen {
	s, _, err := p.scheme()
	sc := screen{
		name: "threshold", heading: "How many must meet?", field: p.threshold, adjust: stepper(p.threshold, s.Holders),
		next:  fmt.Sprintf("Say how many of the %d holders it should take to recover the secret.", s.Holders),
		about: []string{"With fewer, a few holders can act behind your back. With more, a few lost shares lose the secret.", advice.AboutLiars},
		enter: action{help: "go on", do: func() {
			if _, _, err := p.scheme(); err != nil {
				p.threshold.reset()
				p.note(bad, "%s", sentence(err.Error()))
			} else {
				p.onward()
			}
		}},
	}
	if err != nil {
		sc.body = []line{linef(doubtful, "%s", sentence(err.Error())), {}, {}} // so that the field stays where it is
	} else {
		sc.body = p.describeScheme(s)
	}
	return sc
}

// describeScheme says how many lost shares and liars a scheme survives.
func (p *planning) describeScheme(s shamir.Scheme) []line {
	k, n, set := s.Threshold, s.Holders, shamir.Set{Scheme: s}
	if p.binary() {
		set.PartSize = 1 << 50 // the size is unknown, so assume the worst
	}
	_, liars := set.Survives(n, n)
	return []line{
		linef(normal, "Any %d of the %d shares recover the secret; fewer reveal only its length.", k, n),
		pick(k == n, linef(doubtful, "If one share is lost, so is the secret."), linef(normal, "The secret survives %s.", termtext.Count(n-k, "lost share"))),
		linef(normal, "If all %d holders come, their shares %s.", n, termtext.Survival(liars)),
	}
}
