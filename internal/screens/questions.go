package screens

import (
	"bytes"
	"context"
	"slices"
	"sync/atomic"

	"github.com/sss/sss/internal/wrap/keys"
)

// A reading may need a passphrase, or start a plugin that has messages and questions of its own.
// It runs in a job, which hands each of those to the front end and waits. So the front end stays
// the only reader of the keyboard.

// A remark is a message or a question from a job to the user.
type remark struct {
	text    string
	passing bool // it is true only until the next remark, or the end of the job

	hint  string
	reply chan reply // nil unless it is a question
}

type reply struct {
	answer []byte
	err    error
}

// A talk is a job's exchange with the user. The job touches only remarks.
type talk struct {
	remarks chan remark

	question *remark // the one that is waiting for its answer
	answer   *field
	passing  line // the note to take back, if it has a text
}

// maxMessages is how many of a job's messages stay on the screen.
const maxMessages = 3

// A reader is the state that readings share.
type reader struct {
	ring     *keys.Ring  // nil if the caller has none
	user     keys.User   // of the reading that is running
	skipping atomic.Bool // the user has declined all further questions about what is being read
}

// startReading runs a reading that the user has just asked for. It may ask about files that were
// skipped before.
func (s *dialog) startReading(work func(context.Context) (then func())) {
	s.reader.skipping.Store(false)
	s.continueReading(func(ctx context.Context) func() {
		if s.reader.ring != nil {
			s.reader.ring.AskAgain()
		}
		return work(ctx)
	})
}

// continueReading runs a reading that repeats no question of the one before it.
func (s *dialog) continueReading(work func(context.Context) (then func())) {
	remarks := make(chan remark)
	s.start("reading", true, func(ctx context.Context) func() {
		s.reader.user = s.reader.newUser(ctx, remarks)
		if s.reader.ring != nil {
			s.reader.ring.User = s.reader.user
		}
		return work(ctx)
	})
	s.job.remarks = remarks
}

// newUser returns the user as a job sees them.
func (r *reader) newUser(ctx context.Context, remarks chan<- remark) keys.User {
	send := func(what remark) {
		select {
		case remarks <- what:
		case <-ctx.Done():
		}
	}
	return keys.User{
		Context: ctx,
		Say:     func(text string) { send(remark{text: text}) },
		Waiting: func(text string) { send(remark{text: text, passing: true}) },
		Ask: func(q keys.Question) ([]byte, error) {
			if r.skipping.Load() {
				return nil, keys.ErrSkipped
			}
			replies := make(chan reply, 1)
			send(remark{text: q.Text, hint: q.Hint, reply: replies})
			select {
			case got := <-replies:
				return got.answer, got.err
			case <-ctx.Done():
				return nil, ctx.Err()
			}
		},
	}
}

// hear takes a remark of a job, unless that was abandoned.
func (s *dialog) hear(j *job, r remark) {
	if j != s.job {
		return
	}
	s.dropNote(j.passing)
	if r.reply != nil {
		j.question = &r
		j.answer = s.newField(secretField, "Answer")
		return
	}
	note := linef(doubtful, "%s", r.text)
	if r.passing {
		j.passing = note
	}
	s.dropNote(note)
	s.notes = append(s.notes, note)
	if len(s.notes) > maxMessages {
		s.notes = s.notes[1:]
	}
}

func (s *dialog) dropNote(note line) {
	if note.Text != "" {
		s.notes = slices.DeleteFunc(s.notes, func(l line) bool { return l == note })
	}
}

// working reports whether a job is running, and is not waiting for the user.
func (s *dialog) working() bool { return s.job != nil && s.job.question == nil }

// skipAll has no word, since any word may be a passphrase. Ctrl-D works at a prompt too.
var skipAll = action{key: "ctrl+d", help: "skip all"}

func (s *dialog) questionScreen() screen {
	j := s.job
	respond := func(r reply) {
		j.question.reply <- r
		j.question = nil
		j.answer.reset()
	}
	skip := func() { respond(reply{err: keys.ErrSkipped}) }
	sc := screen{
		name:    "question",
		step:    min(1, len(s.steps)),
		heading: "A file is encrypted",
		next:    j.question.text,
		field:   j.answer,
		enter:   action{help: "go on", do: func() { respond(reply{answer: bytes.Clone(j.answer.Text)}) }},
		back:    skip,
		actions: []action{skipAll.does(func() {
			s.reader.skipping.Store(true)
			skip()
		})},
	}
	if j.question.hint != "" {
		sc.hint = sentence(j.question.hint)
	}
	return sc
}
