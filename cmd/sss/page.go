package main

import (
	"bytes"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/sss/sss/web"
)

// recoveryPage is a variable, so that tests can do without the real one.
var recoveryPage = web.Page

var errNoPage = errors.New("this sss was built without the recovery page: " +
	"in its source folder, run 'go generate ./web && go install ./cmd/sss'")

func pageCommand() *cobra.Command {
	var out output
	cmd := &cobra.Command{
		Use:   "page -o recover.html",
		Short: "Write the page that recovers a secret in a browser",
		Long: `Write one HTML file that recovers a secret in any current browser, offline, with
no terminal and without this program. It holds no share, so it can be kept anywhere.

Whoever supplies the page could have changed it: give each holder a copy of their
own. 'sss split --kit' does that.`,
		Example: `  sss page -o recover.html`,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return writePage(cmd.Context(), out) },
	}
	cmd.Flags().StringVarP((*string)(&out), "output", "o", "", "write the page to this new `FILE`")
	return cmd
}

func writePage(ctx context.Context, out output) error {
	page, isBuilt := recoveryPage()
	if !isBuilt {
		return errNoPage
	}
	if out.isTerminal() {
		return usagef("the page is for a browser: add -o recover.html")
	}
	if err := out.writeAll(ctx, bytes.Clone(page)); err != nil {
		return err
	}
	if !out.isStream() {
		say("Wrote %s. Open it in a browser; it needs no network.", out)
	}
	return nil
}
