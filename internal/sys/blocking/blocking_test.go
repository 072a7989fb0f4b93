package blocking

import (
	"context"
	"io"
	"testing"
)

func TestAStuckPipeIsGivenUp(t *testing.T) {
	r, w := io.Pipe()
	defer r.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		Writer(t.Context(), w).Write([]byte("abc"))
		cancel()
	}()
	if got, err := io.ReadAll(Reader(ctx, r)); err != context.Canceled || len(got) > 0 && string(got) != "abc" {
		t.Errorf("read %q, then %v", got, err)
	}
	if _, err := Writer(ctx, w).Write([]byte("x")); err != context.Canceled {
		t.Errorf("write: %v", err)
	}
}
