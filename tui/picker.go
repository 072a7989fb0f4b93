package tui

import (
	"os"
	"path/filepath"
	"strings"

	"charm.land/bubbles/v2/filepicker"
	tea "charm.land/bubbletea/v2"

	"github.com/sss/sss/internal/termtext"
)

// A picker lists a folder under an empty path field.
type picker struct {
	filepicker.Model
	open bool
}

// browse shows a folder. Each gets a new list, so that no position outlives its files.
func (p *picker) browse(folder string) {
	list := filepicker.New()
	list.CurrentDirectory, list.Styles = folder, filepicker.Styles{}
	list.ShowPermissions, list.ShowSize, list.DirAllowed, list.AutoHeight = false, false, true, false
	list.SetHeight(max(p.Height(), 1))
	p.Model, _ = list.Update(list.Init()())
	p.open = true
}

// picking reports whether the screen shows the list, and opens that if need be.
func (m *model) picking(sc screen) bool {
	if !sc.browse || !sc.field.empty() {
		return false
	} else if !m.picker.open {
		folder, _ := filepath.Abs(".")
		m.picker.browse(folder)
	}
	return true
}

// selection returns the path that is selected, or "" in an empty folder.
func (p *picker) selection() string {
	chosen, _ := p.Update(tea.KeyPressMsg{Code: tea.KeyEnter})
	if here, err := filepath.Abs("."); err == nil {
		if short, err := filepath.Rel(here, chosen.Path); err == nil && filepath.IsLocal(short) {
			return short
		}
	}
	return chosen.Path
}

// move obeys a key, and reports whether it is one of the list's.
func (p *picker) move(key tea.KeyPressMsg) bool {
	switch key.String() {
	case "up", "down", "pgup", "pgdown":
		p.Model, _ = p.Update(key)
	case "left":
		p.browse(filepath.Dir(p.CurrentDirectory))
	case "right":
		if info, err := os.Stat(p.selection()); err == nil && info.IsDir() {
			folder, _ := filepath.Abs(p.selection())
			p.browse(folder)
		}
	default:
		return false
	}
	return true
}

// draw returns at most height rows. The list itself would pass on control characters in names.
func (p *picker) draw(height int) []string {
	if height = max(1, min(height-1, 12)); height != p.Height() {
		p.SetHeight(height)
		p.browse(p.CurrentDirectory)
	}
	rows := []string{colour(faint, "In "+termtext.Escape(p.CurrentDirectory)+":")}
	for row := range strings.SplitSeq(strings.TrimRight(p.View(), " \n"), "\n") {
		if len(row) > 2 {
			if info, err := os.Stat(filepath.Join(p.CurrentDirectory, row[2:])); err == nil && info.IsDir() {
				row += string(os.PathSeparator)
			}
		}
		if row = termtext.Escape(row); len(rows) <= height {
			rows = append(rows, "  "+pick(strings.HasPrefix(row, p.Cursor), accent.Render(row), row))
		}
	}
	return rows
}
