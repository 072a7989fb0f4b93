package advice

import (
	"fmt"
	"slices"
	"time"

	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// An Edition is a file that a set's age key opens.
type Edition struct {
	Name string
	Size int64
	// Date is when it says that it was locked. If it does not say, DateIsOfFile is true, and Date is
	// when the file was last changed, or zero.
	Date         time.Time
	DateIsOfFile bool
}

// Detail returns the date and the size.
func (e Edition) Detail() string {
	const layout = "2006-01-02 15:04"
	size := termtext.Size(e.Size)
	switch {
	case e.Date.IsZero():
		return "of unknown date, " + size
	case e.DateIsOfFile:
		return fmt.Sprintf("a file dated %s, %s", e.Date.Format(layout), size)
	}
	return fmt.Sprintf("locked on %s, %s", e.Date.Format(layout), size)
}

// These are said whenever an edition is opened.
const (
	OnlyTheKeyIsProved = "The fingerprint vouches for the key, and not for this file: whoever has the lock key, " +
		"or has opened any edition, can make one."
	NewerMayExist = "An older edition opens too, so ask whether there is a newer one."
)

// UseEditions says what to do with a recovered age key, given the editions that it was found to open.
func UseEditions(editions []Edition) []string {
	var lines notes
	const isKey = "The secret is an age key, which opens every edition of a locked file."
	switch len(editions) {
	case 0:
		lines.add("%s To open one, add --unlock NAME.age -o FILE.", isKey)
	case 1:
		lines.add("%s This one is %s:", isKey, editions[0].Detail())
		lines.add("to open it, add --unlock %s -o FILE.", termtext.QuotePath(editions[0].Name, "NAME.age"))
	default:
		lines.add("%s Choose one of these, and add --unlock NAME.age -o FILE:", isKey)
		lines = append(lines, listEditions(editions)...)
	}
	return lines
}

// CheckedEditions is UseEditions for a check that shows nothing.
func CheckedEditions(editions []Edition) []string {
	if len(editions) == 0 {
		return []string{"the secret is an age key: to check an edition too, add --unlock NAME.age"}
	}
	return append([]string{"the secret is an age key, which opens:"}, listEditions(editions)...)
}

// Opened says what is known of an edition that was opened, and which others were found to open.
func Opened(opened Edition, found []Edition) []string {
	var lines notes
	lines.add("%s is whole, and is for this set's key (%s).", opened.Name, opened.Detail())
	lines.add(OnlyTheKeyIsProved)
	others := slices.DeleteFunc(slices.Clone(found), func(e Edition) bool {
		return e.Size == opened.Size && e.Date.Equal(opened.Date)
	})
	if len(others) == 0 {
		lines.add(NewerMayExist)
		return lines
	}
	lines.add("Other editions open too:")
	return append(lines, listEditions(others)...)
}

func listEditions(editions []Edition) (lines notes) {
	for _, e := range editions {
		lines.add("  %s: %s", e.Name, e.Detail())
	}
	return lines
}

// A NewLockKey is one that was just written.
type NewLockKey struct{ Path, Code string }

// aboutLockKey says what to do with the lock key of a new set.
func (d Dealing) aboutLockKey() (lines notes) {
	if d.LockKey == nil {
		return nil
	}
	lines.add("")
	lines.add("Wrote the lock key to %s. Keep it, and keep it private: it opens nothing,", d.LockKey.Path)
	lines.add("but whoever has it can make a file that the shares open. Give it to no holder.")
	lines.add("Lock key code: %s", d.LockKey.Code)
	lines.add("Write that down, apart from the key, and compare it whenever you make an edition:")
	lines.add("  sss lock --with %s -o NEW.age PATH...", termtext.QuotePath(d.LockKey.Path, "LOCK-KEY"))
	return lines
}

// A NewEdition is one that was just locked, for a set that exists.
type NewEdition struct {
	NewLockedFile
	Code string
	// Fingerprint is the one that the lock key's file names, or zero.
	Fingerprint shamir.Fingerprint
}

// EditionMade says what was locked, to which key, and what is left to do.
func EditionMade(e NewEdition) []string {
	var lines notes
	lines.add("Wrote the edition %s.", e.Path)
	lines.add("It holds %s.", e.contents())
	if e.Fingerprint != (shamir.Fingerprint{}) {
		lines.add("Its lock key says that it is for the set with the fingerprint %s.", e.Fingerprint)
	}
	lines.add("Lock key code: %s", e.Code)
	lines.add("If that is not the code that you wrote down, a thief could read this edition: delete it.")
	lines.add("Otherwise give the holders a copy, which need not be kept private. Their shares stay as they are.")
	return append(lines, e.warnings()...)
}
