package page

import (
	"bytes"
	"slices"
	"testing"

	"github.com/sss/sss/internal/app/session"
	"github.com/sss/sss/shamir"
)

func TestRivalRulesAreOfferedSideBySide(t *testing.T) {
	_, shares, _ := shamir.Scheme{Rule: "a and (b or c)"}.Sample(1, 20)
	rival := shares[0].Set()
	rival.Rule = "(#1 or #2) and #3"
	row := bytes.NewReader(make([]byte, rival.PartSize))
	lie, err := shamir.NewShare(rival, 3, row, row)
	if err != nil {
		t.Fatal(err)
	}
	var s session.Session
	defer s.Close()
	s.Add(s.Adopt([]shamir.Contribution{{Source: "true", Share: shares[0]}, {Source: "lie", Share: lie}}))
	var labels []string
	for _, option := range sets(s.Recover(t.Context())) {
		labels = append(labels, option.Label)
	}
	if !slices.Equal(labels, []string{"The rule #1 and (#2 or #3)", "The rule (#1 or #2) and #3"}) {
		t.Errorf("got %q", labels)
	}
}
