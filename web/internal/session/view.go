package session

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// A View is all that the page shows. It holds no secret and no share, and no invisible
// character of a user's.
type View struct {
	Standing     string
	Have, Needed int // whole shares
	Next         []advice.Line
	Fingerprint  string // in groups; empty while sets compete
	Trusted      string // what the choice in force means
	Sets         []Option
	Manifests    []Option
	Entries      []Entry

	Recovered bool
	Kind      shamir.SecretKind
	Use       []advice.Line
	CanUnlock bool
}

// An Option is something that the user may choose to trust.
type Option struct {
	Label, Detail string
	Choice        Choice
}

// An Entry is an input, with any copies of it.
type Entry struct {
	IDs   []int
	Name  string
	Lines []advice.Line
}

func (s *Session) view(r *shamir.Report, err error, owners []*input, choice Choice) *View {
	v := &View{
		Standing: advice.Standing(r), Have: r.Shares, Needed: r.Threshold, Next: escaped(advice.Next(r, err)),
		Entries: s.entries(r, owners), Sets: sets(r, err), Recovered: r.Recovered, Kind: r.SecretKind,
	}
	if r.Fingerprint != (shamir.Fingerprint{}) {
		v.Fingerprint = grouped(r.Fingerprint)
	}
	if r.ManifestCode != "" {
		v.Trusted = "You trust the manifest with the code " + r.ManifestCode + "."
	} else if choice != (Choice{}) {
		v.Trusted = "You chose this fingerprint. Shares with another do not count."
	}
	if r.ManifestCode == "" {
		for _, m := range s.manifests() {
			v.Manifests = append(v.Manifests, s.option(m))
		}
	}
	switch r.SecretKind {
	case shamir.LockedFile:
		v.Use, v.CanUnlock = s.unlocking()
	default:
		for _, text := range advice.Use(r.SecretKind, "") {
			v.Use = append(v.Use, advice.Line{Text: text})
		}
	}
	return v
}

func (s *Session) option(m manifestCopy) Option {
	o := Option{m.Code(), "For the fingerprint " + grouped(m.Set().Fingerprint) + ".", Choice{Set: m.Set(), Manifest: m.Code()}}
	if from := m.namesFrom; from != nil {
		o.Label += ", with the names in " + termtext.Escape(from.name)
		if alike := slices.DeleteFunc(slices.Clone(s.inputs), func(in *input) bool { return in.name != from.name }); len(alike) > 1 {
			o.Label += fmt.Sprintf(" (number %d of the %d files of that name, in the order added)", slices.Index(alike, from)+1, len(alike))
		}
		o.Detail = "Only if you kept this copy yourself: the code does not cover the names, so a liar can change them. They are " +
			termtext.Escape(strings.TrimSpace(termtext.List(m.Names, 12)+". "+m.Title))
		o.Choice.NamesFrom = from.id
	}
	return o
}

// unlocking says what to do with the key of a locked file.
func (s *Session) unlocking() (lines []advice.Line, can bool) {
	lines = []advice.Line{{Tone: advice.Strong, Text: "These shares are the key of a locked file, whose name ends in .age. Add that file as you would a share; if it is in a zip, unpack that first."}}
	for _, in := range s.inputs {
		if in.locked == nil {
			continue
		} else if in.locked.Size() <= maxLocked {
			return []advice.Line{{Text: "These shares are the key of a locked file. You need its passphrase only to open it with another program."}}, true
		}
		name := path.Base(in.name)
		lines = append([]advice.Line{advice.Linef(advice.Doubtful, "%s has over %d MiB, too much for this page.", name, MaxFile>>20)}, advice.Unlocking(name)...)
	}
	return escaped(lines), false
}

