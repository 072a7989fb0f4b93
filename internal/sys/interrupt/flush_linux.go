package interrupt

import (
	"math"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"
)

// grace is for senders that signal one process after another, as in "kill A B".
const grace = 10 * time.Millisecond

// marker is a signal that nothing else uses. Both the kernel and Go deliver pending
// signals lowest first, and its number is above those that stop a program.
const marker = syscall.SIGVTALRM

// flush returns once every signal that has been sent to this process, or to any
// member of its group as part of the group, has reached the channels that wait for it.
func flush() {
	// The kernel signals a group under its task list lock. setpgid waits for that
	// lock, and then fails, since no process has this number.
	syscall.Setpgid(math.MaxInt32, 0)

	arrived := make(chan os.Signal, 1)
	signal.Notify(arrived, marker)
	defer signal.Stop(arrived)
	timeout := time.After(time.Second / 4) // an emulator may have threads that never answer
	await := func(err error) bool {
		if err != nil {
			return true
		}
		select {
		case <-arrived:
			return true
		case <-timeout:
			return false
		}
	}

	// Once the marker is through, some thread has taken each earlier signal.
	pid := os.Getpid()
	if !await(syscall.Kill(pid, marker)) {
		return
	}
	// That thread may have lost the processor since. It takes no other signal until
	// it has passed that one on, so send a marker through every thread.
	threads, _ := os.ReadDir("/proc/self/task")
	for _, thread := range threads {
		if tid, _ := strconv.Atoi(thread.Name()); !await(syscall.Tgkill(pid, tid, marker)) {
			return
		}
	}
}
