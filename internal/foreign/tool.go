// Package foreign checks and combines the shares of other tools. Each tool has a package below this
// one, which implements [Tool], and package tools lists them. The shares come in through package
// intake, as those of sss do.
//
// Such shares carry no fingerprint, so every [Report] says how much evidence there is for its secret.
package foreign

import (
	"context"
	"io"

	"github.com/sss/sss/internal/enc/resemble"
	"github.com/sss/sss/internal/input/intake"
	"github.com/sss/sss/shamir"
)

// A Tool is another program's share format.
type Tool interface {
	intake.Recogniser
	Info() Info
	// Shape says what its shares look like, to the guards on arguments and visible fields.
	Shape() resemble.Shape
	// NewCombiner takes over the shares that were recognised, and clears them if it fails. The
	// function progress may be nil.
	NewCombiner(found intake.Recognised, progress func(shamir.Progress)) (Combiner, error)
}

// A Combiner judges the shares of one tool, and computes their secret. [Codeword] is the one for plain
// Shamir sharing, and documents the methods.
type Combiner interface {
	ChooseThreshold(flag string, given, fallback int) (t Threshold, notes []string, err error)
	Verify(context.Context, Threshold) (*Report, error)
	Recover(context.Context, Threshold) (Secret, *Report, error)
	Draft(context.Context, Threshold, io.Writer) (*Report, error)
	// Clear overwrites the shares, and all that was kept of their secret.
	Clear()
}

// A Secret has been checked as far as its shares allow. It can be written until its Combiner is cleared.
type Secret interface {
	Stream(context.Context, io.Writer) error
}

// Info is the constants that describe a tool.
type Info struct {
	Name    string   // as on the command line, and in the JSON report
	Aliases []string // other names on the command line
	Usage   string   // its name in a list of choices
	Summary string   // what its shares are
	Noun    string   // the tool's word for a share

	// XInName is whether x is in a file's name. If not, it is one byte of the share.
	XInName bool

	MaxShares     int    // in one run, duplicates included
	SecretSize    int64  // of the tool's own secrets, or 0 if they have any size
	SizeNote      string // for another size: a format that takes that, and SecretSize
	ThresholdHelp string // where to look up the threshold
	KeepAdvice    string // why the old shares must be kept after resharing, if they must
}

// Tag returns what that method of [intake.Recogniser] does.
func (i Info) Tag() (resemble.Tool, string) { return resemble.Tool(i.Name), i.Noun }
