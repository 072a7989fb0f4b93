package main

import (
	"fmt"
	"io"
	"path/filepath"
	"runtime"
)

// The targets for peak memory.
const (
	memoryAtFive = byteSize(64 << 20)
	memoryAt255  = byteSize(256 << 20)
)

// compare measures sss and gfshare at 3-of-5. Files go as soon as they have served,
// so that they never add up to more than six inputs.
func compare(l *lab, out io.Writer) {
	l.writeInput()
	gfsplit := l.measure("gfsplit", "gf.*", nil, "gfsplit", "-m", "5", "-n", "3", input, "gf")
	shares := l.files("gf.*", 5)
	l.remove(shares[3:]...)
	gfcombine := l.recovery("gfcombine", 0, []string{"gfcombine", "-o", output}, shares[:3])
	l.remove("gf.*")

	split := l.measure("sss split", "shares", nil, l.sss, "split", "-k", "3", "-n", "5", "--binary", "-o", "shares", input)
	l.remove(input)
	shares = l.files("shares/*", 5)
	recoverFrom := func(name string, liars int, files ...string) result {
		return l.recovery("sss recover from "+name, liars, []string{l.sss, "recover", "-o", output}, files)
	}
	fromShares := recoverFrom("3 shares", 0, shares[:3]...)

	traces := make([]string, 6)
	toTrace := func(holder int, share string) {
		traces[holder-1] = fmt.Sprint("trace-", holder)
		l.do(l.sss, "trace", "-o", traces[holder-1], share)
		l.remove(share)
	}
	// Five holders cannot send six traces, so the set gains a sixth.
	toTrace(5, shares[4])
	toTrace(4, shares[3])
	l.do(l.sss, "reissue", "--holder", "6", "-o", "sixth", shares[0], shares[1], shares[2])
	toTrace(6, "sixth")
	for i, share := range shares[:3] {
		toTrace(i+1, share)
	}
	fromTraces := recoverFrom("4 traces", 0, traces[:4]...)
	allTrue := recoverFrom("6 traces", 0, traces...)
	l.do(l.sss, "forge", "--strategy", "random", "-o", "lie", traces[0])
	traces[0] = "lie"
	oneFalse := recoverFrom("6 traces, one false", 1, traces...)
	if l.err != nil {
		return
	}

	ratio := func(a, b result) float64 { return a.median().Seconds() / b.median().Seconds() }
	row := func(name string, r result, ratio, target string) {
		fmt.Fprintf(out, "| %s | %s | %s | %s |\n", name, l.cells(r), ratio, target)
	}
	faster := func(name string, r result, peerName string, peer result, target float64) {
		row(name, r, fmt.Sprintf("%.2f× %s", ratio(peer, r), peerName), fmt.Sprintf("%g×: %s", target, met(ratio(peer, r) >= target)))
	}
	l.heading(out, "3-of-5")
	fmt.Fprint(out, "| | median | range | rate | peak memory | ratio | target |\n|---|--:|--:|--:|--:|---|---|\n")
	row("gfsplit", gfsplit, "", "")
	row("gfcombine, 3 shares", gfcombine, "", "")
	faster("split", split, "gfsplit", gfsplit, 8)
	faster("recover from 3 shares", fromShares, "gfcombine", gfcombine, 3.5)
	faster("recover from 4 traces", fromTraces, "gfcombine", gfcombine, 4.5)
	row("6 true traces", allTrue, "", "")
	row("6 traces, one wholly false", oneFalse, fmt.Sprintf("%.2f× the time of 6 true", ratio(oneFalse, allTrue)),
		"at most 1.5×: "+met(ratio(oneFalse, allTrue) <= 1.5))
	peak := max(split.peak, fromShares.peak, fromTraces.peak, allTrue.peak, oneFalse.peak)
	fmt.Fprintf(out, "\nPeak memory of sss: %v (under %v: %s).", peak, memoryAtFive, met(peak < memoryAtFive))
	if _, floor, _ := l.do("true"); floor > 0 {
		fmt.Fprintf(out, " A process that does nothing reads as %v.", floor)
	}
	fmt.Fprint(out, "\n\n")
}

// widen measures sss with 255 holders, all of whom come to the recovery.
func widen(l *lab, out io.Writer) {
	l.writeInput()
	var rows string
	row := func(name string, r result) {
		rows += fmt.Sprintf("| %s | %s | under %v: %s |\n", name, l.cells(r), memoryAt255, met(r.peak < memoryAt255))
	}
	for _, k := range []string{"3", "128", "255"} {
		name := "split, " + k + "-of-255"
		row(name, l.measure(name, "shares", nil, l.sss, "split", "-k", k, "-n", "255", "--binary", "-o", "shares", input))
		name = "recover, " + k + "-of-255"
		row(name, l.recovery(name, 0, []string{l.sss, "recover", "-o", output}, l.files("shares/*", 255)))
	}
	if l.err == nil {
		l.heading(out, "255 holders")
		fmt.Fprint(out, "| | median | range | rate | peak memory | target |\n|---|--:|--:|--:|--:|---|\n", rows, "\n")
	}
}

func (l *lab) heading(out io.Writer, what string) {
	fmt.Fprintf(out, "%v in %s, %s, median of %d; %s, %s/%s, %d cores.\n\n",
		l.size, filepath.Dir(l.dir), what, l.runs, runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
}

func (l *lab) cells(r result) string {
	seconds := r.median().Seconds()
	return fmt.Sprintf("%.3f s | %.3f–%.3f s | %.1f MB/s | %v",
		seconds, r.times[0].Seconds(), r.times[len(r.times)-1].Seconds(), float64(l.size)/1e6/seconds, r.peak)
}

func met(ok bool) string {
	if ok {
		return "met"
	}
	return "**missed**"
}
