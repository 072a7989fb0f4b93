package session

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/internal/wrap/lock"
)

// An Edition is a file that the secret opens as an age key. Nothing proves that the dealer made it,
// or that it is the latest, so the choice among several is always the user's.
type Edition struct {
	File LockedFile
	advice.Edition
}

// FindEditions is EditionsAmong for the files among the inputs and beside them.
func (v *View) FindEditions(ctx context.Context) ([]Edition, error) {
	return v.EditionsAmong(ctx, v.candidates(ctx))
}

// OtherEditions is FindEditions without one file, which has been read already.
func (v *View) OtherEditions(ctx context.Context, except LockedFile) ([]Edition, error) {
	isThatFile := func(f LockedFile) bool { return filepath.Clean(f.Name) == filepath.Clean(except.Name) }
	return v.EditionsAmong(ctx, slices.DeleteFunc(v.candidates(ctx), isThatFile))
}

// EditionsAtOrIn is EditionsAmong for a file or a folder that the user has named.
func (v *View) EditionsAtOrIn(ctx context.Context, path string) ([]Edition, error) {
	files, err := intake.LockedIn(ctx, path)
	if err != nil {
		return nil, err
	}
	return v.EditionsAmong(ctx, files)
}

// EditionsAmong returns the files that open, the latest first, with only one of any that are identical.
// If none does, its error says what is wrong with the first few.
func (v *View) EditionsAmong(ctx context.Context, files []LockedFile) ([]Edition, error) {
	var editions []Edition
	var failures []error
	seen := map[[sha256.Size]byte]bool{}
	for _, f := range files {
		edition, isNew, err := v.checkEdition(ctx, f, seen)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil && len(failures) < mostExplained:
			failures = append(failures, fmt.Errorf("%s was not opened: %w", f.Name, err))
		case err == nil && isNew:
			editions = append(editions, edition)
		}
	}
	if len(editions) == 0 && len(failures) == 0 {
		return nil, ErrNoLockedFile
	}
	if len(editions) == 0 {
		return nil, errors.Join(failures...)
	}
	slices.SortStableFunc(editions, func(a, b Edition) int { return b.Date.Compare(a.Date) })
	return editions, nil
}

// checkEdition reads a file through, unless it is identical to one that was seen. Of a large file it
// reads only the two ends, so that may yet prove damaged when it is opened.
func (v *View) checkEdition(
	ctx context.Context, f LockedFile, seen map[[sha256.Size]byte]bool,
) (edition Edition, isNew bool, err error) {
	edition, err = v.DescribeEdition(ctx, f)
	if err != nil || f.Size > largeLockedFile {
		return edition, true, err
	}
	digest, err := v.digestOf(ctx, f)
	if err != nil || seen[digest] {
		return edition, false, err
	}
	seen[digest] = true
	return edition, true, v.CheckLocked(ctx, f)
}

// DescribeEdition returns the date of a file that the secret opens. It reads only the two ends.
func (v *View) DescribeEdition(ctx context.Context, f LockedFile) (Edition, error) {
	e := Edition{File: f, Edition: advice.Edition{Name: f.Name, Size: f.Size}}
	err := v.Unlock(ctx, f, func(file *lock.File) (err error) {
		e.Date, err = file.Date()
		return err
	})
	if e.Date.IsZero() {
		e.Date = f.Modified()
		e.DateIsOfFile = true
	}
	return e, err
}

// Described returns what is to be said of each edition.
func Described(editions []Edition) []advice.Edition {
	described := make([]advice.Edition, len(editions))
	for i, e := range editions {
		described[i] = e.Edition
	}
	return described
}
