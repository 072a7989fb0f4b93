package screens

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"github.com/sss/sss/internal/term/prompt"
)

// A model is the Bubble Tea front end of a dialog.
type model struct {
	*dialog
	width, height int

	shown    string // the name of the screen that the next two belong to
	selected int
	body     viewport.Model
	picker   picker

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
	lastInput  time.Time // when input last came after the dialog ended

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
	heard   struct {
		from *job
		remark
	}
)

func newModel(s *dialog) *model {
	return &model{dialog: s, width: 80, height: 24, body: viewport.New()}
}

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
		m.settling = false
		if time.Since(m.lastText) >= prompt.PasteGap {
			m.settle()
			m.lastText, m.afterCR = time.Time{}, false
		}
	case *job:
		m.finish(msg)
		m.replayQueue()
	case heard:
		m.watched = nil
		m.hear(msg.from, msg.remark)
		m.replayQueue()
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

// replayQueue handles the input that came during a job. What must still wait is queued again.
func (m *model) replayQueue() {
	queue := m.queue
	m.queue = nil
	for _, msg := range queue {
		m.input(msg)
	}
}

// watch waits for the next remark of a job, or for its end.
func watch(j *job) tea.Cmd {
	return func() tea.Msg {
		select {
		case r := <-j.remarks:
			return heard{j, r}
		case <-j.done:
			return j
		}
	}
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
		m.lastInput = time.Now()
		if waiting {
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
		cmds = append(cmds, watch(j))
	}
	if m.working() && !m.ticking {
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
		m.shown, m.selected, m.picker.current = sc.name, sc.first, false
		m.body.SetYOffset(0)
	}
	m.selected = max(min(sc.first, 0), min(m.selected, len(sc.choices)-1))
	return sc
}

func (m *model) blocked() bool { return m.working() && m.job.blocksInput && !m.asking }
