package session

import (
	"bytes"
	"slices"

	"github.com/sss/sss/internal/advice"
	"github.com/sss/sss/internal/bech32"
	"github.com/sss/sss/internal/find"
	"github.com/sss/sss/internal/format"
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
	have, length, begun := measure(data)
	if begun && (length == 0 || have < length) {
		// A trace on one line was pasted, and a share that lacks a character or so can be mended.
		sound := len(findings) == 1 && findings[0].Verdict == shamir.Unchecked
		pasted := sound && !bytes.ContainsAny(bytes.TrimSpace(data), " \n")
		if d.Unfinished = !pasted && !(sound && findings[0].Kind == shamir.KindShare); !pasted {
			d.Lines = []advice.Line{advice.Typing(have, length)}
			return d
		}
	}
	for _, f := range findings[:min(len(findings), advice.MaxNotes)] {
		d.Lines = append(d.Lines, advice.Remarks(f)...)
	}
	d.Lines = escaped(d.Lines)
	return d
}

// measure reports whether text begins as a share does. If so it counts its characters, and
// returns how many its header calls for, or zero if that is not all there. The colon is not counted.
func measure(text []byte) (have, length int, begun bool) {
	const headerValues = 8
	values := make([]byte, 0, len(text))
	defer clear(values[:cap(values)])
	for _, c := range text {
		if find.IsDigit(c)|find.IsLetter(c)|bech32.Within(c, '?', '?') == 1 {
			values = append(values, bech32.Value(c))
		}
	}
	for i, value := range values[:min(len(values), len(format.Marker))] {
		if value != bech32.Value(format.Marker[i]) {
			return 0, 0, false
		}
	}
	if header := values[min(len(values), len(format.Marker)):]; len(header) >= headerValues {
		first, _ := bech32.Unpack(header[:headerValues])
		set := format.Set{Scheme: format.Scheme{Parts: int(first[0]&7) + 1}, PartSize: int64(format.ClaimedSize(header))}
		length = len(format.Marker) + format.TraceValues(int(set.PartSize)) + set.RestValues()
	}
	return len(values), length, len(values) > 0
}
