package screens

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/internal/term/termtext"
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
	if errors.Is(c.err, shamir.ErrUnread) {
		sc.heading = "Is this the right set?"
		sc.body = advice.WhyWithheld(c.report)
		sc.next = "Choose this fingerprint only if it is the one that was written down, or the one on your own card."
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
		item := choice{label: termtext.Name(e.Source) + ": " + e.what, do: func() {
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

// manifests returns the entries whose manifests the user could trust. There are none if the
// caller has given one.
func (c *collecting) manifests() (found []entry) {
	expected := &shamir.Collector{Expect: c.Expect, ExpectSet: c.ExpectSet}
	for _, e := range c.entries {
		if c.ExpectManifest == nil && e.code != "" && intake.Expects(expected, e.Manifest.Set()) {
			found = append(found, e)
		}
	}
	return found
}

func (c *collecting) trust(m *shamir.Manifest) {
	c.trusted, c.chosen, c.at = m, shamir.Fingerprint{}, c.home
	c.check()
}

func (c *collecting) manifestScreen() screen {
	sc := screen{
		name: "manifest", step: 1, heading: "Trust a manifest?", first: -1, noDefault: true, back: c.goTo(c.home),
		body:  paragraphs(normal, "With a true manifest, each share is judged as it arrives. But anyone can write one, and a false one misleads."),
		next:  "Choose a code only if it is the one on your own card, or the one that was written down.",
		about: []string{advice.AboutManifest},
	}
	listed := map[string]bool{}
	for _, e := range c.manifests() {
		if !listed[e.code] {
			sc.choices = append(sc.choices, choice{label: e.code, do: func() { c.trustCode(e) },
				detail: fmt.Sprintf("From %s, for the fingerprint %s.", e.Source, e.Manifest.Set().Fingerprint)})
		}
		listed[e.code] = true
	}
	sc.choices = append(sc.choices, choice{word: "none", label: "Trust none", do: func() { c.trust(nil) }})
	return sc
}

// trustCode trusts what a manifest's code covers. Names are not among that, so the user must
// choose whose copy to take them from.
func (c *collecting) trustCode(chosen entry) {
	bare := chosen.Manifest.Unlabelled()
	sc := screen{
		name: "names", step: 1, heading: "Show the holders' names?", back: c.goTo(c.manifestScreen), about: []string{advice.AboutManifest},
		body:    paragraphs(normal, "The code does not cover the names, so a liar can change them in a copy, to put the blame on someone else."),
		next:    "Take them only from a copy that you kept yourself.",
		choices: []choice{{word: "none", label: "Go without names", do: func() { c.trust(bare) }}},
	}
	for _, e := range c.manifests() {
		if e.code == chosen.code && e.Manifest.Names != nil {
			sc.choices = append(sc.choices, choice{label: "From " + e.Source, detail: termtext.List(e.Manifest.Names, 12) + ".", do: func() { c.trust(e.Manifest) }})
		}
	}
	if c.at = func() screen { return sc }; len(sc.choices) == 1 {
		c.trust(bare)
	}
}
