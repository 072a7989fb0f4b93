package screens

import (
	"cmp"
	"context"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/inspect"
	"github.com/sss/sss/shamir"
)

// checking is a holder's look at their own share. It takes shares as a recovery does, but
// keeps no entries, so it never puts a secret together.
type checking struct {
	*menu
	entry    *collecting
	found    []shamir.Contribution
	manifest *shamir.Manifest // if the user has named one
	results  []inspect.Result
}

func (m *menu) checkShare() {
	k := &checking{menu: m, entry: newCollecting(m.dialog, m.reading)}
	k.entry.main, k.entry.take = k.entryScreen, k.take
	m.guide = guide{title: "Check my share", at: k.entryScreen, atRisk: m.unsavedAnswers}
}

func (k *checking) entryScreen() screen {
	return k.entry.withEntry(screen{
		name: "mine", heading: "Your share", back: k.open, about: []string{advice.AboutShares, advice.AboutFingerprint},
		body: paragraphs(normal, "It is checked on this computer, stays hidden, and is not written to disk."),
		next: "Type your card row by row, paste the share, or drop its file or a photograph on this window.",
	})
}

func (k *checking) take(r reading) {
	if k.entry.draft = nil; r.err != nil {
		k.failed("It was not read", r.err)
		return
	}
	k.found = r.found
	k.inspect()
}

func (k *checking) inspect() {
	trusted := &shamir.Collector{ExpectManifest: k.manifest}
	trusted.Add(k.found...) // a preview has taken them
	k.start("checking", true, func(ctx context.Context) func() {
		shares, _ := trusted.Contributions()
		k.onClose(trusted.Clear)
		var results []inspect.Result
		for _, c := range shares {
			result, err := inspect.One(ctx, trusted, c, max(1, 1<<20/int64(len(shares))))
			if k.onClose(result.Mended.Clear); err != nil {
				return func() { k.failed("It was not checked", err) }
			}
			results = append(results, result)
		}
		return func() {
			if k.results, k.at = results, k.resultScreen; results == nil {
				k.note(bad, "There is no share in that.")
				k.at = k.entryScreen
			}
		}
	})
}

// headline says in one sentence what a holder should make of a result.
func headline(r inspect.Result) line {
	switch {
	case !r.Intact:
		return linef(bad, "It is damaged. Compare it with the original, or ask whoever gave it to you for a new one.")
	case r.Detail != "":
		return linef(bad, "It does not pass the manifest. Tell whoever gave it to you.")
	case r.Verdict == shamir.Good:
		return linef(good, "It is good, if the other holders have the same manifest code: compare it by voice.")
	case len(r.Mends) > 0:
		return linef(doubtful, "It had typos, which were mended. If they are in your copy, correct that.")
	}
	return linef(good, "It is intact. Whether it is also true, only a manifest can tell.")
}

func (k *checking) resultScreen() screen {
	sc := screen{name: "checked", heading: "Your share", next: "What now?", back: k.open, about: []string{advice.AboutFingerprint, advice.AboutManifest}}
	for i, r := range k.results {
		if len(k.results) > 1 {
			sc.body = append(sc.body, pick(i == 0, nil, []line{{}})...)
			sc.body = append(sc.body, linef(strong, "%s", r.Source))
		}
		sc.body = append(sc.body, headline(r))
		for _, row := range r.Rows() {
			sc.body = append(sc.body, linef(normal, "%s", row))
		}
	}
	sc.choices = []choice{{word: "done", label: "Back to the menu", do: k.open}}
	if k.reading.ReadPath != nil {
		sc.choices = append(sc.choices, choice{word: "manifest", label: "Check it against a manifest", do: func() {
			k.askManifest(screen{name: "against", heading: "Which manifest?", next: "Pick its file, or type its path.", back: k.goTo(k.resultScreen)},
				func(m *shamir.Manifest) { k.manifest = m; k.inspect() })
		}})
	}
	if len(k.results) == 1 && k.results[0].Intact && k.results[0].Kind == shamir.KindShare {
		sc.choices = append(sc.choices, choice{word: "answer", label: "Answer a roll call", do: func() {
			k.askChallenge(screen{name: "answer", heading: "Answer a roll call", next: "Paste the challenge that you were sent.", back: k.goTo(k.resultScreen)}, k.answer)
		}})
	}
	return sc
}

func (k *checking) answer(challenge string) error {
	share := k.results[0].Mended
	answer, err := share.Share.Prove(challenge)
	if err != nil {
		return err
	}
	body := paragraphs(normal, string(answer))
	if warning := advice.OtherManifest(cmp.Or(k.manifest, share.Manifest), challenge); warning != "" {
		body = append(body, line{}, linef(bad, "%s", sentence(warning)))
	}
	k.kept = append(k.kept, string(answer))
	k.at = func() screen {
		return screen{name: "answered", heading: "Your answer", body: body, enter: action{help: "back to the menu", do: k.open}, back: k.goTo(k.resultScreen),
			next: "Send this back. It is safe for anyone to see.", hint: "It is printed again when you leave sss."}
	}
	return nil
}
