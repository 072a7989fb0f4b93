package handout

import (
	"cmp"
	"context"
	"fmt"
	"unicode/utf8"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/handout/label"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// A ManifestRequest asks for the manifest of a set that exists.
type ManifestRequest struct {
	// Names and Title, if they are empty, come from the trusted manifest.
	Names       []string
	Title, Date string
}

// Validate returns a [Refusal] if the labels do not suit a manifest.
func (r ManifestRequest) Validate() error {
	if err := checkNoNameIsEmpty(r.Names); err != nil {
		return err
	}
	return checkManifestLabels(r.Title, r.Names)
}

// Build returns the manifest's file and its code.
func (r ManifestRequest) Build(ctx context.Context, of Existing) (file []byte, code string, err error) {
	if err := cmp.Or(r.Validate(), checkNameCount(r.Names, of.Set.Holders)); err != nil {
		return nil, "", err
	}
	if of.Set.Rule != "" {
		if err := checkNamesDiffer(r.Names); err != nil {
			return nil, "", err
		}
	}
	m, err := of.Secret.Manifest(ctx)
	if err != nil {
		return nil, "", err
	}
	if of.Trusted != nil {
		m.Title = of.Trusted.Title
		m.Names = of.Trusted.Names
	}
	if r.Title != "" {
		m.Title = r.Title
	}
	if r.Names != nil {
		m.Names = r.Names
	}
	m.Date = r.Date
	file, err = manifestFile(m)
	return file, m.Code(), err
}

func checkManifestLabels(title string, names []string) error {
	for _, text := range append([]string{title}, names...) {
		if len(text) > manifest.MaxLabel || !utf8.ValidString(text) {
			return refuse(LabelUnfitForManifest,
				"a title or a name must be UTF-8, of at most %d bytes", manifest.MaxLabel)
		}
	}
	return nil
}

// manifestFile returns a manifest under comments. They leave the code out, since it means something
// only when it is computed.
func manifestFile(m *shamir.Manifest) ([]byte, error) {
	text, err := m.MarshalText()
	if err != nil {
		return nil, err
	}
	file := []byte("# This is the manifest of a set of sss shares. It is public, and holds no share.\n#\n")
	row := func(name, value string) {
		if value != "" {
			file = fmt.Appendf(file, "# %-12s %s\n", name+":", termtext.Escape(value))
		}
	}
	shown := label.Inert(append([]string{m.Title, m.Date}, m.Names...)...)
	row("Title", shown[0])
	row("Date", shown[1])
	quorum := advice.Quorum(m.Set().Scheme)
	if rule := shownRule(m.Set().Scheme, shown[2:]); rule != nil {
		quorum = rule.String()
	}
	row("To recover", quorum)
	row("Fingerprint", m.Set().Fingerprint.String())
	for i, name := range shown[2:] {
		row(fmt.Sprint("Holder ", i+1), name)
	}
	file = append(file, "#\n# To check a share by it, run: sss inspect --expect THIS-FILE SHARE\n"...)
	file = append(file, "# Then compare the code that is shown with the other holders.\n"...)
	return append(file, text...), nil
}
