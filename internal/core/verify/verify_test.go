package verify_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/sys/entropy"
)

// fixed is a chooser that takes whichever claims it points to at the time.
type fixed struct{ claims *[]int }

func (f fixed) ChoosePayload(s *verify.Stripe) { s.Repair(verify.FromShares, *f.claims) }
func (f fixed) ChooseRests(r verify.Rests)     { r.Use(*f.claims) }

// group returns the claims of a 2-of-3 set. The last is a lie.
func group(t *testing.T) *verify.Group {
	scheme := format.Scheme{Threshold: 2, Holders: 3}
	shares, _ := deal.Split(scheme, format.Plain, []byte("true"), entropy.Fill)
	lies, _ := deal.Split(scheme, format.Plain, []byte("false"), entropy.Fill)
	lies[2].Set = shares[0].Set
	pile, err := verify.Sort(t.Context(), []verify.Entry{{Share: shares[0]}, {Share: shares[1]}, {Share: lies[2]}}, format.Set{}, true)
	if err != nil {
		t.Fatal(err)
	}
	return pile.Groups[0]
}

func TestAChooserThatChangesItsMindReleasesNothing(t *testing.T) {
	claims := []int{0, 1}
	pass, _ := group(t).Check(t.Context(), func() verify.Chooser { return fixed{&claims} }, nil, nil)
	var out bytes.Buffer
	if err := pass.Proof.Stream(t.Context(), &out, nil); err != nil || out.String() != "true" {
		t.Fatalf("got %q, %v", &out, err)
	}
	out.Reset()
	claims = []int{0, 2}
	if err := pass.Proof.Stream(t.Context(), &out, nil); !errors.Is(err, format.ErrChanged) || out.Len() > 0 {
		t.Errorf("got %q, %v", &out, err)
	}
}

func TestAnOutputFileIsOnlyAsGoodAsItsLastPass(t *testing.T) {
	g, path := group(t), filepath.Join(t.TempDir(), "secret")
	output, err := verify.NewOutputFile(path)
	if err != nil {
		t.Fatal(err)
	}
	defer output.Discard()
	for _, claims := range [][]int{{0, 1}, {0, 2}} {
		g.Check(t.Context(), func() verify.Chooser { return fixed{&claims} }, output, nil)
	}
	if err := output.Commit(); err == nil {
		text, _ := os.ReadFile(path)
		t.Errorf("it holds %q", text)
	}
}
