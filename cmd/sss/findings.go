package main

import (
	"fmt"
	"os"

	"golang.org/x/term"

	"github.com/sss/sss/internal/term/termtext"
)

// sayFinding is say for a line with a name in it that a liar may have chosen. At a terminal, what
// does not fit on one row is indented, so that it cannot pass for a verdict of its own.
func sayFinding(format string, args ...any) {
	line := termtext.Escape(fmt.Sprintf(format, args...))
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil {
		line = termtext.Hang(line, width)
	}
	fmt.Fprintln(os.Stderr, line)
}

func sayFindings(lines []string) {
	for _, line := range lines {
		sayFinding("%s", line)
	}
}
