package tui

import (
	"context"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/internal/screens"
	"github.com/sss/sss/shamir"
)

// MaxPlayers is the most holders in a [Playground].
const MaxPlayers = screens.MaxPlayers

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
func (p Playground) Run(ctx context.Context) error { return screens.Playground(p).Run(ctx) }

// Validate says why a playground cannot start so.
func (p Playground) Validate() error { return screens.Playground(p).Validate() }
