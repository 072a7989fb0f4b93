package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestSmallRun(t *testing.T) {
	if _, err := exec.LookPath("gfsplit"); err != nil {
		t.Skip(err)
	}
	var out strings.Builder
	dir := t.TempDir()
	if err := run(t.Context(), options{size: 100 << 10, dir: dir, runs: 2}, &out); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 || strings.Count(out.String(), " MB/s |") != 7 {
		t.Errorf("left %v behind, and printed:\n%s", left, out.String())
	}
	if err := run(t.Context(), options{size: 1 << 49, dir: dir, runs: 1}, &out); err == nil || !strings.Contains(err.Error(), "this needs") {
		t.Errorf("without room: %v", err)
	}
}

func TestCheckOutput(t *testing.T) {
	l := &lab{dir: t.TempDir(), size: 128 << 10}
	l.writeInput()
	data, _ := os.ReadFile(filepath.Join(l.dir, input))
	right := string(data)
	data[len(data)-1] ^= 1
	for _, content := range []string{right, string(data), right + "x", right[:64<<10], ""} {
		os.WriteFile(filepath.Join(l.dir, output), []byte(content), 0o600)
		if err := l.checkOutput(); (err == nil) != (content == right) {
			t.Errorf("%d bytes: %v", len(content), err)
		}
	}
}

func TestByteSize(t *testing.T) {
	for text, want := range map[string]byteSize{"0": 0, "7B": 7, "256MiB": 256 << 20, "2.5 GiB": 5 << 29, "-1": -1, "NaN": -1, "1MB": -1} {
		got := byteSize(-1)
		if err := got.Set(text); got != want || (err != nil) != (want < 0) {
			t.Errorf("%s: %d, %v", text, got, err)
		}
	}
}

func TestMedian(t *testing.T) {
	if odd, even := (result{times: []time.Duration{1, 2, 9}}), (result{times: []time.Duration{1, 2, 4, 9}}); odd.median() != 2 || even.median() != 3 {
		t.Error(odd.median(), even.median())
	}
}
