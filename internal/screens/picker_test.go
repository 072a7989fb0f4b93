package screens

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	tea "charm.land/bubbletea/v2"
)

func TestThePickerKeepsNamesText(t *testing.T) {
	s, dir := newSample(t, 24, 3, 5, 20), t.TempDir()
	os.Mkdir(filepath.Join(dir, "kit"), 0o700)
	os.WriteFile(filepath.Join(dir, "kit", "a\u202e\u009b"), nil, 0o600)
	os.WriteFile(filepath.Join(dir, "kit", "b"), []byte(s.whole(2)), 0o600)
	t.Chdir(dir)
	u, _ := recovering(t, fromDisk(t))
	u.presses(ctrl('o'))
	u.sees("> kit" + string(os.PathSeparator))
	u.presses(tea.KeyRight)
	u.sees(`> a\u202e\u009b`)
	u.presses(tea.KeyDown, '\r')
	u.sees("Added holder 2's share (" + filepath.Join("kit", "b"))
}

func TestThePickerTakesTheFileThatIsMarked(t *testing.T) {
	t.Chdir(t.TempDir())
	for i := range 30 {
		os.WriteFile(fmt.Sprintf("f%02d", i), []byte("another"), 0o600)
	}
	u, p := dealing(t, Dealing{})
	u.chooses("A file")
	u.sees("> f00")
	u.presses(tea.KeyPgDown, tea.KeyPgDown, tea.KeyPgDown)
	u.sees("> f29")
	u.program.Send(tea.WindowSizeMsg{Width: 80, Height: 16})
	u.presses(tea.KeyUp)
	u.sees("> f28")

	// The list is read again, and a name is not taken as if it were typed.
	os.WriteFile("~", []byte("mine"), 0o600)
	u.presses(tea.KeyEscape)
	u.chooses("A file")
	u.sees("> f28")
	u.presses(tea.KeyPgDown)
	u.sees("> ~")
	if u.enters("", "How should the file"); p.file != "~" || string(p.content) != "mine" {
		t.Errorf("took %q, which has %q", p.file, p.content)
	}
}
