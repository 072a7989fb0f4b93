package handout

import (
	"testing"

	"github.com/sss/sss/shamir"
)

func TestNoLabelPlantsAShare(t *testing.T) {
	_, shares, _ := shamir.Scheme{Threshold: 2, Holders: 3}.Sample(1, 32)
	_, others, _ := shamir.Scheme{Threshold: 2, Holders: 3}.Sample(2, 32)
	planted, _ := others[0].Trace().MarshalText()
	m, _ := shamir.NewManifest(t.Context(), shares...)
	m.Names = []string{string(planted[:40]), string(planted[40:80]), string(planted[80:])}
	manifest, _ := manifestFile(m)
	file, _ := shareFile(shares[0], string(planted), nil, m)
	found, _ := shamir.Parse("", append(manifest, file...))
	for _, c := range found {
		if c.Manifest == nil || !c.Share.IsZero() && c.Share.Set() != m.Set() {
			t.Errorf("found %v, %v", c.Share, c.Err)
		}
	}
	if len(found) != 2 {
		t.Errorf("found %d things", len(found))
	}
}
