package shamir_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/sss/sss/shamir"
)

func TestRecoverExpectingGivesThatSetsSecretOrNone(t *testing.T) {
	scheme := shamir.Scheme{Threshold: 2, Holders: 5}
	want, honest, _ := scheme.Sample(1, 20)
	_, forged, _ := scheme.Sample(2, 20)
	fingerprint := honest[0].Set().Fingerprint
	if got, _, err := shamir.RecoverExpecting(t.Context(), fingerprint, append(forged, honest[:2]...)...); err != nil || !bytes.Equal(got, want) {
		t.Errorf("among a forged set: %q, %v", got, err)
	}
	if got, _, err := shamir.RecoverExpecting(t.Context(), fingerprint, forged...); got != nil || err == nil {
		t.Errorf("from a forged set alone: %q, %v", got, err)
	}
	if got, _, err := shamir.RecoverExpecting(t.Context(), shamir.Fingerprint{}, forged...); got != nil || !errors.Is(err, shamir.ErrInvalid) {
		t.Errorf("with no fingerprint: %q, %v", got, err)
	}
}
