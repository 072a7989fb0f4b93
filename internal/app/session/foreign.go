package session

import (
	"context"
	"errors"

	"github.com/sss/sss/internal/enc/resemble"
	"github.com/sss/sss/internal/foreign"
	"github.com/sss/sss/internal/foreign/tools"
	"github.com/sss/sss/internal/search/find"
)

// Tools returns the other tools whose shares a session reads.
func Tools() []foreign.Tool { return tools.All }

// LookupTool returns the tool of that name, in any case, or nil.
func LookupTool(name string) foreign.Tool { return tools.Lookup(name) }

// ToolOf returns the tool whose share something looks like, given the error with which it was
// passed over. [LookupTool] says whether a session can read it.
func ToolOf(err error) (tool resemble.Tool, found bool) {
	var other find.OtherToolError
	found = errors.As(err, &other)
	return other.Tool, found
}

// ReadForeign is [Session.Read] for the shares of another tool. They do not become entries: the result
// judges and combines them, until the session is closed. It fails if ctx ends, or if there are far
// more shares than a set can have.
func (s *Session) ReadForeign(ctx context.Context, tool foreign.Tool, inputs ...Input) (foreign.Combiner, error) {
	reader := s.reader()
	batch := reader.intake.NewOtherBatch(tool)
	if err := reader.fill(ctx, batch.Batch, inputs); err != nil {
		return nil, err
	}
	found, err := batch.Read(ctx)
	if err != nil {
		return nil, err
	}
	combiner, err := tool.NewCombiner(found, s.Progress)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.combiners = append(s.combiners, combiner)
	return combiner, nil
}
