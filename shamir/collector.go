package shamir

import (
	"cmp"
	"context"
	"io"

	"github.com/sss/sss/internal/safefile"
)

// A Collector gathers contributions, and recovers from them as often as asked. The
// zero value is ready to use. It is not safe for concurrent use, but contributions
// may be in several Collectors at once; to drop one, start a new Collector.
type Collector struct {
	// Expect, unless zero, is the only fingerprint that counts. Without it all
	// readable contributions must carry the same one: a majority proves nothing,
	// since one liar can hand in any number of lines.
	Expect Fingerprint
	// ExpectSet, unless zero, takes the place of Expect, and pins the parameters
	// too. It is the [Share.Set] of a share that you trust.
	ExpectSet Set
	// Budget is how many subsets a recovery may try in all. Zero means about a
	// million, which covers 20 contributions, and fewer where the secret is long or
	// the threshold high. A negative Budget leaves everything to the decoder.
	Budget int64
	// Progress, if not nil, is told how long work is going.
	Progress func(Progress)

	added  []Contribution
	shares int    // how many of added are not other text
	pile   *pile  // nil when out of date
	joined Shares // made here, from a trace and a rest that came apart
}

// maxCollected leaves room, so that one full text cannot crowd out the others.
const maxCollected = 16 * MaxContributions

// Add takes contributions, from [Parse] or [Read] or made by hand, whatever their
// Err. It fails, and takes none of them, only if one has neither a Share nor an
// Err, or if there would be more than 16 times [MaxContributions].
func (c *Collector) Add(contributions ...Contribution) error {
	shares := c.shares
	for _, e := range contributions {
		if e.Share.IsZero() && e.Err == nil {
			return errorf(ErrInvalid, "%s: %v", e.Source, errZeroShare)
		}
		if e.isOther() {
			continue
		}
		if shares++; shares > maxCollected {
			return errTooMany("all the input together", maxCollected)
		}
	}
	c.added, c.shares, c.pile = append(c.added, contributions...), shares, nil
	return nil
}

// expected returns the set that counts, with no more of it than is known.
func (c *Collector) expected() Set { return cmp.Or(c.ExpectSet, Set{Fingerprint: c.Expect}) }

func (c *Collector) join() *pile {
	if c.pile == nil {
		p := join(c.added)
		c.pile, c.joined = &p, append(c.joined, p.made...)
	}
	return c.pile
}

// Contributions returns what was added, with each rest that came apart joined to
// its trace, and separately the input that held no share.
func (c *Collector) Contributions() ([]Contribution, []Skipped) {
	p := c.join()
	return append([]Contribution(nil), p.entries...), append([]Skipped(nil), p.skipped...)
}

// Clear empties c, and overwrites all that its contributions hold in memory.
func (c *Collector) Clear() {
	for _, e := range c.added {
		e.Clear()
	}
	c.joined.Clear()
	c.added, c.shares, c.pile, c.joined = nil, 0, nil, nil
}

// Status reports what can be said without decoding or reading a large share: which
// contributions are damaged, foreign or duplicates, and what is still needed.
func (c *Collector) Status() *Report {
	s, _ := newSurvey(context.Background(), c.join(), c.expected(), false) // fails only if cancelled
	return s.report(s.undisputed(), nil)
}

// Verify is [Collector.Recover] without the secret.
func (c *Collector) Verify(ctx context.Context) (*Report, error) {
	secret, report, err := c.Recover(ctx)
	secret.Clear()
	return report, err
}

// Recover seeks the secret that matches the fingerprint, and judges every
// contribution. It decodes the traces, then the whole shares, and then searches.
//
// The report is there even on an error, which matches [ErrTooFew],
// [ErrSeveralSets], [ErrNoMatch] or the context's error.
func (c *Collector) Recover(ctx context.Context) (*Secret, *Report, error) {
	return c.recover(ctx, nil)
}

// RecoverFile is [Collector.Recover] into a new file with mode 0600, and usually
// reads the shares only once. It writes under a hidden name in the same folder, and
// the file is synced and takes its name only once it matches the fingerprint. It
// never replaces a file: that error matches [io/fs.ErrExist].
func (c *Collector) RecoverFile(ctx context.Context, path string) (*Report, error) {
	f, err := safefile.Create(path)
	if err != nil {
		return c.Status(), err
	}
	defer f.Discard()
	secret, report, err := c.recover(ctx, f)
	if err != nil {
		return report, err
	}
	defer secret.Clear()
	if err := f.Truncate(secret.Size()); err != nil {
		return report, err
	}
	return report, safefile.Commit(f)
}

func (c *Collector) recover(ctx context.Context, draft io.WriterAt) (*Secret, *Report, error) {
	s, err := newSurvey(ctx, c.join(), c.expected(), true)
	if err != nil {
		return nil, c.Status(), err
	}
	r := recovery{s, searcher{budget: c.Budget, progress: c.Progress}, draft}
	g, p, err := r.find(ctx)
	if err == nil && p != nil {
		p, err = r.proveRests(ctx, g, p)
	}
	// A liar's two headers may enclose the honest. That matters if the liar would
	// win for want of a rival, or if the expected set is missing them.
	more := false
	if trusted := c.expected() != (Set{}); err == nil && (p != nil) != trusted {
		more, err = c.searchDamage(ctx, g.intactFiles())
	}
	if (err != nil || more) && p != nil {
		p.ledger.clear()
	}
	if more {
		return c.recover(ctx, draft)
	}
	if err != nil || p == nil {
		report := s.report(s.undisputed(), nil)
		if err == nil {
			err = r.explain(report)
		}
		return nil, report, err
	}
	report := s.report(g, p)
	if r.Tried > 0 || r.CutShort {
		report.Search = &r.Search
	}
	return &Secret{&proof{g, p, c.Progress}}, report, nil
}
