package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// midSplit starts a shell command that ends in an exec of sss.
// It returns once sss has read the start of a secret from the pipe.
func midSplit(t *testing.T, command string) (cmd *exec.Cmd, pipe *os.File, stdout *bytes.Buffer) {
	r, pipe, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	cmd, stdout = exec.CommandContext(t.Context(), "sh", "-c", command), new(bytes.Buffer)
	cmd.Dir, cmd.Stdin, cmd.Stdout = t.TempDir(), r, stdout
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	io.WriteString(pipe, "the start")
	for range 20000 {
		if unread, _ := unix.IoctlGetUint32(int(r.Fd()), unix.TIOCINQ); unread == 0 {
			return cmd, pipe, stdout
		}
		time.Sleep(time.Millisecond)
	}
	t.Fatal("sss reads nothing")
	return
}

func TestASignalThatCutsThePipeDealsNothing(t *testing.T) {
	t.Parallel()
	heedSignals()
	for range 5 {
		for _, sig := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
			for _, args := range []string{"", "-o out", "-o out --binary", "/dev/stdin"} {
				cmd, pipe, stdout := midSplit(t, "exec sss split -k 2 -n 3 "+args)
				// While sss is stopped, the signal and the end of the pipe both await it.
				cmd.Process.Signal(syscall.SIGSTOP)
				syscall.Wait4(cmd.Process.Pid, nil, syscall.WUNTRACED, nil)
				pipe.Close()
				cmd.Process.Signal(sig)
				cmd.Process.Signal(syscall.SIGCONT)
				cmd.Wait()
				if left := filesIn(t, cmd.Dir); cmd.ProcessState.ExitCode() != exitFailed || stdout.Len() > 0 || len(left) > 0 {
					t.Fatalf("%v, %q: %v, printed %d bytes and left %q", sig, args, cmd.ProcessState, stdout.Len(), left)
				}
			}
		}
	}
}

func TestIgnoredSignalsStayIgnored(t *testing.T) {
	cmd, pipe, stdout := midSplit(t, "trap '' HUP INT; exec sss split -k 2 -n 3")
	cmd.Process.Signal(syscall.SIGHUP)
	cmd.Process.Signal(syscall.SIGINT)
	pipe.Close()
	if err := cmd.Wait(); err != nil || strings.Count(stdout.String(), "\n") != 3 {
		t.Errorf("error %v, after %q", err, stdout)
	}
}

func TestTheCommandDumpsNoCore(t *testing.T) {
	cmd, pipe, _ := midSplit(t, "exec sss split -k 2 -n 3")
	defer cmd.Wait()
	defer pipe.Close()
	limits, err := os.ReadFile("/proc/" + strconv.Itoa(cmd.Process.Pid) + "/limits")
	if !strings.Contains(squeeze(string(limits)), "Maxcorefilesize00bytes") {
		t.Errorf("error %v, limits:\n%s", err, limits)
	}
}
