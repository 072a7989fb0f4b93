//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// These tests run the real process, which TestMain has put on the path as sss.

func shell(t *testing.T, dir, script string) (output string, code int) {
	cmd := exec.CommandContext(t.Context(), "sh", "-c", script)
	cmd.Dir = dir
	out, _ := cmd.CombinedOutput()
	return string(out), cmd.ProcessState.ExitCode()
}

func filesIn(t *testing.T, dir string) (names []string) {
	err := filepath.WalkDir(dir, func(path string, _ os.DirEntry, err error) error {
		if path != dir {
			names = append(names, path[len(dir)+1:])
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}

// heedSignals keeps sss from inheriting those that the tests were told to ignore, as by nohup.
func heedSignals() {
	for _, sig := range []os.Signal{syscall.SIGHUP, syscall.SIGINT} {
		if signal.Ignored(sig) {
			signal.Notify(make(chan os.Signal, 1), sig)
		}
	}
}

func TestASignalDuringSplit(t *testing.T) {
	heedSignals()
	for _, sig := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGKILL} {
		dir := t.TempDir()
		cmd := exec.CommandContext(t.Context(), "sss", "split", "-k", "2", "-n", "3", "-o", filepath.Join(dir, "out"))
		var stderr bytes.Buffer
		cmd.Stderr = &stderr
		pipe, err := cmd.StdinPipe()
		if err != nil || cmd.Start() != nil {
			t.Fatal("cannot start sss")
		}
		// This is more than a pipe holds, so the split is under way when it returns.
		pipe.Write(make([]byte, 2<<20))
		cmd.Process.Signal(sig)
		cmd.Wait()

		left := filesIn(t, dir)
		if sig != syscall.SIGKILL {
			if len(left) > 0 || cmd.ProcessState.ExitCode() != exitFailed || stderr.String() != "sss: interrupted\n" {
				t.Errorf("%v: %v, %q, and left %q", sig, cmd.ProcessState, &stderr, left)
			}
			continue
		}
		for _, input := range []string{"out", "out/.sss*"} {
			if out, code := shell(t, dir, "sss verify "+input); len(left) != 4 || code != exitFailed || strings.Count(out, "not a share") != 3 {
				t.Errorf("after a kill, %q are left, and verify says:\n%s", left, out)
			}
		}
	}
}

// A limit on file size fails a write just as a full disk does.
func TestAFullDisk(t *testing.T) {
	dir := t.TempDir()
	if out, code := shell(t, dir, "head -c 900000 /dev/zero > big; head -c 60000 big > small; sss split -k 2 -n 2 -o s big"); code != 0 {
		t.Fatal(out)
	}
	before := len(filesIn(t, dir))
	for _, command := range []string{
		"split -k 2 -n 3 -o a/b big", "split -k 2 -n 3 -o a small", "recover -o a s", "trace -o a s/share-1.sss",
		"forge -o a s/share-1.sss", "reissue --holder 3 -o a s", "reshare -k 2 -n 2 -o a s",
	} {
		out, code := shell(t, dir, "ulimit -f 100; sss "+command)
		if left := filesIn(t, dir); code != exitFailed || !strings.Contains(out, "cannot write a") || len(left) != before {
			t.Errorf("%s: exit %d, and left %q:\n%s", command, code, left, out)
		}
	}
}

func TestNamesAreOnlyShown(t *testing.T) {
	out, _ := shell(t, t.TempDir(), `name=$(printf 'a\033[2J\302\233\nb')
		echo x | sss split -k 2 --holders "$name,c" -o "$name" && cat */*
		sss verify "$name"; sss verify --json "$name"; sss inspect "$name"; sss recover -o "$name" "$name"; sss "--$name"`)
	if strings.ContainsAny(out, "\x1b\u009b") || strings.Count(out, `a\x1b[2J\u009b\nb`) < 6 {
		t.Errorf("%q", out)
	}
}
