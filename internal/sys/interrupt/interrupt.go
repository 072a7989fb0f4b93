// Package interrupt turns the signals that stop a program into the end of a context,
// so that deferred calls can remove partial files and restore the terminal.
package interrupt

import (
	"context"
	"os"
	"time"
)

type caughtKey struct{}

// Settle waits for any signal that is on its way, and returns ctx.Err(). It waits
// only if ctx derives from [Context].
//
// Call it at the end of a pipe. Ctrl-C also stops the program that fills the pipe,
// and the end of the input can arrive before the signal does.
func Settle(ctx context.Context) error {
	if caught, ok := ctx.Value(caughtKey{}).(chan os.Signal); ok {
		time.Sleep(grace)
		if flush(); len(caught) > 0 {
			<-ctx.Done()
		}
	}
	return ctx.Err()
}
