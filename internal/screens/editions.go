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
	view := c.view
	c.start("checking", true, func(ctx context.Context) func() {
		editions, err := view.FindEditions(ctx)
		return func() {
			c.offerEditions(editions)
			if err != nil && err != session.ErrNoLockedFile {
				c.failed("No whole edition came with the shares", err)
			}
		}
	})
}

// checkEditions offers those at a path that the user has named.
func (c *collecting) checkEditions(path string) {
	var editions []session.Edition
	c.unlock(func(ctx context.Context, view *session.View) (err error) {
		editions, err = view.EditionsAtOrIn(ctx, path)
		return err
	}, func() { c.offerEditions(editions) })
}

func (c *collecting) offerEditions(editions []session.Edition) {
	c.at = c.lockedScreen
	if len(editions) > 0 {
		c.at = func() screen { return c.editionsScreen(editions) }
	}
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
