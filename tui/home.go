package tui

import (
	"context"

	"github.com/sss/sss/internal/screens"
)

// A Home is the menu of all that sss guides through.
type Home struct {
	// Of Reading, only Plain and the ways to read are used: ReadText, ReadPath, AddKey and
	// Prompts. Without ReadPath the roll cannot be called.
	Reading Recovery
}

// A Task is a choice at the [Home] menu that is for its caller to carry out.
type Task string

// The tasks. The zero Task means that the user has left.
const (
	Protect Task = "protect"
	Recover Task = "recover"
)

// Run shows the menu until the user chooses a task or leaves, or ctx ends. Checking a share,
// the roll call and the playground lead back to the menu. What they gave the user to pass on,
// which is all public, is returned in lines, since the screen does not outlast Run.
func (h Home) Run(ctx context.Context) (task Task, lines []string, err error) {
	inputs := h.Reading.inputs()
	defer inputs.Session.Close()
	chosen, lines, err := screens.Home{Plain: h.Reading.Plain, Inputs: inputs}.Run(ctx)
	return Task(chosen), lines, err
}
