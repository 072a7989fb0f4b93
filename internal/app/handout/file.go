package handout

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/enc/textenc"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// Line returns a text share with its line end.
func Line(s shamir.Share) ([]byte, error) {
	line, err := s.MarshalText()
	defer clear(line)
	return slices.Concat(line, []byte("\n")), err
}

// File returns a text share, under comments for whoever finds it years later.
// They carry the manifest, unless that is nil. They hold no date and no labels, so that a reissued file is the same as the lost one.
func File(s shamir.Share, name string, m *shamir.Manifest) ([]byte, error) {
	line, err := Line(s)
	if err != nil {
		return nil, err
	}
	defer clear(line)
	set := s.Set()
	if name = Inert(name)[0]; name != "" {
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
`, s.Holder(), name, set.Holders, advice.Quorum(set.Scheme), set.Fingerprint)
	if m != nil {
		text, err := m.Unlabelled().MarshalText()
		if err != nil {
			return nil, err
		}
		comments += "#\n# This is the set's manifest, which is public. To check the share by it, run: sss inspect\n"
		for row := range bytes.Lines(text) {
			comments += "# " + string(row)
		}
		comments += "#\n"
	}
	comments += fmt.Sprintf("# The share is the line below, in format %d. Its trace is the part before the colon.\n", max(1, set.Format))
	return slices.Concat([]byte(comments), line), nil
}

// Inert returns labels that are to be written beside a share or a manifest, with blanks for those
// in which a reader would find anything. They may come from a manifest, and anyone can change those.
func Inert(labels ...string) []string {
	if isInert(labels...) {
		return labels
	}
	kept := make([]string, len(labels))
	for i, label := range labels {
		if isInert(label) {
			kept[i] = label
		}
	}
	if !isInert(kept...) {
		clear(kept)
	}
	return kept
}

func isInert(labels ...string) bool {
	found, err := shamir.Parse("", []byte(strings.Join(labels, "\n")))
	return err == nil && !slices.ContainsFunc(found, func(c shamir.Contribution) bool {
		return c.Manifest != nil || !errors.Is(c.Err, shamir.ErrNotShare)
	})
}

// ManifestFile returns a manifest under comments. They leave the code out, since it means
// something only when it is computed.
func ManifestFile(m *shamir.Manifest) ([]byte, error) {
	text, err := m.MarshalText()
	if err != nil {
		return nil, err
	}
	b := []byte("# This is the manifest of a set of sss shares. It is public, and holds no share.\n#\n")
	row := func(name, value string) {
		if value != "" {
			b = fmt.Appendf(b, "# %-12s %s\n", name+":", termtext.Escape(value))
		}
	}
	labels := Inert(append([]string{m.Title, m.Date}, m.Names...)...)
	row("Title", labels[0])
	row("Date", labels[1])
	row("To recover", advice.Quorum(m.Set().Scheme))
	row("Fingerprint", m.Set().Fingerprint.String())
	for i, name := range labels[2:] {
		row(fmt.Sprint("Holder ", i+1), name)
	}
	b = append(b, "#\n# To check a share by it, run: sss inspect --expect THIS-FILE SHARE\n# Then compare the code that is shown with the other holders.\n"...)
	return append(b, text...), nil
}

// NameIn returns the name that [File] gave the holder, if path is an
// ordinary file and still has it. A pipe cannot be read a second time.
func NameIn(ctx context.Context, path string, holder int) string {
	if info, err := os.Stat(path); path == "-" || err != nil || !safefile.IsOrdinary(info) {
		return ""
	}
	data, _ := infile.ReadSmall(ctx, path)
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
