package tui

import (
	"context"
	"errors"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"github.com/sss/sss/shamir"
)

func dealing(t *testing.T, d Dealing) (*user, *planning) {
	p := newPlanning(t.Context(), d)
	return sitAt(t, &p.session), p
}

func TestPlanningFiles(t *testing.T) {
	t.Parallel()
	u, p := dealing(t, Dealing{Parts: 3, Vet: func(_ shamir.Scheme, folder string) error {
		return pick(folder == "full", errors.New("it is full"), nil)
	}})
	u.sees("Any 3 of the 5", "survives 2 lost shares", "first 1/3")
	u.types("256")
	u.sees("from 2 to 255")
	u.types(string(ctrl('u')) + "7\r")
	u.sees("Any 4 of the 7", "Threshold: 4")
	u.presses(tea.KeyDown)
	u.sees("Any 3 of the 7", "whole shares survive 4 liars", "traces survive 2 liars")
	u.presses('\r')
	u.enters("pass word", "once more")
	u.enters("pass wore", "differ")
	u.types("päss\tword")
	u.sees("Secret: ••••••••• ")
	u.enters("", "once more", "The first was 10 bytes")
	u.enters("päss\tword", "> In files")
	u.presses('\r')
	u.enters("full", "it is full")
	u.presses(ctrl('u'), '\r')
	u.leaves()
	plan, err := p.result(nil)
	if err != nil || plan.Scheme != (shamir.Scheme{Threshold: 3, Holders: 7, Parts: 3}) || string(plan.Secret) != "päss\tword" || plan.Folder != "shares" {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func TestASecretOfSeveralLines(t *testing.T) {
	t.Parallel()
	u, p := dealing(t, Dealing{Names: []string{"a", "b"}, Folder: "out"})
	u.types("\r" + "same\rsame\r\rend\r")
	u.sees("in 4 lines")
	u.enters("same\r\nsame\r\n\r\nend")
	u.leaves()
	if plan, err := p.result(nil); err != nil || string(plan.Secret) != "same\nsame\n\nend\n" || plan.Folder != "out" {
		t.Errorf("got %+v, %v", plan, err)
	}
}

// copies returns the share on the screen, as a holder would write it down.
func (u *user) copies() string {
	u.sees("Copy the trace")
	_, text, _ := strings.Cut(u.frame(), "Trace")
	text, _, _ = strings.Cut(text, "»")
	return oneLine(strings.Replace(text, "Rest", "", 1))
}

func TestSharesOnTheScreen(t *testing.T) {
	t.Parallel()
	u, p := dealing(t, Dealing{Names: []string{"Ann", "Bob\x1b"}, Secret: []byte("secret")})
	u.presses('\r', tea.KeyDown, '\r')
	u.sees("Let only holder 1 (Ann)")
	u.doesNotSee("sss1")
	u.presses('\r')
	first := u.copies()
	u.presses('\r')
	u.enters(mistype(first, 51), "differs in group 11 of the trace")
	u.presses(ctrl('u'))
	u.enters(first[:50], "only 40 of 159")
	u.enters(first[50:], "The copy of share 1 is right", `holder 2 (Bob\x1b)`)
	u.presses(ctrl('c'))
	u.sees("1 of the 2 shares")
	u.presses('\r', '\r')
	second := u.copies()
	u.presses('\r')
	u.enters(first, "differs")
	u.presses(ctrl('n'))
	u.sees("All 2 shares were shown, and 1 of the copies checked")
	u.presses('\r', '\r')
	u.sees("Select one first")
	u.presses(tea.KeyDown, tea.KeyDown, '\r')
	u.sees("No copy was checked for holder 2", "> No, go back")
	u.presses('\r', '\r')
	u.sees("Select one first")
	u.presses(tea.KeyDown, tea.KeyDown, '\r', 'y')
	u.leaves()

	var a, b shamir.Share
	plan, err := p.result(nil)
	if err := errors.Join(err, a.UnmarshalText([]byte(first)), b.UnmarshalText([]byte(second))); err != nil {
		t.Fatal(err)
	}
	if secret, _, err := shamir.Recover(t.Context(), a, b); string(secret) != "secret" || plan.Shown != a.Set() {
		t.Errorf("got %q, %v", secret, err)
	}
}

func TestUnprovedSharesAreNotShown(t *testing.T) {
	t.Parallel()
	u, p := dealing(t, Dealing{Secret: []byte("secret"), Prove: func(context.Context, []byte, [][]byte) error { return errors.New("bad memory") }})
	u.presses('\r', '\r', tea.KeyDown, '\r')
	u.sees("Nothing was split: bad memory")
	u.presses(ctrl('c'))
	u.leaves()
	if _, err := p.result(nil); !errors.Is(err, ErrQuit) {
		t.Error(err)
	}
}

func TestALongShareIsSeenToItsEnd(t *testing.T) {
	t.Parallel()
	u, _ := dealing(t, Dealing{Secret: make([]byte, 300)})
	u.presses('\r', '\r', tea.KeyDown, '\r', '\r')
	u.sees("Enter more", "rows 1 to")
	u.presses('\r')
	u.sees("Enter hide it", "Rest")
}
