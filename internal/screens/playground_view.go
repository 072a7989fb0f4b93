package screens

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/internal/term/termtext"
)

// An outcome is one way to recover, in words.
type outcome struct {
	name, sign, returned, verdict, blame, sent string
	tone                                       tone
}

func numbers(holders []int) string {
	var words []string
	for _, holder := range holders {
		words = append(words, strconv.Itoa(holder))
	}
	return strings.Join(words, ", ")
}

// worth returns an amount of bits for each symbol as a number of whole shares.
func (g *game) worth(bits int) string {
	shares := math.Round(100*float64(bits)/float64(8*g.Scheme.Parts)) / 100
	return fmt.Sprintf("%v %s", shares, pick(shares == 1, "share", "shares"))
}

func (g *game) outcomes() []outcome {
	t := g.trial
	judge := func(name string, a cheaters.Answer, bits int) outcome {
		o := outcome{name: name, sign: "✓", verdict: "right", tone: good, blame: "blames nobody", sent: g.worth(bits)}
		o.returned = strings.Map(func(r rune) rune { return pick(r > ' ' && r <= '~', r, '.') }, a.Secret)
		if a.Outcome == cheaters.Wrong {
			o.sign, o.verdict, o.tone = "✗", "WRONG, with no warning", bad
		} else if a.Outcome == cheaters.Refused {
			o.sign, o.verdict, o.tone, o.returned = "–", "refuses", doubtful, "(nothing)"
		}
		if len(a.Accused) > 0 {
			o.blame, o.tone = "ACCUSES honest "+numbers(a.Accused), bad
		} else if len(a.Named) > 0 {
			o.blame = "blames " + numbers(a.Named)
		}
		return o
	}
	return []outcome{
		judge("Plain Shamir", t.Plain, 8*g.Scheme.Parts*min(g.Scheme.Threshold, g.Scheme.Holders-len(g.with(absent)))),
		judge(pick(g.whole(), "Decoder alone", "Trace decoder"), t.Bare, t.Bits),
		judge("sss", t.Result, t.Bits),
	}
}

func (g *game) setting() string {
	s := g.Scheme
	return fmt.Sprintf("A secret is split %d-of-%d, and each holder sends %s.", s.Threshold, s.Holders,
		pick(g.whole(), "their whole share", fmt.Sprintf("a trace: 1 of %d parts", s.Parts)))
}

func (g *game) tactic() string { return fmt.Sprintf("They %s.", g.Strategy.Description()) }

// describe is the playground in sentences.
func (g *game) describe() []line {
	lines := []line{
		linef(normal, "%s", g.setting()), linef(normal, "There is %s manifest. The liars' strategy is %s. %s", pick(g.Manifest, "a", "no"), g.Strategy, g.tactic()),
		linef(normal, "Lying: %s. Absent: %s.", cmp.Or(numbers(g.with(lying)), "nobody"), cmp.Or(numbers(g.with(absent)), "nobody")),
	}
	if g.err != nil {
		return lines
	}
	for _, o := range g.outcomes() {
		lines = append(lines, linef(o.tone, "%s: %s; %s; was sent %s.", o.name, o.verdict, o.blame, o.sent))
	}
	return lines
}

// draw is the playground as a picture.
func (g *game) draw(width int) []string {
	rows := append(wrap(g.setting(), width), "")
	cell := max(3, min(9, width/g.Scheme.Holders))
	var seats, roles string
	for i, r := range g.roles[:g.Scheme.Holders] {
		word := pick(cell > 6, []string{"honest", "LYING", "absent"}, []string{"true", "LIES", "away"})[r]
		style, seat := styles[[]tone{good, bad, faint}[r]], fmt.Sprint(" ", i+1, " ")
		if i == g.selected {
			seat = accent.Render(fmt.Sprint("[", i+1, "]"))
		}
		seats += lipgloss.PlaceHorizontal(cell, lipgloss.Center, seat)
		roles += lipgloss.PlaceHorizontal(cell, lipgloss.Center, style.Render(word[:min(len(word), cell-1)]))
	}
	key := func(key, label string, value any) string {
		return accent.Render(key) + " " + colour(faint, label) + " " + fmt.Sprint(value)
	}
	s := g.Scheme
	rows = append(rows, seats, roles, "",
		strings.Join([]string{key("k K", "needed", s.Threshold), key("n N", "holders", s.Holders), key("p", "parts", s.Parts),
			key("w", "send", pick(g.whole(), "shares", "traces")), key("m", "manifest", pick(g.Manifest, "yes", "no"))}, "   "),
		key("s", "liars", g.Strategy))
	rows = append(append(rows, paint([]line{linef(faint, "%s", g.tactic())}, width)...), "")
	if g.err != nil {
		return rows
	}
	const shown = 12 // characters of a secret
	row := func(name, returned, verdict, sent string) string {
		return padded(name, 15) + padded(returned, shown+2) + padded(ansi.Truncate(verdict, max(1, width-41), "…"), width-40) + sent
	}
	rows = append(rows, colour(faint, row("The secret", g.trial.Secret[:shown], "", "was sent")))
	for _, o := range g.outcomes() {
		verdict := o.sign + " " + o.verdict
		if o.blame != "blames nobody" {
			verdict = o.sign + " " + strings.TrimSuffix(o.verdict, ", with no warning") + "; " + o.blame
		}
		rows = append(rows, row(colour(strong, o.name), o.returned[:min(len(o.returned), shown)], colour(o.tone, verdict), o.sent))
	}
	return rows
}

// lesson says why it came out so, and what to try.
func (g *game) lesson() string {
	if g.err != nil {
		return sentence(g.err.Error())
	}
	t, s := g.trial, g.Scheme
	present, liars := s.Holders-len(g.with(absent)), len(t.Liars)
	needed, unit := pick(g.whole(), s.Threshold, s.TracesNeeded()), pick(g.whole(), "share", "trace")
	radius := max(0, present-needed) / 2
	sound := t.Bare.Outcome == cheaters.Recovered && len(t.Bare.Accused) == 0
	switch {
	case present < needed:
		return fmt.Sprintf("It takes %d %ss, and only %d came. Bring holders back%s.", needed, unit, present, pick(g.whole(), "", ", or have them send whole shares"))
	case liars == 0:
		return "All are honest, so every way works. Now make a holder lie: " + pick(g.plain, "type their number.", "press Space.")
	case t.Result.Outcome != cheaters.Recovered:
		return fmt.Sprintf("It takes %d true %ss, and there are %d. So sss gives nothing, and never a wrong secret. %s", needed, unit, present-liars,
			pick(g.Manifest, "The manifest still names the liars.", "A manifest would name the liars even now."))
	case sound && !g.whole():
		return fmt.Sprintf("Traces form an error-correcting code: %d are needed, and every 2 more correct a liar. These %d correct %d, and are as large as %s. Without traces that takes %s. Add liars.",
			needed, present, radius, g.worth(t.Bits), g.worth(8*s.Parts*(s.Threshold+2*radius)))
	case sound:
		return fmt.Sprintf("%d shares are needed, and every 2 more correct a liar. Traces do that at a fraction of the size. Add liars.", needed)
	case g.Manifest:
		return fmt.Sprintf("The decoder alone is sure of only %s. The manifest judges each %s by itself, so any %d true ones do, with no search.", termtext.Count(radius, "liar"), unit, needed)
	}
	return fmt.Sprintf("The decoder alone is sure of only %s. sss searches for %d %ss that match the fingerprint, which no liar can fake. Add more liars.", termtext.Count(radius, "liar"), needed, unit)
}
