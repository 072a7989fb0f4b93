package session

import (
	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/enc/armour"
	"github.com/sss/sss/internal/search/bridge"
	"github.com/sss/sss/shamir"
)

// InspectManifests describes each manifest, sound or not, that came in a file with no share.
func (v *View) InspectManifests() (all []advice.ManifestCheck) {
	hasShare := map[string]bool{}
	for _, c := range v.SharesAndTraces() {
		hasShare[c.File] = true
	}
	for _, e := range v.entries {
		if hasShare[e.File] || bridge.ItemOf(&e.Contribution).Armour != armour.Manifest {
			continue
		}
		check := advice.ManifestCheck{Source: e.Source, Kind: "manifest", Verdict: shamir.Unchecked}
		m := e.Manifest
		if m == nil {
			check.Verdict = shamir.Damaged
			check.Detail = e.Err.Error()
			all = append(all, check)
			continue
		}
		check.Intact = true
		check.Set = m.Set()
		check.Code = m.Code()
		check.Title = m.Title
		check.Date = m.Date
		check.Names = m.Names
		trusted := v.Trust.manifest
		if !v.Trust.Admits(m.Set()) || trusted != nil && trusted.Code() != m.Code() {
			check.Verdict = shamir.Foreign
			check.Detail = "it is not the manifest that was expected"
		}
		all = append(all, check)
	}
	return all
}
