// Command whole builds sss, times it against gfsplit and gfcombine as whole
// processes, and prints Markdown tables. Run it from the bench folder:
//
//	go run ./whole                       256 MiB in /dev/shm, 3-of-5
//	go run ./whole -size 2.5GiB -runs 3  is time linear?
//	go run ./whole -size 0 -lock 256MiB  locked files and editions, against age
//	go run ./whole -size 0 -wide 16MiB   only peak memory at 255 holders
//
// It needs room for 6.2 times -size and 260 times -wide, and removes all it writes.
// Every recovered file is compared with the input.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
)

type options struct {
	size, lock, wide byteSize
	dir              string
	runs             int
}

func main() {
	log.SetFlags(0)
	o := options{size: 256 << 20}
	flag.Var(&o.size, "size", "the file's `size` at 3-of-5, or 0 to skip that")
	flag.Var(&o.lock, "lock", "also measure a locked file and an edition of this `size`, beside age, which must be on the PATH")
	flag.Var(&o.wide, "wide", "also measure 255 holders, on a file of this `size`")
	flag.StringVar(&o.dir, "dir", "/dev/shm", "work in this `folder`")
	flag.IntVar(&o.runs, "runs", 5, "take the median of `n` runs")
	if flag.Parse(); flag.NArg() > 0 || o.runs < 1 || o.size+o.lock+o.wide == 0 {
		flag.Usage()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	signal.Ignore(syscall.SIGPIPE)
	if err := run(ctx, o, os.Stdout); ctx.Err() != nil {
		log.Fatal("whole: interrupted")
	} else if err != nil {
		log.Fatal("whole: ", err)
	}
}

func run(ctx context.Context, o options, out io.Writer) error {
	for _, tool := range []string{"gfsplit", "gfcombine"} {
		if _, err := exec.LookPath(tool); err != nil && o.size > 0 {
			return fmt.Errorf("%s is missing: install Debian's libgfshare-bin", tool)
		}
	}
	free, err := room(o.dir)
	if err != nil {
		return fmt.Errorf("%s: %w; choose a folder with -dir", o.dir, err)
	} else if need := max(6.2*float64(o.size), 3.2*float64(o.lock), 260*float64(o.wide)); need > float64(free) {
		return fmt.Errorf("this needs %v in %s, which has %v: choose another -dir, or a smaller size", byteSize(need), o.dir, free)
	}

	// The program goes elsewhere, since /dev/shm may be mounted noexec.
	bin, err := os.MkdirTemp("", "sss-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(bin)
	sss := filepath.Join(bin, "sss.exe") // any system runs it by that name
	if err := build(ctx, sss); err != nil {
		return err
	}

	for _, part := range []struct {
		size byteSize
		run  func(*lab, io.Writer)
	}{{o.size, compare}, {o.lock, compareLocking}, {o.lock, compareEditions}, {o.wide, widen}} {
		if part.size == 0 {
			continue
		}
		dir, err := os.MkdirTemp(o.dir, "sss-bench-")
		if err != nil {
			return err
		}
		l := &lab{ctx: ctx, sss: sss, dir: dir, size: part.size, runs: o.runs}
		part.run(l, out)
		if err := errors.Join(l.err, os.RemoveAll(dir)); err != nil {
			return err
		}
	}
	return nil
}

// build builds the sss that this module's go.mod points to, without cgo.
func build(ctx context.Context, path string) error {
	root, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", "github.com/sss/sss").Output()
	if err != nil {
		return fmt.Errorf("cannot find the source of sss (%w): run this from the bench folder", err)
	}
	cmd := exec.CommandContext(ctx, "go", "build", "-o", path, "./cmd/sss")
	cmd.Dir, cmd.Env = strings.TrimSpace(string(root)), append(os.Environ(), "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("building sss: %w\n%s", err, out)
	}
	return nil
}
