package session

import (
	"bytes"
	"slices"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/shamir"
)

// A Draft is what can be said of a text that is being typed, or of a camera's picture.
type Draft struct {
	Lines      []advice.Line
	Readable   bool // it has a share, a trace or a manifest
	Unfinished bool // it is the start of a share, and more rows should follow
}

// Preview reads data without adding it.
func Preview(data []byte) (d Draft) {
	var in input
	defer in.clear()
	in.found, _ = in.intake.Bytes("this", data) // adding it gives the reason
	var c shamir.Collector
	if c.Add(in.found...) != nil {
		return d
	}
	d.Readable = slices.ContainsFunc(in.found, func(c shamir.Contribution) bool { return !c.Share.IsZero() || c.Manifest != nil })
	findings := c.Status().Contributions
	if typed := find.Measure(data); typed.Begun && (typed.Whole == 0 || typed.Have < typed.Whole) && !slices.ContainsFunc(findings, isWhole) {
		// A trace on one line was pasted, not typed.
		pasted := len(findings) == 1 && findings[0].Verdict == shamir.Unchecked && !bytes.ContainsAny(bytes.TrimSpace(data), " \n")
		if d.Unfinished = !pasted; d.Unfinished {
			d.Lines = []advice.Line{advice.Typing(typed.Have, typed.Whole)}
			return d
		}
	}
	for _, f := range findings[:min(len(findings), advice.MaxNotes)] {
		d.Lines = append(d.Lines, advice.Remarks(f)...)
	}
	d.Lines = escaped(d.Lines)
	return d
}

// isWhole holds too for a share that lacks a character or so, and was mended.
func isWhole(f shamir.Finding) bool {
	return f.Verdict == shamir.Unchecked && f.Kind == shamir.KindShare
}
