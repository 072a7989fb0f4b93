package handout

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/sss/sss/internal/advice"
	"github.com/sss/sss/internal/intake"
	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/internal/textenc"
	"github.com/sss/sss/shamir"
)

// Line returns a text share with its line end.
func Line(s shamir.Share) ([]byte, error) {
	line, err := s.MarshalText()
	defer clear(line)
	return slices.Concat(line, []byte("\n")), err
}

// File returns a text share, under comments for whoever finds it years later.
// They hold no date, so that a reissued file is the same as the lost one.
func File(s shamir.Share, name string) ([]byte, error) {
	line, err := Line(s)
	if err != nil {
		return nil, err
	}
	defer clear(line)
	set := s.Set()
	if name != "" {
		name = " (" + termtext.Escape(name) + ")"
	}
	comments := fmt.Sprintf(`# This is one share of a secret. Keep it safe, and keep it private.
#
# Holder:       %d%s
# Shares dealt: %d
# To recover:   %s
# Fingerprint:  %s
#
# Alone it reveals nothing of the secret but its length. To recover the secret,
# gather enough shares with this fingerprint, get the program sss (Shamir secret
# sharing; Go module github.com/sss/sss), and run: sss recover
# The share is the line below, in format 1. Its trace is the part before the colon.
`, s.Holder(), name, set.Holders, advice.Quorum(set.Scheme), set.Fingerprint)
	return slices.Concat([]byte(comments), line), nil
}

// NameIn returns the name that [File] gave the holder, if path is an
// ordinary file and still has it. A pipe cannot be read a second time.
func NameIn(ctx context.Context, path string, holder int) string {
	if info, err := os.Stat(path); path == "-" || err != nil || !info.Mode().IsRegular() {
		return ""
	}
	data, _ := intake.ReadSmall(ctx, path)
	defer clear(data)
	text := textenc.ToUTF8(data)
	defer clear(text)
	for line := range bytes.Lines(text) {
		if value, ok := bytes.CutPrefix(line, []byte("# Holder:")); ok {
			name, opened := bytes.CutPrefix(bytes.TrimSpace(value), fmt.Appendf(nil, "%d (", holder))
			if name, closed := bytes.CutSuffix(name, []byte(")")); opened && closed {
				return string(name)
			}
		}
	}
	return ""
}
