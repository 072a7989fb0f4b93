package screens

import (
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/exp/teatest/v2"

	"github.com/sss/sss/cheaters"
	"github.com/sss/sss/shamir"
)

// A sample is a seeded set, as its holders would read it out.
type sample struct {
	secret string
	shares shamir.Shares
}

func newSample(t *testing.T, seed uint64, k, n, size int) sample {
	secret, shares, err := shamir.Scheme{Threshold: k, Holders: n}.Sample(seed, size)
	if err != nil {
		t.Fatal(err)
	}
	return sample{string(secret), shares}
}

func spell(s shamir.Share) string {
	text, _ := s.MarshalText()
	return string(text)
}

func (s sample) whole(holder int) string { return spell(s.shares[holder-1]) }
func (s sample) trace(holder int) string { return spell(s.shares[holder-1].Trace()) }
func (s sample) rest(holder int) string  { return s.whole(holder)[len(s.trace(holder))+1:] }

func (s sample) lie(holder int) shamir.Share {
	lies, _ := cheaters.Random.Forge(rand.New(rand.NewPCG(uint64(holder), 0)), s.shares[holder-1:holder])
	return lies[0]
}

// manifest returns the set's, with these names, and its text.
func (s sample) manifest(t *testing.T, names ...string) (*shamir.Manifest, []byte) {
	m, _ := shamir.NewManifest(t.Context(), s.shares...)
	m.Names = names
	text, _ := m.MarshalText()
	return m, text
}

func contributions(shares ...shamir.Share) (found []shamir.Contribution) {
	for _, s := range shares {
		parsed, _ := shamir.Parse("file", []byte(spell(s)))
		parsed[0].Source = s.String()
		found = append(found, parsed...)
	}
	return found
}

// mistype makes the character at each offset another one of the alphabet.
func mistype(text string, offsets ...int) string {
	b := []byte(text)
	for _, at := range offsets {
		b[at] = pick[byte](b[at] == 'x', 'y', 'x')
	}
	return string(b)
}

// A filmed model keeps its last frame, since the output holds only the changes.
type filmed struct {
	*model
	last atomic.Pointer[string]
}

func (f *filmed) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if _, ok := msg.(tick); ok {
		f.drawn = time.Time{} // so that this frame is not skipped
	}
	_, cmd := f.model.Update(msg)
	return f, cmd
}

func (f *filmed) View() tea.View {
	view := f.model.View()
	f.last.Store(&view.Content)
	return view
}

// A user works a dialog through teatest.
type user struct {
	*testing.T
	program *teatest.TestModel
	film    *filmed
}

func sitAt(t *testing.T, s *dialog) *user {
	u := &user{T: t, film: &filmed{model: newModel(s)}}
	u.film.last.Store(new(string))
	u.program = teatest.NewTestModel(t, u.film, teatest.WithInitialTermSize(80, 24))
	t.Cleanup(func() {
		u.program.Send(stop{})
		u.leaves()
		s.close()
	})
	return u
}

func TestMain(m *testing.M) {
	os.Unsetenv("TERM") // which could ask for the plain mode
	m.Run()
}

func recovering(t *testing.T, r Recovery) (*user, *collecting) {
	c := newCollecting(newDialog(t.Context(), false), r)
	return sitAt(t, c.dialog), c
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func (u *user) frame() string { return ansi.Strip(*u.film.last.Load()) }

// sees waits for a frame that has all the texts, however they are wrapped.
func (u *user) sees(texts ...string) {
	u.Helper()
	for deadline := time.Now().Add(10 * time.Second); ; time.Sleep(2 * time.Millisecond) {
		frame, missing := u.frame(), ""
		for _, text := range texts {
			if !strings.Contains(oneLine(frame), text) {
				missing = text
			}
		}
		if missing == "" {
			return
		} else if time.Now().After(deadline) {
			u.Fatalf("no %q in:\n%s", missing, frame)
		}
	}
}

func (u *user) doesNotSee(text string) {
	u.Helper()
	if strings.Contains(oneLine(u.frame()), text) {
		u.Fatalf("%q is in:\n%s", text, u.frame())
	}
}

func keyOf(r rune) tea.KeyPressMsg {
	switch {
	case r == '\r':
		return tea.KeyPressMsg{Code: tea.KeyEnter}
	case r == '\t' || r == tea.KeyEscape || r == tea.KeyBackspace || r > 0x10ffff:
		return tea.KeyPressMsg{Code: r}
	case r < ' ':
		return tea.KeyPressMsg{Code: r + 'a' - 1, Mod: tea.ModCtrl}
	}
	return tea.KeyPressMsg{Code: r, Text: string(r)}
}

func ctrl(letter rune) rune { return letter - 'a' + 1 }

func (u *user) presses(keys ...rune) {
	for _, r := range keys {
		u.program.Send(keyOf(r))
	}
}

func (u *user) types(text string) { u.presses([]rune(text)...) }

// enters pastes text, presses Enter, and waits for the answer.
func (u *user) enters(text string, answer ...string) {
	u.Helper()
	u.program.Send(tea.PasteMsg{Content: text})
	u.presses('\r')
	u.sees(answer...)
}

func (u *user) leaves() { u.program.WaitFinished(u, teatest.WithFinalTimeout(10*time.Second)) }

// returns does what the dialog left the screen for, and sits down again.
func (u *user) returns() *user {
	u.Helper()
	if u.leaves(); !u.film.comeBack() {
		u.Fatal("the dialog is over")
	}
	return sitAt(u.T, u.film.dialog)
}

// chooses takes the item of a menu whose label begins so.
func (u *user) chooses(label string) {
	u.Helper()
	u.sees(label)
	u.presses(slices.Repeat([]rune{tea.KeyUp}, menuRows)...)
	for range menuRows {
		if u.settles("> " + label) {
			u.presses('\r')
			return
		}
		u.presses(tea.KeyDown)
	}
	u.Fatalf("no choice %q in:\n%s", label, u.frame())
}

// settles reports whether the frame has a text, once all that was sent has been drawn.
func (u *user) settles(text string) bool {
	u.program.Send(tick{})
	u.program.Send(tick{}) // Send returns once the message before it is drawn
	return strings.Contains(oneLine(u.frame()), text)
}
