package session

import (
	"cmp"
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
	Path   string
	Report *shamir.Report
}

func (e SeveralSetsError) Error() string {
	return e.Path + " holds shares of several sets; keep only the one that you trust, or give its fingerprint:"
}

// ErrNoSuchFile does not quote the argument, which may be a share.
var ErrNoSuchFile = errors.New("neither a fingerprint nor a file")

// Expect pins a fingerprint, or what a trusted file holds. That is a fingerprint, a manifest, or a
// share, which pins the parameters too.
func (s *Session) Expect(ctx context.Context, what string) error {
	if fingerprint, err := shamir.ParseFingerprint(what); err == nil {
		s.Pin(Trust{fingerprint: fingerprint})
		return nil
	}
	if _, err := os.Stat(what); err != nil {
		return ErrNoSuchFile
	}
	r, err := s.Read(ctx, Path(what))
	if err != nil {
		return err
	}
	apart := s.Fresh()
	apart.Add(r)
	v := apart.Status()
	switch {
	case v.Err != nil:
		return v.Err
	case len(v.Sets) == 1:
		return s.expectShare(what, v.Sets[0], r)
	case len(v.Sets) > 1:
		return SeveralSetsError{what, v.Report}
	case len(v.Contributions) > 0:
		return fmt.Errorf("%s: %s", v.Contributions[0].Source, v.Contributions[0].Detail)
	}

	m, err := r.manifest(what)
	if err != nil {
		return err
	}
	if m != nil {
		s.Pin(trusting(m))
		return nil
	}
	text, _ := infile.ReadSmall(ctx, what)
	fingerprint, err := shamir.ParseFingerprint(string(textenc.ToUTF8(text)))
	if err != nil {
		return fmt.Errorf("%s holds neither a share nor just a fingerprint, nor a manifest", what)
	}
	s.Pin(Trust{fingerprint: fingerprint})
	return nil
}

// expectShare pins the set of a trusted share. A manifest that came with the share becomes a hint,
// and no more: that the share passes it does not make it true.
func (s *Session) expectShare(path string, set shamir.SetSources, r *Reading) error {
	var hints Reading
	for _, c := range r.Contributions {
		if c.Manifest == nil {
			continue
		}
		if c.Manifest.Set() != set.Set {
			return fmt.Errorf("%s holds a manifest of one set and a share of another, at %s: someone may have tampered with it",
				path, set.Sources[0])
		}
		hints.Contributions = append(hints.Contributions, shamir.Contribution{Source: path, Manifest: c.Manifest, Err: find.ErrManifest})
	}
	s.Pin(Trust{fingerprint: set.Fingerprint, set: set.Set})
	s.mu.Lock()
	defer s.mu.Unlock()
	s.hints = hints.Contributions
	return nil
}

// ErrNoManifest is the error for a file that was to hold a manifest.
var ErrNoManifest = errors.New("there is no manifest in it")

// ReadManifest returns trust in the manifest of a file that the user has named as theirs.
func (s *Session) ReadManifest(ctx context.Context, in Input) (Trust, error) {
	r, err := s.Read(ctx, in)
	if err != nil {
		return Trust{}, err
	}
	m, err := r.manifest(in.Name)
	if m == nil {
		return Trust{}, cmp.Or(err, ErrNoManifest)
	}
	return trusting(m), nil
}

// manifest returns the one manifest in a file that the user has named as theirs, with its labels.
// It returns nil if there is no sign of one.
func (r *Reading) manifest(name string) (*shamir.Manifest, error) {
	var found *shamir.Manifest
	var unreadable error
	for _, c := range r.Contributions {
		m := c.Manifest
		switch {
		case m == nil:
			if c.Share.IsZero() && (errors.Is(c.Err, shamir.ErrDamaged) || errors.Is(c.Err, shamir.ErrNewer)) {
				unreadable = fmt.Errorf("%s: %w", c.Source, c.Err)
			}
		case found != nil && m.Code() != found.Code():
			return nil, fmt.Errorf("%s holds several manifests: keep only the one that you trust", name)
		case !isLabelled(found):
			found = m
		case isLabelled(m) && (m.Title != found.Title || !slices.Equal(m.Names, found.Names)):
			return nil, fmt.Errorf("%s holds copies of one manifest with different names or titles, which its code "+
				"does not cover: give only a copy that you kept yourself", name)
		}
	}
	if found == nil {
		return nil, unreadable
	}
	return found, nil
}

// isLabelled tells a manifest's own file from the copy that a share's file carries.
func isLabelled(m *shamir.Manifest) bool {
	return m != nil && (m.Title != "" || m.Date != "" || m.Names != nil)
}
