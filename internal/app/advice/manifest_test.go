package advice_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/shamir"
)

func TestEveryFrontEndSaysWhenOnlyTheManifestAccuses(t *testing.T) {
	const caveat = "only the manifest speaks against"
	for _, manifestOnly := range []bool{false, true} {
		f := shamir.Finding{Source: "a", Holder: 1, Verdict: shamir.Wrong, ManifestOnly: manifestOnly, Detail: caveat}
		r := &shamir.Report{Recovered: true, Contributions: []shamir.Finding{f}}
		for _, said := range []any{advice.Findings(r, false), advice.Verdicts(r), advice.Remarks(f)} {
			if text := strings.ToLower(fmt.Sprint(said)); strings.Contains(text, caveat) != manifestOnly {
				t.Errorf("with ManifestOnly %t: %s", manifestOnly, text)
			}
		}
	}
}
