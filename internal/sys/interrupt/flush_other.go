//go:build !linux

package interrupt

import "time"

// Here there is no way to ask whether a signal is on its way, so Settle only waits.
const grace = 100 * time.Millisecond

func flush() {}
