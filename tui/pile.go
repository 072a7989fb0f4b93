package tui

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sss/sss/shamir"
)

// A pile is the entries at one moment, for a job to work on.
type pile struct {
	entries []shamir.Contribution
	expect  shamir.Fingerprint
	set     shamir.Set
	status  view
	later   func(func())
}

func (c *collecting) pile() pile {
	p := pile{expect: cmp.Or(c.Expect, c.chosen), set: c.ExpectSet, status: c.status, later: c.later}
	for _, e := range c.entries {
		p.entries = append(p.entries, e.Contribution)
	}
	return p
}

// collector returns a new one, with the pile and more in it.
func (p pile) collector(more []shamir.Contribution) (*shamir.Collector, error) {
	collector := &shamir.Collector{Expect: p.expect, ExpectSet: p.set}
	p.later(collector.Clear)
	return collector, collector.Add(slices.Concat(p.entries, more)...)
}

// A view is a collector's status, with the contribution that each finding is about.
type view struct {
	*shamir.Report
	joined []shamir.Contribution
}

func viewOf(c *shamir.Collector) view {
	joined, _ := c.Contributions()
	return view{c.Status(), joined}
}

// A reading is what some input would add to a pile.
type reading struct {
	found   []shamir.Contribution
	news    []news
	skipped []shamir.Skipped
	err     error

	mended, keepable bool // of a draft
}

// A piece of news is a finding that a reading adds, or changes by bringing its rest.
type news struct {
	shamir.Finding
	share  shamir.Share
	isRest bool
}

// weigh asks a collector what difference found makes.
func (p pile) weigh(found []shamir.Contribution, err error) reading {
	if err != nil {
		return reading{err: err}
	}
	collector, err := p.collector(found)
	if err != nil {
		for _, c := range found {
			p.later(c.Clear)
		}
		return reading{err: err}
	}
	type identity struct {
		source string
		kind   shamir.Kind
		sound  bool
	}
	identify := func(v view, i int) identity {
		return identity{v.joined[i].Source, v.Contributions[i].Kind, v.joined[i].Err == nil}
	}
	known, oldMends, fresh := map[identity]int{}, map[string]int{}, map[string]bool{}
	for i, c := range p.status.joined {
		known[identify(p.status, i)]++
		oldMends[c.Source] = len(c.Mends)
	}
	for _, c := range found {
		fresh[c.Source] = true
	}
	r, after := reading{found: found}, viewOf(collector)
	for i, f := range after.Contributions {
		if id := identify(after, i); known[id] > 0 {
			known[id]--
			continue
		}
		n := news{f, after.joined[i].Share, !fresh[f.Source]}
		if n.isRest {
			n.Mends = n.Mends[min(oldMends[f.Source], len(n.Mends)):]
		}
		r.news = append(r.news, n)
	}
	for _, s := range after.Skipped {
		if fresh[s.Source] {
			r.skipped = append(r.skipped, s)
		}
	}
	return r
}

// readable counts the shares, traces and rests that were made out.
func (r reading) readable() (n int) {
	for _, item := range r.news {
		if !item.share.IsZero() {
			n++
		}
	}
	return n
}

// what returns words such as "holder 2's trace".
func (n news) what() string {
	switch {
	case n.share.IsZero():
		return "unreadable"
	case n.isRest:
		return fmt.Sprintf("holder %d's rest", n.Holder)
	}
	return fmt.Sprintf("holder %d's %s", n.Holder, pick(n.share.Kind() == shamir.KindShare, "whole share", "trace"))
}
