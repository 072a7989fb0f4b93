package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"unicode"
	"unicode/utf16"

	"github.com/sss/sss/internal/blocking"
	"github.com/sss/sss/internal/prompt"
	"github.com/sss/sss/internal/safefile"
)

// An output is the value of -o: a new file or, if empty or "-", standard output.
type output string

func (o output) isStdout() bool { return o == "" || o == "-" }

func (o output) isTerminal() bool { return o.isStdout() && prompt.IsTerminal(os.Stdout) }

// vacant fails early where write would fail late.
func (o output) vacant() error {
	if o.isStdout() {
		return nil
	}
	return safefile.Vacant(string(o))
}

// write sends what produce writes to the output. A file appears whole or not at all.
func (o output) write(ctx context.Context, produce func(io.Writer) error) error {
	if o.isStdout() {
		return produce(blocking.Writer(ctx, os.Stdout))
	}
	f, err := safefile.Create(string(o))
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := produce(blocking.Writer(ctx, f)); err != nil {
		return err
	}
	return safefile.Commit(f)
}

// writeAll writes the chunks, and clears them.
func (o output) writeAll(ctx context.Context, chunks ...[]byte) error {
	defer clearAll(chunks)
	return o.write(ctx, func(w io.Writer) error {
		for _, chunk := range chunks {
			if _, err := w.Write(chunk); err != nil {
				return err
			}
		}
		return nil
	})
}

func clearAll(chunks [][]byte) {
	for _, chunk := range chunks {
		clear(chunk)
	}
}

func (o output) writeJSON(ctx context.Context, v any) error {
	data, err := marshalJSON(v)
	if err != nil {
		return err
	}
	return o.writeAll(ctx, data)
}

// marshalJSON indents v, and escapes every character that a terminal might obey.
func marshalJSON(v any) ([]byte, error) {
	data, err := json.MarshalIndent(v, "", "  ")
	if err != nil {
		return nil, err
	}
	safe := make([]byte, 0, len(data)+1)
	for _, r := range string(data) {
		if r == '\n' || unicode.IsGraphic(r) {
			safe = append(safe, string(r)...)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			safe = fmt.Appendf(safe, `\u%04x`, unit)
		}
	}
	return append(safe, '\n'), nil
}
