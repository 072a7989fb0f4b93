package tui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"github.com/sss/sss/internal/prompt"
)

// A model is the Bubble Tea front end of a session.
type model struct {
	*session
	width, height int

	shown            string // the name of the screen that the next four belong to
	scroll, selected int
	room, hiddenRows int // of the body, as last drawn

	// A paste that is not bracketed looks like typing. So a line end counts as Enter
	// only once nothing has followed it for a moment.
	breaks   int    // line ends not yet known to be Enter or text
	menuText string // the start of what was typed where there is no field
	afterCR  bool
	lastText time.Time
	settling bool // the timer for a settled message is running

	// An Enter at a menu is deferred, with the input right after it, in case it began a paste.
	deferred  []tea.Msg
	replaying bool
	lastKey   time.Time // when a non-text key last came; zero if text has come since

	suspectKey time.Time // when a key came that may be a control character in a pasted secret
	lastInput  time.Time // when input last came after the session ended

	watched *job
	ticking bool
	queue   []tea.Msg // input that waits for a job
	frame   tea.View
	drawn   time.Time
}

type (
	settled struct{}
	tick    struct{}
	stop    struct{}
	drained struct{}
)

func newModel(s *session) *model { return &model{session: s, width: 80, height: 24} }

func runModel(m *model, in, out *os.File) error {
	os.Unsetenv("TEA_TRACE")
	os.Unsetenv("TEA_DEBUG")
	options := []tea.ProgramOption{tea.WithInput(&inputFilter{File: in, keys: prompt.Keys(in)}), tea.WithOutput(out)}
	if os.Getenv("NO_COLOR") != "" {
		options = append(options, tea.WithColorProfile(colorprofile.Ascii))
	}
	program := tea.NewProgram(m, options...)
	// Not tea.WithContext, which would skip the last, empty frame.
	defer context.AfterFunc(m.ctx, func() { program.Send(stop{}) })()
	if runtime.GOOS == "windows" {
		defer watchSize(out, program.Send)()
	}
	_, err := program.Run()
	switch {
	case errors.Is(err, tea.ErrProgramPanic):
	case m.ctx.Err() != nil:
		return m.ctx.Err()
	case errors.Is(err, tea.ErrInterrupted), err == nil && !m.over:
		return context.Canceled
	case err == nil:
		return nil
	}
	return fmt.Errorf("the full screen failed, so try the plain mode: %w", err)
}

func (m *model) Init() tea.Cmd { return m.await() }

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if m.over {
		return m, m.drain(msg)
	}
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
	case tea.KeyPressMsg, tea.PasteMsg:
		m.input(msg)
	case settled:
		if m.settling = false; time.Since(m.lastText) >= prompt.PasteGap {
			m.settle()
			m.lastText, m.afterCR = time.Time{}, false
		}
	case *job:
		m.finish(msg)
		queue := m.queue
		m.queue = nil
		for _, msg := range queue {
			m.input(msg)
		}
	case tick:
		m.ticking = false
	case stop:
		m.end()
	case tea.KeyReleaseMsg, tea.PasteStartMsg, tea.PasteEndMsg,
		tea.ModeReportMsg, tea.KeyboardEnhancementsMsg, tea.ColorProfileMsg, tea.EnvMsg:
	default: // an escape sequence that is no key, and no answer to Bubble Tea
		m.checkSecretKey("")
	}
	if m.over {
		return m, m.drain(msg)
	}
	return m, m.await()
}

// drain throws away the remainder of a paste, which would otherwise reach the shell,
// and quits once the input pauses.
func (m *model) drain(msg tea.Msg) tea.Cmd {
	switch msg.(type) {
	case stop:
		return tea.Quit
	case drained:
	default:
		waiting := !m.lastInput.IsZero()
		if m.lastInput = time.Now(); waiting {
			return nil
		}
	}
	if left := prompt.DrainGap - time.Since(m.lastInput); left > 0 {
		return tea.Tick(left, func(time.Time) tea.Msg { return drained{} })
	}
	return tea.Quit
}

// await returns the commands for whatever the model has begun to wait for.
func (m *model) await() tea.Cmd {
	var cmds []tea.Cmd
	after := func(d time.Duration, msg tea.Msg) {
		cmds = append(cmds, tea.Tick(d, func(time.Time) tea.Msg { return msg }))
	}
	if j := m.job; j != nil && j != m.watched {
		m.watched = j
		cmds = append(cmds, func() tea.Msg { <-j.done; return j })
	}
	if m.job != nil && !m.ticking {
		m.ticking = true
		after(patience/2, tick{})
	}
	if !m.lastText.IsZero() && !m.settling {
		m.settling = true
		after(prompt.PasteGap-time.Since(m.lastText), settled{})
	}
	return tea.Batch(cmds...)
}

// current returns the screen, and resets scrolling and selection if it is a new one.
func (m *model) current() screen {
	sc := m.screen()
	if sc.name != m.shown {
		m.shown, m.scroll, m.selected = sc.name, 0, sc.first
	}
	m.selected = max(min(sc.first, 0), min(m.selected, len(sc.choices)-1))
	return sc
}

