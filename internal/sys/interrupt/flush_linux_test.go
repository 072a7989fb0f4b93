package interrupt

import (
	"os"
	"os/signal"
	"syscall"
	"testing"
)

func TestFlushDeliversWhatWasSent(t *testing.T) {
	caught := make(chan os.Signal, 1)
	signals := []os.Signal{syscall.SIGHUP, syscall.SIGINT, syscall.SIGQUIT, syscall.SIGTERM}
	signal.Notify(caught, signals...)
	defer signal.Stop(caught)
	for i := range 40 {
		sent := signals[i%len(signals)]
		syscall.Kill(os.Getpid(), sent.(syscall.Signal))
		if flush(); len(caught) == 0 || <-caught != sent {
			t.Fatalf("round %d: %v has not arrived", i, sent)
		}
	}
}
