package advice_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/shamir"
)

func TestAFloodFoldsAwayNoOtherSendersNote(t *testing.T) {
	var skipped []shamir.Skipped
	add := func(source, file string, err error) {
		skipped = append(skipped, shamir.Skipped{Source: source, File: file, Err: err})
	}
	for i := range 100 {
		for _, err := range []error{format.ErrStray, format.ErrNotShare, format.ErrUnread} {
			add(fmt.Sprint("liar.zip/", i), "liar.zip", err)
			add(fmt.Sprint("liar/", i), fmt.Sprint("liar/", i), err)
		}
	}
	add("ann/scan.pdf", "ann/scan.pdf", format.ErrNotShare)
	add("bo/deep", "bo/deep", format.ErrUnread)
	lines := advice.Skipped(skipped)
	text := strings.Join(lines, "\n")
	if !strings.Contains(text, "ann/scan.pdf") || !strings.Contains(text, "bo/deep") || len(lines) != 3*(advice.MaxNotes+1) {
		t.Errorf("got\n%s", text)
	}
}

func TestNoRivalIsOfferedAsTheOneToExpect(t *testing.T) {
	var r shamir.Report
	for i := range 50 {
		source := fmt.Sprint("liar:", i+1)
		r.Sets = append(r.Sets, shamir.SetSources{Set: shamir.Set{Fingerprint: shamir.Fingerprint{byte(i)}}, Sources: []string{source}})
		r.Contributions = append(r.Contributions, shamir.Finding{Source: source, File: "liar"})
	}
	honest := shamir.Fingerprint{0xff}
	r.Sets = append(r.Sets, shamir.SetSources{Set: shamir.Set{Fingerprint: honest}, Sources: []string{"ann:1"}})
	for _, step := range []advice.Step{advice.ChooseSet, advice.ConfirmSet, advice.FindExpected} {
		lines := step.Flags(&r, nil)
		for _, line := range lines {
			if strings.Contains(line, "--expect") && strings.Contains(line, "0000") {
				t.Errorf("%v: %s", step, line)
			}
		}
		if !strings.Contains(strings.Join(lines, "\n"), honest.String()) {
			t.Errorf("%v: the honest set is not listed", step)
		}
	}
}

func TestSuggestedCommandsQuoteTheirPaths(t *testing.T) {
	const name = "a;b.age"
	for _, said := range []any{advice.Use(shamir.LockedFile, name), advice.Unlocking(name)} {
		if text := fmt.Sprint(said); strings.Contains(text, " "+name) {
			t.Errorf("got %s", text)
		}
	}
}
