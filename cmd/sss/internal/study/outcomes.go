package study

import (
	"cmp"
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/cmd/sss/internal/chart"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/tracerepair"
)

// Outcomes is the result of many trials.
type Outcomes struct {
	*Setup
	Seed uint64
	// Tallies has a list for each of the Scenarios, of one entry unless this is a Sweep.
	Tallies [][]cheaters.Tally
	Sweep   bool
}

var classes = []chart.Class{
	{Name: "recovered", Mark: '█', Colour: chart.Blue},
	{Name: "recovered, but accused the honest", Mark: '!', Colour: chart.Orange},
	{Name: "refused", Mark: '·', Colour: chart.Grey},
	{Name: "wrong", Mark: 'X', Colour: chart.Vermilion},
}

func byClass(c cheaters.Counts) []int {
	return []int{c.Recovered - c.Framed, c.Framed, c.Refused, c.Wrong}
}

func numbers(values ...int) []string {
	cells := make([]string, len(values))
	for i, v := range values {
		cells[i] = strconv.Itoa(v)
	}
	return cells
}

// counts returns those of a way, at the i-th number of cheaters.
func (o Outcomes) counts(w way, i int) cheaters.Counts { return w.counts(o.Tallies[w.scenario][i]) }

// note is what stands under the numbers, if anything.
func (o Outcomes) note() string {
	return strings.TrimSpace(cmp.Or(o.caveat, o.dealerCaught()) + " " + o.unsure())
}

// unsure says how often a random search gave up, or could not prove who lied.
func (o Outcomes) unsure() (text string) {
	var gaveUp, unproved int
	for _, t := range o.Tallies[0] {
		gaveUp, unproved = gaveUp+t.GaveUp, unproved+t.Unproved
	}
	if unproved > 0 {
		text = fmt.Sprintf("In %s the decoder could not prove who lied, and named nobody. ", termtext.Count(unproved, "trial"))
	}
	if gaveUp > 0 {
		text += fmt.Sprintf("In %s it gave up at its budget, which proves nothing.", termtext.Count(gaveUp, "refused trial"))
	}
	return strings.TrimSpace(text)
}

func (o Outcomes) subtitle() string {
	return fmt.Sprintf("Strategy %s, %s each, seed %d.", o.chosen(), termtext.Count(o.Tallies[0][0].Trials, "trial"), o.Seed)
}

// Text returns a table of one tally, or a chart of a sweep.
func (o Outcomes) Text() string {
	if o.Sweep {
		return o.sweepText()
	}
	t, caught := o.Tallies[0][0], o.dealerCaught()
	if caught != "" {
		caught += "\n\n"
	} else if o.unsure() != "" {
		caught = chart.Wrap("", o.unsure()) + "\n"
	}
	var rows [][]string
	for _, w := range o.ways {
		c := o.counts(w, 0)
		rows = append(rows, append([]string{w.name}, numbers(c.Recovered, c.Wrong, c.Refused, c.HonestAccused, c.Exposed)...))
	}
	return chart.Wrap("", o.opening) +
		chart.Wrap("", fmt.Sprintf("%s, each with %s, by the strategy %s: %s.", termtext.Count(t.Trials, "trial"), termtext.Count(t.Cheaters, "liar"), o.strategy, o.tactic)) + "\n" +
		chart.Table([]chart.Column{{Left: true}, {Title: "recovered"}, {Title: "wrong"}, {Title: "refused"}, {Title: "honest accused"}, {Title: "all liars named"}}, rows) + "\n" +
		caught + o.traffic(t.Cheaters, t.Bits, t.ClassicalBits) + "\n" + repeatHint(o.Seed)
}

