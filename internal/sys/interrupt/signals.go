//go:build !js

package interrupt

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// Context returns a context that ends at the first signal to stop. If the program
// still runs a second later, the next signal kills it. A signal that the program was
// started to ignore, as by nohup, stays ignored. A broken pipe becomes a write error.
func Context() context.Context {
	// Go takes over TERM and QUIT before main, and does not say if they were ignored.
	signals := []os.Signal{syscall.SIGTERM, syscall.SIGQUIT}
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signals = append(signals, s)
		}
	}
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	// Nothing receives from caught, so it shows a signal before ctx does.
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, signals...)
	context.AfterFunc(ctx, func() {
		time.AfterFunc(time.Second, func() { stop(); signal.Stop(caught) })
	})
	return context.WithValue(ctx, caughtKey{}, caught)
}
