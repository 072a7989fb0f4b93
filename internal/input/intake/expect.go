package intake

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/sss/sss/internal/enc/textenc"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/shamir"
)

// A SeveralSetsError is about a file that was to be trusted.
type SeveralSetsError struct {
	Path string
	Sets []shamir.SetSources
}

func (e SeveralSetsError) Error() string {
	return e.Path + " holds shares of several sets; keep only the one that you trust, or give its fingerprint:"
}

// ErrNoSuchFile does not quote the argument, which may be a share.
var ErrNoSuchFile = errors.New("neither a fingerprint nor a file")

// Expect sets what c expects, from a fingerprint or the name of a trusted file. That has
// a fingerprint, a manifest, or a share, which pins the parameters too. A manifest that comes with
// a share stays a hint: that the share passes it does not make it true.
func (in *Intake) Expect(ctx context.Context, c *shamir.Collector, what string) (err error) {
	if c.Expect, err = shamir.ParseFingerprint(what); err == nil {
		return nil
	} else if _, err := os.Stat(what); err != nil {
		return ErrNoSuchFile
	}
	var trusted shamir.Collector
	defer trusted.Clear()
	found, err := in.Path(ctx, what)
	if err == nil {
		err = trusted.Add(found...)
	}
	switch report := trusted.Status(); {
	case err != nil:
		return err
	case len(report.Sets) == 1:
		c.Expect, c.ExpectSet = report.Fingerprint, report.Set
		for _, f := range found {
			if f.Manifest == nil {
				continue
			} else if f.Manifest.Set() != report.Set {
				return fmt.Errorf("%s holds a manifest of one set and a share of another, at %s: someone may have tampered with it", what, report.Sets[0].Sources[0])
			} else if err := c.Add(shamir.Contribution{Source: what, Manifest: f.Manifest, Err: find.ErrManifest}); err != nil {
				return err
			}
		}
		return nil
	case len(report.Sets) > 1:
		return SeveralSetsError{what, report.Sets}
	case len(report.Contributions) > 0:
		return fmt.Errorf("%s: %s", report.Contributions[0].Source, report.Contributions[0].Detail)
	}
	if c.ExpectManifest, err = OneManifest(what, found); c.ExpectManifest != nil || err != nil {
		c.ExpectSet = c.ExpectManifest.Set()
		return err
	}
	text, _ := infile.ReadSmall(ctx, what)
	if c.Expect, err = shamir.ParseFingerprint(string(textenc.ToUTF8(text))); err != nil {
		return fmt.Errorf("%s holds neither a share nor just a fingerprint, nor a manifest", what)
	}
	return nil
}

// OneManifest returns the manifest in what was read from a file, or nil if there is no sign of one.
func OneManifest(name string, found []shamir.Contribution) (m *shamir.Manifest, err error) {
	for _, c := range found {
		switch {
		case c.Manifest != nil && m != nil && c.Manifest.Code() != m.Code():
			return nil, fmt.Errorf("%s holds several manifests: keep only the one that you trust", name)
		case labelled(c.Manifest) && labelled(m) && (c.Manifest.Title != m.Title || !slices.Equal(c.Manifest.Names, m.Names)):
			return nil, fmt.Errorf("%s holds copies of one manifest with different names or titles, which its code does not cover: give only a copy that you kept yourself", name)
		case c.Manifest != nil && !labelled(m):
			m = c.Manifest
		case c.Manifest == nil && c.Share.IsZero() && (errors.Is(c.Err, shamir.ErrDamaged) || errors.Is(c.Err, shamir.ErrNewer)):
			err = fmt.Errorf("%s: %w", c.Source, c.Err)
		}
	}
	if m != nil {
		err = nil
	}
	return m, err
}

// labelled tells a manifest's own file from the copy that a share's file carries.
func labelled(m *shamir.Manifest) bool {
	return m != nil && (m.Title != "" || m.Date != "" || m.Names != nil)
}

// Expects reports whether what a collector expects, if anything, admits the set.
func Expects(c *shamir.Collector, set shamir.Set) bool {
	return (c.Expect == shamir.Fingerprint{} || c.Expect == set.Fingerprint) && (c.ExpectSet == shamir.Set{} || c.ExpectSet == set)
}
