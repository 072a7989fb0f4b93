package tui

import (
	"fmt"
	"slices"

	"github.com/sss/sss/internal/advice"
	"github.com/sss/sss/internal/intake"
	"github.com/sss/sss/shamir"
)

// The screens on which the user decides what counts.

func (c *collecting) setsScreen() screen {
	sc := screen{
		name: "sets", step: 1, about: []string{advice.AboutFingerprint}, heading: "Which set?", first: -1, noDefault: true,
		body: []line{
			{Tone: doubtful, Text: "The entries come from different sets, and only one can count."},
			{Tone: normal, Text: "Do not go by the majority: one liar can hand in any number of entries."},
		},
		next:    "Choose the fingerprint that was written down at the split, or that of a share you trust.",
		actions: []action{removeEntry.does(c.goTo(c.entriesScreen))},
	}
	for _, set := range c.report.Sets {
		sc.choices = append(sc.choices, choice{
			label: fmt.Sprint(set.Fingerprint, "  ", advice.Set(set, 3)),
			do: func() {
				c.chosen, c.at = set.Fingerprint, c.home
				c.note(normal, "Only set %s counts now.", set.Fingerprint)
				c.check()
			},
		})
	}
	if !c.competing() {
		sc.back = c.goTo(c.home)
	}
	return sc
}

func (c *collecting) entriesScreen() screen {
	sc := screen{
		name: "entries", step: 1, heading: "Entries", next: "Choose the entry to remove, or go back.",
		first: len(c.entries) - 1, noDefault: true, back: c.goTo(c.home),
	}
	findings := map[string]shamir.Finding{}
	for _, f := range c.report.Contributions {
		findings[f.Source] = f
	}
	for i, e := range c.entries {
		item := choice{label: e.Source + ": " + e.what, do: func() {
			c.entries, c.at = slices.Delete(c.entries, i, i+1), c.home
			c.input.edited = true // it may read differently now
			c.note(normal, "Removed %s: %s.", e.Source, e.what)
			c.check()
		}}
		if f, ok := findings[e.Source]; ok && f.Verdict != shamir.Unchecked {
			item.label += " (" + string(f.Verdict) + ")"
			item.detail = pick(f.Detail == "", "", sentence(f.Detail))
		}
		sc.choices = append(sc.choices, item)
	}
	return sc
}

// manifests returns the entries whose manifests the user could trust: one of each code, with
// names if any has them. There are none if the caller has given one.
func (c *collecting) manifests() (found []entry) {
	expected := &shamir.Collector{Expect: c.Expect, ExpectSet: c.ExpectSet}
	at := map[string]int{}
	for _, e := range c.entries {
		if c.ExpectManifest != nil || e.code == "" || !intake.Expects(expected, e.Manifest.Set()) {
			continue
		} else if i, ok := at[e.code]; !ok {
			at[e.code], found = len(found), append(found, e)
		} else if found[i].Manifest.Names == nil && e.Manifest.Names != nil {
			found[i] = e
		}
	}
	return found
}

func (c *collecting) manifestScreen() screen {
	sc := screen{
		name: "manifest", step: 1, heading: "Trust a manifest?", first: -1, noDefault: true, back: c.goTo(c.home),
		body:  paragraphs(normal, "With a true manifest, each share is judged as it arrives. But anyone can write one, and a false one misleads."),
		next:  "Choose a code only if it is the one on your own card, or the one that was written down.",
		about: []string{advice.AboutManifest},
	}
	trust := func(m *shamir.Manifest) func() {
		return func() {
			c.trusted, c.chosen, c.at = m, shamir.Fingerprint{}, c.home
			c.check()
		}
	}
	for _, e := range c.manifests() {
		sc.choices = append(sc.choices, choice{label: e.code, do: trust(e.Manifest),
			detail: fmt.Sprintf("From %s, for the fingerprint %s.", e.Source, e.Manifest.Set().Fingerprint)})
	}
	sc.choices = append(sc.choices, choice{word: "none", label: "Trust none", do: trust(nil)})
	return sc
}
