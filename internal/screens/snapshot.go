package screens

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sss/sss/shamir"
)

// A snapshot is a copy of the list of entries, for a background job to work on.
type snapshot struct {
	entries  []shamir.Contribution
	expect   shamir.Fingerprint
	set      shamir.Set
	manifest *shamir.Manifest
	status   collectorStatus
	onClose  func(func())
}

func (c *collecting) snapshot() snapshot {
	p := snapshot{expect: cmp.Or(c.Expect, c.chosen), set: c.ExpectSet, manifest: c.trusted, status: c.status, onClose: c.onClose}
	for _, e := range c.entries {
		p.entries = append(p.entries, e.Contribution)
	}
	return p
}

// collector returns a new Collector that holds the entries and more.
func (p snapshot) collector(more []shamir.Contribution) (*shamir.Collector, error) {
	collector := &shamir.Collector{Expect: p.expect, ExpectSet: p.set, ExpectManifest: p.manifest}
	p.onClose(collector.Clear)
	return collector, collector.Add(slices.Concat(p.entries, more)...)
}

// A collectorStatus is a collector's report, with the contribution that each finding is about.
type collectorStatus struct {
	*shamir.Report
	joined []shamir.Contribution
}

func statusOf(c *shamir.Collector) collectorStatus {
	joined, _ := c.Contributions()
	return collectorStatus{c.Status(), joined}
}

// A reading is the result of reading some input, before it is added to the entries.
type reading struct {
	found   []shamir.Contribution
	changes []change
	skipped []shamir.Skipped
	locked  string // a locked file that was among the input
	err     error

	mended, keepable bool // of a draft: it has a typo to confirm; it may be added as it is
	partial          bool // it is being typed row by row
}

// A change is a new finding, or that of an earlier trace whose rest has now come.
type change struct {
	shamir.Finding
	share  shamir.Share
	isRest bool
}

// preview returns what adding found to the entries would change. It passes err on.
func (p snapshot) preview(found []shamir.Contribution, err error) reading {
	if err != nil {
		return reading{err: err}
	}
	collector, err := p.collector(found)
	if err != nil {
		for _, c := range found {
			p.onClose(c.Clear)
		}
		return reading{err: err}
	}
	type identity struct {
		source string
		kind   shamir.Kind
		sound  bool
	}
	identify := func(v collectorStatus, i int) identity {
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
	r, after := reading{found: found}, statusOf(collector)
	for i, f := range after.Contributions {
		if id := identify(after, i); known[id] > 0 {
			known[id]--
			continue
		}
		n := change{f, after.joined[i].Share, !fresh[f.Source]}
		if n.isRest {
			n.Mends = n.Mends[min(oldMends[f.Source], len(n.Mends)):]
		}
		r.changes = append(r.changes, n)
	}
	for _, s := range after.Skipped {
		if fresh[s.Source] {
			r.skipped = append(r.skipped, s)
		}
	}
	return r
}

// readable counts the shares, traces and rests that could be decoded.
func (r reading) readable() (n int) {
	for _, item := range r.changes {
		if !item.share.IsZero() {
			n++
		}
	}
	return n
}

// what returns words such as "holder 2's trace".
func (n change) what() string {
	switch {
	case n.share.IsZero():
		return "unreadable"
	case n.isRest:
		return fmt.Sprintf("holder %d's rest", n.Holder)
	}
	what := fmt.Sprintf("holder %d's %s", n.Holder, pick(n.share.Kind() == shamir.KindShare, "share", "trace"))
	return what + pick(n.Name == "", "", ", listed for "+n.Name)
}

// hasManifest reports whether the reading has one that came by itself.
func (r reading) hasManifest() bool {
	return slices.ContainsFunc(r.found, func(c shamir.Contribution) bool { return c.Manifest != nil && c.Share.IsZero() })
}

func (r reading) ofAnotherTool() bool {
	return len(r.skipped) > 0 && strings.HasPrefix(r.skipped[0].Reason, "not a share of sss")
}
