package study

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/sss/sss/cmd/sss/internal/chart"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tracerepair"
)

// MaxPlanSize is the longest secret that a Plan is made for: a pebibyte.
const MaxPlanSize int64 = 1 << 50

// A Plan compares traces with whole shares, for someone choosing a scheme.
type Plan struct {
	k, n   int
	size   int64
	blocks []planBlock
}

// A planBlock is the rows for one number of parts, from k holders present to n.
type planBlock struct {
	set  shamir.Set
	rows []planRow
}

type planRow struct {
	Present int    `json:"present"`
	Parts   int    `json:"parts"`
	Traces  *offer `json:"traces"` // nil if the holders are too few
	Shares  *offer `json:"shares"`
	// Rival is the cheapest way to survive as many liars as Traces with whole shares:
	// from as few holders as will do, and with the fewest parts.
	Rival *rival `json:"same_liars_by_shares"`
	Gain  bool   `json:"traces_gain"`
}

// An offer is what it brings, and costs, if all who are present send the same.
type offer struct {
	Liars    int     `json:"liars"`
	Decoded  int     `json:"liars_decoded"`
	Download float64 `json:"download"` // in shares
	Bytes    int64   `json:"bytes"`
}

type rival struct {
	Holders int   `json:"holders"`
	Bytes   int64 `json:"bytes"`
}

// NewPlan plans for a secret of size bytes. If s.Parts is zero, it covers them all.
func NewPlan(s shamir.Scheme, size int64) (*Plan, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if size < 1 || size > MaxPlanSize {
		return nil, fmt.Errorf("a secret cannot have %d bytes: use 1 to %d", size, MaxPlanSize)
	}
	p := &Plan{k: s.Threshold, n: s.Holders, size: size}
	var leanest planBlock // the salt grows with the parts, and with it a whole share
	for t := tracerepair.MinParts; t <= tracerepair.MaxParts; t++ {
		set, err := shape(shamir.Scheme{Threshold: p.k, Holders: p.n, Parts: t}, size)
		if err != nil {
			return nil, err
		}
		block := planBlock{set: set}
		for present := p.k; present <= p.n; present++ {
			block.rows = append(block.rows, planRow{Present: present, Parts: t, Traces: newOffer(set, present, false), Shares: newOffer(set, present, true)})
		}
		if t == tracerepair.MinParts {
			leanest = block
		}
		for i := range block.rows {
			block.rows[i].compare(leanest.rows)
		}
		if s.Parts == 0 || s.Parts == t {
			p.blocks = append(p.blocks, block)
		}
	}
	return p, nil
}

// shape returns the set that a secret of size bytes would have, without dealing one
// that long: past the shortest shares, each byte of a part carries t of the secret.
func shape(s shamir.Scheme, size int64) (shamir.Set, error) {
	_, shares, err := s.Sample(0, 1)
	if err != nil {
		return shamir.Set{}, err
	}
	set, t := shares[0].Set(), int64(s.Parts)
	_, fits := set.SecretSize()
	set.PartSize += (max(size-fits, 0) + t - 1) / t
	return set, nil
}

func newOffer(set shamir.Set, present int, whole bool) *offer {
	shares, parts := 0, present
	if whole {
		shares, parts = present, present*set.Parts
	}
	decoded, searched := set.Survives(present, shares)
	if decoded < 0 {
		return nil
	}
	return &offer{searched, decoded, float64(parts) / float64(set.Parts), int64(parts) * set.PartSize}
}

func (r *planRow) compare(leanest []planRow) {
	if r.Traces == nil {
		return
	}
	i := slices.IndexFunc(leanest, func(other planRow) bool { return other.Shares.Liars >= r.Traces.Liars })
	r.Gain = true
	if i >= 0 {
		r.Rival = &rival{leanest[i].Present, leanest[i].Shares.Bytes}
		r.Gain = r.Traces.Bytes < r.Rival.Bytes
	}
}

// Data returns every row, for JSON.
func (p *Plan) Data() any {
	var rows []planRow
	for _, b := range p.blocks {
		rows = append(rows, b.rows...)
	}
	return rows
}

// Text returns a table for each number of parts that is of any use.
func (p *Plan) Text() string {
	text := fmt.Sprintf("%d-of-%d, for a secret of %s\n", p.k, p.n, termtext.Size(p.size))
	var useless []int
	for i, b := range p.blocks {
		usable := b.set.TracesNeeded() <= p.n
		if !usable {
			useless = append(useless, b.set.Parts)
		}
		if usable || i == 0 {
			text += "\n" + b.text()
		}
	}
	if len(useless) > 0 {
		text += "\n" + chart.Wrap("", fmt.Sprintf("With --parts %s traces gain nothing: they take at least %d holders, and there are %d. Only whole shares can recover.",
			ranges(useless), p.k+useless[0]-1, p.n))
	}
	text += "\n" +
		chart.Wrap("liars      ", "How many of those present may lie, with the fingerprint known and the default --budget.") +
		chart.Wrap("no search  ", "How many are corrected at once. More take a search or a manifest.") +
		chart.Wrap("download   ", "What they send together, without headers.")
	if p.size > shamir.MaxTextSecret {
		text += "\n" + chart.Wrap("", "For a secret this long a search is slow, and may need a higher --budget: count on the column \"no search\".")
	}
	if p.k == p.n {
		text += "\nEvery share is needed: if one is lost or false, so is the secret.\n"
	}
	return text
}

func (b planBlock) text() string {
	k, n, K := b.set.Threshold, b.set.Holders, b.set.TracesNeeded()
	var rows [][]string
	for _, present := range chart.Sample(k, n, chart.Step(n-k, 16), K-1, K, K+1, K+2) {
		r := b.rows[present-k]
		rows = append(rows, slices.Concat([]string{strconv.Itoa(present)}, r.Traces.cells(), r.Shares.cells()))
	}
	return fmt.Sprintf("--parts %d: %d traces of %s recover, or %d shares of %s\n\n",
		b.set.Parts, K, termtext.Size(b.set.PartSize), k, termtext.Size(b.set.PartSize*int64(b.set.Parts))) +
		chart.Table([]chart.Column{
			{Title: "present", Group: "holders"},
			{Title: "  liars", Group: "  if all send traces"}, {Title: "no search"}, {Title: "download"},
			{Title: "  liars", Group: "  if all send whole shares"}, {Title: "no search"}, {Title: "download"},
		}, rows) + b.rows[n-k].comparison()
}

func (o *offer) cells() []string {
	if o == nil {
		return []string{"too few", "", ""}
	}
	return []string{strconv.Itoa(o.Liars), strconv.Itoa(o.Decoded), termtext.Size(o.Bytes)}
}

// comparison says in a paragraph whether the row's traces are worth asking for.
func (r planRow) comparison() string {
	if r.Rival == nil {
		return ""
	}
	task, verdict := "To recover", "Traces gain nothing."
	if r.Traces.Liars > 0 {
		task = "To survive " + termtext.Count(r.Traces.Liars, "liar")
	}
	if r.Gain {
		verdict = fmt.Sprintf("Traces save %.0f%%.", max(1, 100*float64(r.Rival.Bytes-r.Traces.Bytes)/float64(r.Rival.Bytes)))
	}
	shares := "whole shares"
	if r.Parts != tracerepair.MinParts {
		shares += " of 2 parts"
	}
	return "\n" + chart.Wrap("", fmt.Sprintf("%s takes %d traces (%s) or %d %s (%s). %s",
		task, r.Present, termtext.Size(r.Traces.Bytes), r.Rival.Holders, shares, termtext.Size(r.Rival.Bytes), verdict))
}