// sets returns the sets to choose among: fingerprints first, and parameters only if one
// fingerprint has several. Their order says nothing of how many claim each.
func sets(r *shamir.Report, err error) (options []Option) {
	for _, set := range r.Sets {
		o := Option{Label: grouped(set.Fingerprint), Detail: termtext.Escape(advice.Set(set, 4))}
		switch {
		case r.Disputed && set.Fingerprint == r.Fingerprint:
			o.Label, o.Choice.Set = fmt.Sprintf("Any %d of %d", set.Threshold, set.Holders), set.Set
		case r.Fingerprint == shamir.Fingerprint{}, errors.Is(err, shamir.ErrUnread):
			o.Choice.Fingerprint = set.Fingerprint.String()
		default:
			continue
		}
		options = append(options, o)
	}
	slices.SortStableFunc(options, func(a, b Option) int { return strings.Compare(a.Label, b.Label) })
	return options
}

func (s *Session) entries(r *shamir.Report, owners []*input) (entries []Entry) {
	findings, skipped := map[*input][]shamir.Finding{}, map[string]bool{}
	for _, f := range r.Contributions {
		findings[owners[f.Index]] = append(findings[owners[f.Index]], f)
	}
	for _, skip := range r.Skipped {
		skipped[skip.Source] = true
	}
	// A kit has its share twice, and every kit the same locked file. Such copies join the first.
	first := map[string]int{}
	for _, in := range s.inputs {
		fs, key, isCopy := findings[in], "", false
		if in.locked != nil {
			key, isCopy = fmt.Sprint("locked ", in.locked.Size(), path.Base(in.name)), true
		} else if len(fs) == 1 && path.Ext(in.name) != "" {
			key, isCopy = fmt.Sprint("share ", in.digest(), path.Dir(in.name)), fs[0].Verdict == shamir.Duplicate
		}
		if i, ok := first[key]; ok && isCopy {
			entries[i].IDs = append(entries[i].IDs, in.id)
			if in.locked == nil {
				entries[i].Name += ", " + termtext.Escape(path.Base(in.name))
			}
		} else if lines := in.remarks(fs, skipped); lines != nil {
			if key != "" {
				first[key] = len(entries)
			}
			entries = append(entries, Entry{[]int{in.id}, termtext.Escape(in.name), escaped(lines)})
		}
	}
	return entries
}

// digest tells inputs with different shares apart.
func (in *input) digest() []byte {
	h := sha256.New()
	for _, c := range in.found {
		text, _ := c.Share.MarshalText()
		h.Write(text)
		clear(text)
	}
	return h.Sum(nil)
}

// remarks returns nil for an input that deserves no mention.
func (in *input) remarks(findings []shamir.Finding, skipped map[string]bool) (lines []advice.Line) {
	for _, f := range findings {
		lines = append(lines, advice.Remarks(f)...)
	}
	if more := len(lines) - 2*advice.MaxNotes; more > 0 {
		lines = append(lines[:2*advice.MaxNotes], advice.Linef(advice.Faint, "And %d more remarks.", more))
	}
	switch {
	case in.locked != nil:
		return []advice.Line{advice.Linef(advice.Normal, "A locked file of %s.", termtext.Size(in.locked.Size()))}
	case lines != nil, unwrap.IsLitter(in.name), in.data == nil && in.found == nil:
		return lines
	case slices.ContainsFunc(in.found, func(c shamir.Contribution) bool { return c.Err == find.ErrManifest }):
		return []advice.Line{{Text: "A manifest: a public list by which shares can be checked."}}
	case len(in.found) == 0:
		return []advice.Line{{Tone: advice.Doubtful, Text: "There is no share in it."}}
	case in.found[0].Err == nil || !skipped[in.found[0].Source]:
		return []advice.Line{{Text: "Part of another entry."}}
	}
	return []advice.Line{{Tone: advice.Doubtful, Text: advice.Sentence(in.found[0].Err.Error())}}
}

func escaped(lines []advice.Line) []advice.Line {
	for i := range lines {
		lines[i].Text = termtext.Escape(lines[i].Text)
	}
	return lines
}

func grouped(f shamir.Fingerprint) string {
	var groups []string
	for group := range slices.Chunk([]byte(f.String()), 4) {
		groups = append(groups, string(group))
	}
	return strings.Join(groups, " ")
}
