package screens

import (
	"context"
	"path/filepath"
	"strconv"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/internal/term/termtext"
)

// askEdition offers the editions that came with the shares, or else asks where one is.
func (c *collecting) askEdition() {
	c.findEditions(func(ctx context.Context, view *session.View) (session.Editions, error) {
		return view.FindEditions(ctx)
	})
}

// checkEditions offers those at a path that the user has named.
func (c *collecting) checkEditions(path string) {
	c.findEditions(func(ctx context.Context, view *session.View) (session.Editions, error) {
		return view.EditionsAtOrIn(ctx, path)
	})
}

func (c *collecting) findEditions(find func(context.Context, *session.View) (session.Editions, error)) {
	var found session.Editions
	c.unlock(func(ctx context.Context, view *session.View) (err error) {
		found, err = find(ctx, view)
		return err
	}, func() {
		c.at = c.lockedScreen
		if len(found.Whole) > 0 {
			c.at = func() screen { return c.editionsScreen(found.Whole) }
		}
		for _, warning := range found.Described().Warnings() {
			c.note(doubtful, "%s", sentence(warning))
		}
	})
}

func (c *collecting) editionsScreen(editions []session.Edition) screen {
	sc := screen{
		name: "editions", step: 2, heading: "Open the locked file", back: c.goTo(c.home),
		body: paragraphs(normal, advice.NewerMayExist),
		next: "Choose the edition to open. The latest is first.",
	}
	for i, e := range editions {
		sc.choices = append(sc.choices, choice{
			word:   "edition" + strconv.Itoa(i+1),
			label:  filepath.Base(e.Name) + ": " + e.Detail(),
			detail: termtext.Name(e.Name),
			do:     func() { c.nameContents(e.File) },
		})
	}
	sc.choices = append(sc.choices, choice{word: "other", label: "Another file", do: c.goTo(c.lockedScreen)})
	return sc
}
