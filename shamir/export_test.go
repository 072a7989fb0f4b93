package shamir

import (
	"context"
	"testing"
)

// SetLedgerSize makes small secrets take the path of huge ones, for one test.
func SetLedgerSize(t *testing.T, entries int64) {
	old := maxEntries
	maxEntries = entries
	t.Cleanup(func() { maxEntries = old })
}

// Payload returns all that was shared: the secret with its salt and its end.
func Payload(ctx context.Context, s *Secret) (payload []byte, err error) {
	find := func(w *worker, stripe int64) bool { return w.findPayload(&s.pass.attempt, stripe) }
	err = s.replay(ctx, find, []int{ofPayload}, func(w *worker) error {
		payload = append(payload, w.payload...)
		return nil
	})
	return payload, err
}

// Memory returns the very slices in which a share's parts lie.
func Memory(s Share) [][]byte { return s.store.(*memory).parts }