func (m *model) blocked() bool { return m.job != nil && m.job.blocksInput && !m.asking }

// textOf returns what a message types, and whether it types anything.
func textOf(msg tea.Msg) (string, bool) {
	key, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return msg.(tea.PasteMsg).Content, true
	}
	text := key.Text
	if text == "" {
		text = map[string]string{"enter": "\r", "ctrl+m": "\r", "ctrl+j": "\n", "tab": "\t"}[key.String()]
	}
	return text, text != ""
}

func (m *model) input(msg tea.Msg) {
	text, isText := textOf(msg)
	_, pasted := msg.(tea.PasteMsg)
	key := ""
	if !isText {
		if key = msg.(tea.KeyPressMsg).String(); !m.withinSecret(key) {
			m.settle()
		}
	} else if pasted {
		m.resolveDeferred()
	}
	switch {
	case m.over:
	case key == "ctrl+c":
		m.quit()
	case key == "esc" && m.job != nil && !m.asking && time.Since(m.job.started) >= patience:
		m.job.cancel()
	case m.blocked():
		m.queue = append(m.queue, msg)
	case isText && !pasted && (m.deferred != nil || m.mayBeginPaste(text)):
		m.deferred, m.lastText = append(m.deferred, msg), time.Now()
	case isText:
		m.lastKey = time.Time{}
		m.text(m.checkSecretText(text), pasted)
	default:
		m.lastKey = time.Now()
		m.checkSecretKey(key)
		m.key(key)
	}
}

// text takes characters and line ends, typed or pasted.
func (m *model) text(text string, pasted bool) {
	if text == "" {
		return
	}
	if m.afterCR {
		text = strings.TrimPrefix(text, "\n")
	}
	m.afterCR = strings.HasSuffix(text, "\r")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	body := strings.TrimRight(text, "\n")
	sc := m.current()
	if sc.onText != nil && strings.TrimSpace(body) != "" {
		m.do(sc.onText)
		sc = m.current()
	}
	m.lastText = time.Now()
	switch f := sc.field; {
	case f == nil && text == "\n" && !pasted && len(m.menuText) <= 1:
		m.hotkey(sc)
		m.menuText = ""
		m.choose(sc)
		return
	case f == nil:
		if m.menuText += text; pasted || len(m.menuText) > 1 {
			m.menuText = "ignored"
		}
		return
	case f.kind == pathField && text == "\t":
		m.do(func() { m.complete(f) })
	case body != "":
		p := []byte(strings.Repeat("\n", m.breaks) + body)
		f.Insert(p...)
		clear(p)
		m.breaks = 0
	}
	m.breaks += len(text) - len(body)
	if f := sc.field; m.breaks > 0 && f.kind == numberField {
		m.settle()
	}
}

// settle acts on pending input, once it is clear that no more of a paste follows.
func (m *model) settle() {
	m.resolveDeferred()
	sc := m.current()
	if m.hotkey(sc) {
		m.choose(sc)
	} else if m.breaks > 0 && sc.field != nil {
		m.submit(sc)
	} else if m.menuText != "" {
		m.do(func() { m.note(doubtful, "This screen takes no text, so that was ignored.") })
	}
	m.breaks, m.menuText = 0, ""
}

// hotkey selects the answer to a question, if a lone y or n was typed.
func (m *model) hotkey(sc screen) bool {
	for i, c := range sc.choices {
		if m.menuText != "" && strings.ToLower(m.menuText) == shortcuts[c.word] {
			m.selected = i
			return true
		}
	}
	return false
}

// choose handles Enter where there is no field.
func (m *model) choose(sc screen) {
	switch {
	case m.selected < 0:
		m.do(func() { m.note(doubtful, "Select one first, with the arrow keys.") })
	case len(sc.choices) > 0:
		m.do(sc.choices[m.selected].do)
	case sc.toCopy && m.scroll < m.hiddenRows:
		m.scroll += m.room
	default:
		m.submit(sc)
	}
}

func (m *model) key(key string) {
	sc := m.current()
	for _, a := range sc.actions {
		if a.key == key {
			m.do(a.do)
			return
		}
	}
	if sc.field != nil && sc.field.edit(key) {
		return
	}
	switch by := map[string]int{"up": -1, "down": 1, "pgup": -1, "pgdown": 1}[key]; {
	case key == "esc" && sc.back != nil:
		m.do(sc.back)
	case key == "esc", key == "ctrl+d" && (sc.field == nil || len(sc.field.Text) == 0):
		m.quit()
	case by == 0:
	case strings.HasPrefix(key, "pg") && len(sc.choices) > menuRows:
		m.selected += by * menuRows
	case strings.HasPrefix(key, "pg"):
		m.scroll += by * m.room
	case len(sc.choices) > 0:
		m.selected += by
	case sc.step != nil:
		m.do(func() { sc.step(-by) })
	default:
		m.scroll += by
	}
}
