package session

import (
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/shamir"
)

func TestCopiesOfAManifestMustAgreeOnTheNames(t *testing.T) {
	_, shares, _ := shamir.Scheme{Threshold: 2, Holders: 2}.Sample(1, 20)
	m, _ := shamir.NewManifest(t.Context(), shares...)
	named := func(names ...string) shamir.Contribution {
		c := *m
		c.Names = names
		return shamir.Contribution{Manifest: &c}
	}
	copies := []shamir.Contribution{named(), named("Ada", "Mal"), named(), named("Ada", "Mal")}
	if got, err := (&Reading{Contributions: copies}).manifest("folder"); err != nil || !slices.Equal(got.Names, []string{"Ada", "Mal"}) {
		t.Errorf("got %v, %v", got, err)
	}
	unnamed, titled := named(), named("Ada", "Mal")
	unnamed.Manifest.Date, titled.Manifest.Title = "2026-01-01", "another"
	for _, other := range []shamir.Contribution{named("Mal", "Ada"), unnamed, titled} {
		if got, err := (&Reading{Contributions: append(copies, other)}).manifest("folder"); got != nil || err == nil || !strings.Contains(err.Error(), "different names") {
			t.Errorf("got %v, %v", got, err)
		}
	}
}