// sweepText gives the real recovery a bar and its figures, and the next way a bar.
func (o Outcomes) sweepText() string {
	first, next := o.ways[0], o.ways[1]
	var rows [][]string
	for i, t := range o.Tallies[0] {
		c := o.counts(first, i)
		row := append([]string{strconv.Itoa(t.Cheaters), chart.Bar(classes, byClass(c), 20)}, numbers(c.Recovered, c.Refused, c.Wrong, c.HonestAccused)...)
		rows = append(rows, append(row, chart.Bar(classes, byClass(o.counts(next, i)), 13)))
	}
	text := chart.Wrap("", "Outcome against liars: "+o.title) + o.subtitle() + "\n\n" +
		chart.Table([]chart.Column{
			{Title: "liars"}, {Title: first.name, Left: true}, {Title: "recovered"}, {Title: "refused"}, {Title: "wrong"},
			{Title: "accused", Group: "honest"}, {Title: next.name, Left: true},
		}, rows) + "\n" + chart.Legend(classes)
	if o.note() != "" {
		text += chart.Wrap("", o.note())
	}
	return text
}

// SVG returns a picture with a panel for each way to recover.
func (o Outcomes) SVG() string {
	bars := chart.Bars{Title: o.title, Subtitle: "Outcome against liars. " + o.subtitle(), XLabel: "liars", YLabel: "trials", Note: o.note(), Classes: classes}
	for _, t := range o.Tallies[0] {
		bars.X = append(bars.X, t.Cheaters)
	}
	for _, w := range o.ways {
		panel := chart.Panel{Name: w.name}
		for _, t := range o.Tallies[w.scenario] {
			panel.Counts = append(panel.Counts, byClass(w.counts(t)))
		}
		bars.Panels = append(bars.Panels, panel)
	}
	return bars.SVG()
}

// CSV returns a row for each tally.
func (o Outcomes) CSV() string {
	rows := [][]string{{"cheaters", "trials", "recovered", "wrong", "refused", "honest_accused", "bits", "classical_bits",
		"decoder_alone_recovered", "decoder_alone_wrong", "decoder_alone_honest_accused", "plain_recovered", "plain_wrong"}}
	for _, t := range o.Tallies[0] {
		rows = append(rows, numbers(t.Cheaters, t.Trials, t.Recovered, t.Wrong, t.Refused, t.HonestAccused, t.Bits, t.ClassicalBits,
			t.Bare.Recovered, t.Bare.Wrong, t.Bare.HonestAccused, t.Plain.Recovered, t.Plain.Wrong))
	}
	if o.about["decoder"] == tracerepair.ISD {
		rows[0] = append(rows[0], "gave_up", "unproved")
		for i, t := range o.Tallies[0] {
			rows[i+1] = append(rows[i+1], numbers(t.GaveUp, t.Unproved)...)
		}
	}
	if o.withManifest() != nil {
		rows[0] = append(rows[0], "manifest_recovered", "manifest_wrong", "manifest_refused", "manifest_honest_accused", "manifest_dealer_caught")
	}
	for i, t := range o.withManifest() {
		rows[i+1] = append(rows[i+1], numbers(t.Recovered, t.Wrong, t.Refused, t.HonestAccused, t.DealerCaught)...)
	}
	return asCSV(rows)
}

// Data returns, for JSON, the tally with all it takes to repeat it, or for a sweep a
// list of those.
func (o Outcomes) Data() any {
	type withManifest struct {
		cheaters.Counts
		DealerCaught int `json:"dealer_caught"`
	}
	type record struct {
		cheaters.Tally
		Manifest *withManifest  `json:"manifest,omitempty"`
		Seed     uint64         `json:"seed"`
		Setup    map[string]any `json:"setup"`
	}
	about := maps.Clone(o.about)
	about["strategy"] = o.chosen()
	records := make([]record, len(o.Tallies[0]))
	for i, t := range o.Tallies[0] {
		records[i] = record{t, nil, o.Seed, about}
	}
	for i, t := range o.withManifest() {
		records[i].Manifest = &withManifest{t.Counts, t.DealerCaught}
	}
	if o.Sweep {
		return records
	}
	return records[0]
}
