package shamir

import (
	"testing"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
)

// SetLedgerSize makes small secrets take the path of huge ones, for one test.
func SetLedgerSize(t *testing.T, entries int64) {
	old := verify.MaxStripeHashes
	verify.MaxStripeHashes = entries
	t.Cleanup(func() { verify.MaxStripeHashes = old })
}

// Memory returns the very slices in which a short share's parts lie.
func Memory(s Share) (parts [][]byte) {
	for j := range s.inner.Parts {
		row, _ := s.inner.Row(nil, 0, j)
		parts = append(parts, row)
	}
	return parts
}

func Inner(s Share) format.Share { return s.inner }
