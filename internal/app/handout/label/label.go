// Package label keeps names, titles and notes from being read as shares. A label may come from a
// manifest, where anyone can change it, and it is then written into files that a recovery searches.
package label

import (
	"errors"
	"slices"
	"strings"

	"github.com/sss/sss/shamir"
)

// AreInert reports whether a recovery would find nothing in the labels, written one under the other.
func AreInert(labels ...string) bool {
	found, err := shamir.Parse("", []byte(strings.Join(labels, "\n")))
	if err != nil {
		return false
	}
	return !slices.ContainsFunc(found, func(c shamir.Contribution) bool {
		return c.Manifest != nil || !errors.Is(c.Err, shamir.ErrNotShare)
	})
}

// Inert returns the labels, with blanks in place of those in which a recovery would find anything.
// If it would still find something in the others together, all are blank.
func Inert(labels ...string) []string {
	if AreInert(labels...) {
		return labels
	}
	kept := make([]string, len(labels))
	for i, label := range labels {
		if AreInert(label) {
			kept[i] = label
		}
	}
	if !AreInert(kept...) {
		clear(kept)
	}
	return kept
}
