//go:build man

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra/doc"
)

// Built with the man tag, the program only writes its manual pages and completions:
//
//	go run -tags man ./cmd/sss DIR
//
// That keeps a Markdown processor out of sss. The pages take their date from
// SOURCE_DATE_EPOCH, if it is set.
func init() {
	err := errors.New("usage: go run -tags man ./cmd/sss DIR")
	if len(os.Args) == 2 {
		err = writeManuals(os.Args[1])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(exitFailed)
	}
	os.Exit(exitDone)
}

func writeManuals(dir string) error {
	man, completions := filepath.Join(dir, "man", "man1"), filepath.Join(dir, "completions")
	if err := errors.Join(os.MkdirAll(man, 0o755), os.MkdirAll(completions, 0o755)); err != nil {
		return err
	}
	root := rootCommand()
	root.DisableAutoGenTag = true
	root.InitDefaultVersionFlag()
	root.InitDefaultCompletionCmd()
	return errors.Join(
		doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "sss " + buildVersion(), Manual: "sss manual"}, man),
		root.GenBashCompletionFileV2(filepath.Join(completions, "sss.bash"), true),
		root.GenZshCompletionFile(filepath.Join(completions, "_sss")),
		root.GenFishCompletionFile(filepath.Join(completions, "sss.fish"), true),
		root.GenPowerShellCompletionFileWithDesc(filepath.Join(completions, "sss.ps1")),
	)
}
