package screens

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

// MaxPlayers is the most holders in a [Playground].
const MaxPlayers = 12

// A Playground lets the user make the holders of a made-up secret lie or stay away, and shows
// what plain Shamir, the trace decoder alone and sss each make of that. The zero value is ready.
type Playground struct {
	// Plain asks line by line, as does TERM=dumb.
	Plain bool
	// The others are how it starts. Zero fields of Scheme are chosen, and so is an empty Strategy.
	Scheme          shamir.Scheme
	Strategy        cheaters.Builtin
	Whole, Manifest bool
	Seed            uint64
}

// Run plays until the user leaves, or ctx ends.
func (p Playground) Run(ctx context.Context) error {
	if err := p.Validate(); err != nil {
		return err
	}
	g := newGame(newDialog(ctx, p.Plain), p)
	defer g.close()
	return g.run()
}

// Validate says why a playground cannot start so.
func (p Playground) Validate() error {
	if p = p.filled(); p.Scheme.Holders > MaxPlayers {
		return fmt.Errorf("the playground has room for %d holders", MaxPlayers)
	}
	return cmp.Or(p.Scheme.Validate(), p.Strategy.Validate())
}

func (p Playground) filled() Playground {
	s := &p.Scheme
	s.Holders = cmp.Or(s.Holders, max(8, s.Threshold))
	s.Threshold, s.Parts = cmp.Or(s.Threshold, min(3, s.Holders)), cmp.Or(s.Parts, shamir.DefaultParts)
	p.Strategy = cmp.Or(p.Strategy, cheaters.Shift)
	return p
}

// A role is what a holder does.
type role int

const (
	honest role = iota
	lying
	absent
)

// A game is the state of a running Playground.
type game struct {
	*dialog
	Playground
	leave func() // if nil, going back quits

	roles    [MaxPlayers]role
	selected int
	number   *field // of a holder, in plain mode

	trial *cheaters.Trial
	err   error
}

func newGame(s *dialog, p Playground) *game {
	g := &game{dialog: s, Playground: p.filled(), number: s.newField(numberField, "Holder")}
	g.guide = guide{title: "Rehearse with liars", at: g.gameScreen}
	g.play()
	return g
}

// with returns the numbers of the holders in a role.
func (g *game) with(r role) (holders []int) {
	for i, other := range g.roles[:g.Scheme.Holders] {
		if other == r {
			holders = append(holders, i+1)
		}
	}
	return holders
}

// whole reports whether holders send whole shares. A trace has no rest to falsify.
func (g *game) whole() bool { return g.Whole || g.Strategy == cheaters.Rest }

// play runs the real code. Among so few holders even a search is quick.
func (g *game) play() {
	sharing := cheaters.Sharing{Scheme: g.Scheme, Strategy: g.Strategy, Whole: g.whole(), Manifest: pick(g.Manifest, cheaters.Trusted, "")}
	g.trial, g.err = sharing.Play(g.ctx, g.Seed, g.with(lying), g.with(absent))
}

func (g *game) turn(holder int) {
	g.selected, g.roles[holder] = holder, (g.roles[holder]+1)%(absent+1)
}

func (g *game) actions() (actions []action) {
	add := func(key, word, help string, change func()) {
		actions = append(actions, action{key, word, help, func() {
			change()
			s := &g.Scheme
			s.Holders = max(2, min(s.Holders, MaxPlayers))
			s.Threshold, g.selected = max(2, min(s.Threshold, s.Holders)), (g.selected+s.Holders)%s.Holders
			g.play()
		}})
	}
	add("space", "", "honest, lying or absent", func() { g.turn(g.selected) })
	add("enter", "", "", func() { g.turn(g.selected) })
	add("left", "", "", func() { g.selected-- })
	add("right", "", "", func() { g.selected++ })
	for i := range min(9, g.Scheme.Holders) {
		add(strconv.Itoa(i+1), "", "", func() { g.turn(i) })
	}
	add("k", "k+", "one more needed", func() { g.Scheme.Threshold++ })
	add("K", "k-", "one fewer needed", func() { g.Scheme.Threshold-- })
	add("n", "n+", "one more holder", func() { g.Scheme.Holders++ })
	add("N", "n-", "one fewer holder", func() { g.Scheme.Holders-- })
	add("p", "parts", "parts of a share", func() { g.Scheme.Parts = pick(g.Scheme.Parts == 8, 2, g.Scheme.Parts+1) })
	add("s", "strategy", "how they lie", func() {
		all := cheaters.Builtins()
		g.Strategy = all[(slices.Index(all, g.Strategy)+1)%len(all)]
	})
	add("w", "whole", "traces or whole shares", func() { g.Whole = !g.Whole })
	add("m", "manifest", "a manifest, or none", func() { g.Manifest = !g.Manifest })
	return actions
}

func (g *game) gameScreen() screen {
	sc := screen{
		name: "game", body: g.describe(), picture: g.draw, next: g.lesson(), actions: g.actions(), instant: true, back: g.leave,
		about: []string{
			"The secret is made up, but all three answers come from the real code.",
			"Plain Shamir trusts the first whole shares to arrive, and the liars are quickest. The trace decoder treats the traces as an error-correcting code. sss adds a search, and the fingerprint as its judge.",
			"What is sent is counted in whole shares. sss knows the true fingerprint here.",
		},
	}
	if g.plain {
		sc.field, sc.hint = g.number, "Type a holder's number to turn them from honest to lying, to absent, and back."
		sc.enter.do = func() {
			if n, err := strconv.Atoi(g.number.value()); err != nil || n < 1 || n > g.Scheme.Holders {
				g.note(doubtful, "That is no holder's number, and none of the words.")
			} else {
				g.turn(n - 1)
				g.play()
			}
		}
	}
	return sc
}
