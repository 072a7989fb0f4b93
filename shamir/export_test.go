package shamir

import "testing"

// SetLedgerSize makes small secrets take the path of huge ones, for one test.
func SetLedgerSize(t *testing.T, entries int64) {
	old := maxEntries
	maxEntries = entries
	t.Cleanup(func() { maxEntries = old })
}
