// Package session is all that the recovery page knows and decides. The page's script only
// hands it files and shows its views.
package session

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

// MaxFile is the size of the largest file that the page reads or unlocks, since it does so in memory.
const MaxFile = 256 << 20

// A Session is one recovery. The zero value is ready to use.
type Session struct {
	Progress func(shamir.Progress) // may be nil

	inputs []*input
	secret *shamir.Secret // of the last Look
}

// An input is a file, or a text that was typed or pasted.
type input struct {
	id     int
	name   string
	found  []shamir.Contribution
	locked *io.SectionReader // if it is a locked file
	data   []byte
	intake intake.Intake
}

// Add takes a file under an id of the caller's choice. Whatever is wrong with it shows in the next view.
func (s *Session) Add(id int, name string, file *io.SectionReader) {
	s.forget()
	in := &input{id: id, name: name}
	s.inputs = append(s.inputs, in)
	head := format.ReadUpTo(file, 0, lock.HeadSize)
	defer clear(head)
	var err error
	switch {
	case unwrap.IsPage(name, file):
	case lock.Is(head):
		in.locked = file
	case file.Size() > MaxFile:
		err = fmt.Errorf("it has over %d MiB, the limit for this page; if it is a share, use the program sss", MaxFile>>20)
	default:
		in.data = make([]byte, file.Size())
		if _, err = io.ReadFull(file, in.data); err == nil {
			in.found, err = in.intake.Bytes(name, in.data)
		}
	}
	if err != nil {
		in.found = []shamir.Contribution{{Source: name, Err: format.Mark(err, shamir.ErrNotShare, shamir.ErrUnread)}}
	} else if len(in.found) == 1 {
		in.found[0].Source = name // without a line number
	}
}

// Remove drops an input, and overwrites what was read of it.
func (s *Session) Remove(id int) {
	s.forget()
	s.inputs = slices.DeleteFunc(s.inputs, func(in *input) bool {
		if in.id == id {
			in.clear()
		}
		return in.id == id
	})
}

func (in *input) clear() {
	for _, c := range in.found {
		c.Clear()
	}
	in.intake.Close()
	clear(in.data)
}

func (s *Session) forget() {
	if s.secret != nil {
		s.secret.Clear()
		s.secret = nil
	}
}

// A Choice is what the user has said that they trust. The zero value trusts nothing.
type Choice struct {
	Fingerprint string     `json:"fingerprint,omitempty"`
	Set         shamir.Set `json:"set,omitzero"`
	Manifest    string     `json:"manifest,omitempty"`  // its code
	NamesFrom   int        `json:"namesFrom,omitempty"` // the id of the input whose copy of it supplies the names
}

// Look says where the recovery stands. If search is set, it first tries to recover.
func (s *Session) Look(ctx context.Context, choice Choice, search bool) (*View, error) {
	c := shamir.Collector{ExpectSet: choice.Set, Progress: s.Progress}
	var err error
	if choice.Fingerprint != "" {
		if c.Expect, err = shamir.ParseFingerprint(choice.Fingerprint); err != nil {
			return nil, err
		}
	}
	for _, m := range s.manifests() {
		if m.Code() == choice.Manifest && (m.namesFrom == nil || m.namesFrom.id == choice.NamesFrom) {
			c.ExpectManifest = m.Manifest
		}
	}
	var owners []*input // of each contribution
	for _, in := range s.inputs {
		if err := c.Add(in.found...); err != nil {
			return nil, err
		}
		owners = append(owners, slices.Repeat([]*input{in}, len(in.found))...)
	}
	s.forget()
	var report *shamir.Report
	if search {
		s.secret, report, err = c.Recover(ctx)
	} else {
		report = c.Status()
	}
	return s.view(report, err, owners, choice), ctx.Err()
}

// A manifestCopy is a manifest that the user could trust.
type manifestCopy struct {
	*shamir.Manifest
	namesFrom *input // nil if it has no labels
}

// manifests returns each one without labels, and after that each input's copy with names. The
// code does not cover those, so a liar's copy may have any.
func (s *Session) manifests() (all []manifestCopy) {
	type key struct {
		code string
		from *input
	}
	seen := map[key]bool{}
	add := func(m *shamir.Manifest, from *input) {
		if k := (key{m.Code(), from}); !seen[k] {
			seen[k], all = true, append(all, manifestCopy{m, from})
		}
	}
	for _, in := range s.inputs {
		for _, c := range in.found {
			if c.Manifest == nil {
				continue
			}
			if add(c.Manifest.Unlabelled(), nil); c.Manifest.Names != nil {
				add(c.Manifest, in)
			}
		}
	}
	return all
}

var errNoSecret = errors.New("the secret is not recovered yet: add more shares")

// Secret returns what the last Look recovered, for the caller to clear.
func (s *Session) Secret(ctx context.Context) ([]byte, error) {
	if s.secret == nil {
		return nil, errNoSecret
	}
	return s.secret.Bytes(ctx)
}

// Unlock returns the name and the contents of the first locked file that is the secret's own.
func (s *Session) Unlock(ctx context.Context) (name string, contents []byte, err error) {
	if s.secret == nil {
		return "", nil, errNoSecret
	}
	var failures []error
	for _, in := range s.inputs {
		if in.locked == nil || in.locked.Size() > maxLocked {
			continue
		}
		if contents, err = s.unlock(ctx, in.locked); err == nil {
			return lock.Name(in.name, contents), contents, nil
		}
		failures = append(failures, fmt.Errorf("%s was not opened: %w", in.name, err))
	}
	return "", nil, cmp.Or(errors.Join(failures...), errors.New("add the locked file, whose name ends in .age"))
}

// maxLocked is MaxFile with room for age's header, and its 16 bytes to each 64 KiB.
const maxLocked = MaxFile + MaxFile>>12 + 1024

func (s *Session) unlock(ctx context.Context, data *io.SectionReader) ([]byte, error) {
	file, err := lock.Open(ctx, data, s.secret)
	if err != nil {
		return nil, err
	}
	defer file.Clear()
	file.Progress = s.Progress
	room := make([]byte, data.Size()) // more than the contents, so the buffer never moves
	draft := bytes.NewBuffer(room[:0])
	if err := file.Draft(ctx, draft); err != nil {
		clear(room)
		return nil, err
	}
	return draft.Bytes(), nil
}
