package screens

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
)

func TestTheFilterMarksWhatWouldBeLost(t *testing.T) {
	for _, test := range []struct{ in, want string }{
		{"pä€😀\x1b[D\x17", "pä€😀\x1b[D\x17"},
		{"p\xe4ss\x9e\ufffd\xe2\x82\r", "p!ss!!!!\r"},
		{"<a\x1b[1mb\x1b[20>\x1b[A", "<a!\x1b[1mb!\x1b[20>\x1b[A"},
	} {
		spell := strings.NewReplacer("<", pasteStart, ">", pasteEnd, "!", lostMark).Replace
		in := spell(test.in)
		for cut := len(pasteStart); cut <= len(in); cut++ {
			var filter inputFilter
			out := filter.markLosses(nil, []byte(in[:cut]))
			if out = filter.markLosses(out, []byte(string(filter.partial)+in[cut:])); string(out) != spell(test.want) {
				t.Errorf("%q, cut at %d, gave %q", in, cut, out)
			}
		}
	}
}

// burst hands the model keys with no time between them, and then lets them settle.
func burst(m *model, keys string) {
	for _, r := range keys {
		m.input(keyOf(r))
	}
	m.settle()
	m.finishJob()
}

func TestAPasteChoosesNothingAtAMenu(t *testing.T) {
	s := newSample(t, 14, 2, 3, 20)
	for _, text := range []string{"\n" + s.whole(3), "\r\n\r\n" + s.trace(3)[36:] + "\r\n", "\rHello,\rhere it is:\r" + s.whole(3) + "\r", "\rHello\rthere\r"} {
		out := filepath.Join(t.TempDir(), "out")
		c := newCollecting(newDialog(t.Context(), false), Recovery{Start: contributions(s.shares[:2]...), Output: out})
		c.finishJob()
		burst(newModel(c.dialog), text)
		if _, err := os.Stat(out); err == nil || c.over || c.Session.Len() == 2 && len(c.input.Text) == 0 {
			t.Errorf("%q wrote the secret, or was not taken as an entry", text)
		}
		c.close()
	}
}

func TestAScriptNeedNotWaitAtAMenu(t *testing.T) {
	s := newSample(t, 15, 2, 3, 20)
	t.Chdir(t.TempDir())
	c := newCollecting(newDialog(t.Context(), false), Recovery{Start: contributions(s.shares[:2]...)})
	defer c.close()
	c.finishJob()
	m := newModel(c.dialog)
	burst(m, "\rout\r")
	if saved, _ := os.ReadFile("out"); string(saved) != s.secret {
		t.Errorf("got %q", saved)
	}
	burst(m, string(ctrl('x'))+"\r"+s.whole(3)+"\r")
	if c.Session.Len() != 2 || c.view.Entries()[1].Share.Holder() != 3 {
		t.Errorf("the entries are %v", c.view.Entries())
	}
}

func TestNoPartOfAShareBecomesAFileName(t *testing.T) {
	t.Parallel()
	s := newSample(t, 16, 2, 3, 20)
	u, _ := recovering(t, Recovery{Start: contributions(s.shares[:2]...)})
	u.sees("> Save it")
	u.presses('\r')
	for _, text := range []string{s.whole(3)[36:], s.rest(3), grouped(strings.ToUpper(s.rest(3)))} {
		u.program.Send(tea.PasteMsg{Content: filepath.Join(t.TempDir(), text)})
		u.sees("••••")
		u.presses('\r')
		u.sees("may be a share", "New file: ──")
	}
}

func TestRefreshingTheStatusLeavesTheScreenFree(t *testing.T) {
	s := newSample(t, 17, 2, 3, 20)
	c := newCollecting(newDialog(t.Context(), false), Recovery{Start: contributions(s.shares[:2]...)})
	defer c.close()
	c.finishJob()
	c.Session.Remove(c.view.Entries()[1].ID)
	c.refreshStatus()
	if c.status.Shares != 2 || !c.job.blocksInput || c.view.Secret != nil || c.view.Recovered {
		t.Errorf("before the job is done: %+v", c.view)
	}
	if c.finishJob(); c.status.Shares != 1 || c.view.Shares != 1 {
		t.Errorf("after it: %+v", c.view)
	}
}
