package handout

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/handout/label"
	"github.com/sss/sss/internal/enc/textenc"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// Line returns a text share with its line end, for the caller to clear.
func Line(s shamir.Share) ([]byte, error) {
	line, err := s.MarshalText()
	if err != nil {
		return nil, err
	}
	defer clear(line)
	return slices.Concat(line, []byte("\n")), nil
}

const shareComments = `# This is one share of a secret. Keep it safe, and keep it private.
#
# Holder:       %s
# Shares dealt: %d
# To recover:   %s
# Fingerprint:  %s
#
# Alone it reveals nothing of the secret but its length. To recover the secret,
# gather enough shares with this fingerprint, get the program sss (Shamir secret
# sharing; Go module github.com/sss/sss), and run: sss recover
`

// shareFile returns a text share, under comments for whoever finds it years later. They carry the
// manifest, unless that is nil. They have no date and no title, so that a reissued file is the same
// as the lost one.
func shareFile(s shamir.Share, name string, m *shamir.Manifest) ([]byte, error) {
	holder := fmt.Sprint(s.Holder())
	if name != "" && label.AreInert(name) {
		holder += " (" + termtext.Escape(name) + ")"
	}
	set := s.Set()
	var comments strings.Builder
	fmt.Fprintf(&comments, shareComments, holder, set.Holders, advice.Quorum(set.Scheme), set.Fingerprint)
	if m != nil {
		text, err := m.Unlabelled().MarshalText()
		if err != nil {
			return nil, err
		}
		comments.WriteString("#\n# This is the set's manifest, which is public. " +
			"To check the share by it, run: sss inspect\n")
		for row := range bytes.Lines(text) {
			fmt.Fprintf(&comments, "# %s", row)
		}
		comments.WriteString("#\n")
	}
	fmt.Fprintf(&comments, "# The share is the line below, in format %d. Its trace is the part before the colon.\n",
		max(1, set.Format))

	line, err := Line(s)
	if err != nil {
		return nil, err
	}
	defer clear(line)
	return slices.Concat([]byte(comments.String()), line), nil
}

// NameIn returns the name that the comments in a share's file give its holder, or "". It reads only
// an ordinary file, since a pipe cannot be read a second time.
func NameIn(ctx context.Context, path string, holder int) string {
	info, err := os.Stat(path)
	if path == "-" || err != nil || !safefile.IsOrdinary(info) {
		return ""
	}
	data, _ := infile.ReadSmall(ctx, path)
	defer clear(data)
	text := textenc.ToUTF8(data)
	defer clear(text)
	for line := range bytes.Lines(text) {
		value, isHolderLine := bytes.CutPrefix(line, []byte("# Holder:"))
		name, opened := bytes.CutPrefix(bytes.TrimSpace(value), fmt.Appendf(nil, "%d (", holder))
		name, closed := bytes.CutSuffix(name, []byte(")"))
		if isHolderLine && opened && closed {
			return string(name)
		}
	}
	return ""
}
