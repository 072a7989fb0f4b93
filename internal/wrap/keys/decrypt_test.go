package keys

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"filippo.io/age"

	"github.com/sss/sss/internal/core/format"
)

const share = "a share"

// blocks returns n age files, each with its own file key.
func blocks(to age.Recipient, n int) (files [][]byte) {
	for range n {
		files = append(files, must(Encrypt(to, []byte(share))))
	}
	return files
}

func passphrase(text string, workFactor int) age.Recipient {
	to := must(age.NewScryptRecipient(text))
	to.SetWorkFactor(workFactor)
	return to
}

// claiming is a recipient whose stanza names a work factor, and opens with nothing.
type claiming int

func (c claiming) Wrap([]byte) ([]*age.Stanza, error) {
	args := []string{strings.Repeat("A", 22), fmt.Sprint(int(c))}
	return []*age.Stanza{{Type: "scrypt", Args: args, Body: make([]byte, 32)}}, nil
}

func binaryFile(to age.Recipient, content []byte) []byte {
	var file bytes.Buffer
	w := must(age.Encrypt(&file, to))
	must(w.Write(content))
	must(0, w.Close())
	return file.Bytes()
}

// An outcome counts what became of the age files in an input.
type outcome struct{ opened, skipped, unread, failed int }

func readInput(r *Ring, name string, files [][]byte) (o outcome) {
	decrypt := r.ForFile()
	for _, file := range files {
		switch plain, err := decrypt(name, file); {
		case err == nil && string(plain) == share:
			o.opened++
		case errors.Is(err, format.ErrTooLarge):
			o.unread++
		case errors.Is(err, ErrSkipped):
			o.skipped++
		default:
			o.failed++
		}
	}
	return o
}

func TestAnInputAsksAgainOnlyAfterAnAnswerOpenedSomething(t *testing.T) {
	many := blocks(passphrase("a", 1), 3000)
	a, b := many[:2], blocks(passphrase("b", 1), 2)
	costly := blocks(claiming(22), 3000)
	for name, test := range map[string]struct {
		files   [][]byte
		answers []string
		want    outcome
	}{
		"right":                  {many, []string{"a"}, outcome{opened: 3000}},
		"wrong":                  {many, []string{"x"}, outcome{failed: 3000}},
		"Enter":                  {many, []string{""}, outcome{skipped: 3000}},
		"two holders":            {slices.Concat(a, b), []string{"a", "b"}, outcome{opened: 4}},
		"a liar comes first":     {slices.Concat(a, b), []string{"b"}, outcome{failed: 2, opened: 2}},
		"the second is wrong":    {slices.Concat(b, many), []string{"b", "x"}, outcome{opened: 2, failed: 3000}},
		"the second is skipped":  {slices.Concat(b, many), []string{"b", ""}, outcome{opened: 2, skipped: 3000}},
		"over the limit of work": {slices.Concat(a, costly), []string{"a"}, outcome{opened: 2, unread: 3000}},
		"cheap work goes on":     {slices.Concat(a, costly[:1], many[2:3]), []string{"a"}, outcome{opened: 3, unread: 1}},
	} {
		s := &script{answers: test.answers}
		got := readInput(&Ring{User: s.user()}, "f", test.files)
		if got != test.want || len(s.asked) != len(test.answers) {
			t.Errorf("%s: got %+v after %d questions, want %+v", name, got, len(s.asked), test.want)
		}
	}
}

func TestScryptWorkIsCounted(t *testing.T) {
	o := &passphraseOpener{input: &input{user: typing("a")}}
	next := func() error {
		_, err := o.unwrap(header{stanzas: must(passphrase("a", 3).Wrap(make([]byte, 16)))})
		return err
	}
	must(0, next())
	o.allowance = 2 << 3
	must(0, next())
	must(0, next())
	if err := next(); !errors.Is(err, format.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestWorkFactorsAreThoseOfAge(t *testing.T) {
	for factor := 20; factor <= 23; factor++ {
		s := &script{answers: []string{""}}
		_, err := (&Ring{User: s.user()}).Decrypt("f", blocks(claiming(factor), 1)[0])
		if factor <= 20 || factor <= 22 && ^uint(0)>>32 != 0 {
			if !errors.Is(err, ErrSkipped) {
				t.Errorf("at %d, nothing was asked: %v", factor, err)
			}
		} else if s.asked != nil || !strings.Contains(err.Error(), fmt.Sprint("work factor of ", factor)) {
			t.Errorf("at %d: %v, after %q", factor, err, s.asked)
		}
	}
}

func TestReadingAgainAsksNothingAgain(t *testing.T) {
	a, b := blocks(passphrase("a", 1), 2), blocks(passphrase("b", 1), 2)
	s := &script{answers: []string{"a", "", "b"}}
	r := &Ring{User: s.user()}
	for range 2 {
		if got := readInput(r, "f", slices.Concat(a, b)); got != (outcome{opened: 2, skipped: 2}) {
			t.Errorf("got %+v", got)
		}
	}
	r.AskAgain()
	if got := readInput(r, "f", slices.Concat(a, b)); got != (outcome{opened: 4}) || len(s.asked) != 3 {
		t.Errorf("got %+v, after %q", got, s.asked)
	}
}

func TestSkippingALiarsCopyLeavesTheOriginal(t *testing.T) {
	files := blocks(passphrase("a", 1), 1)
	r := &Ring{User: typing("", "a")}
	if readInput(r, "liar", files).skipped != 1 || readInput(r, "honest", files).opened != 1 {
		t.Error("the original was not asked about")
	}
}

func TestSkippingLeavesWhatNeedsNoAnswer(t *testing.T) {
	id := must(age.GenerateX25519Identity())
	r := &Ring{User: typing("")}
	must(0, r.Add("key", []byte(id.String()), nil))
	files := slices.Concat(blocks(passphrase("a", 1), 1), blocks(id.Recipient(), 1))
	if got := readInput(r, "f", files); got != (outcome{skipped: 1, opened: 1}) {
		t.Errorf("got %+v", got)
	}
}

func TestAShareMayLookLikeALockedFile(t *testing.T) {
	small := binaryFile(passphrase("a", 14), []byte(share))
	s := &script{answers: []string{"a"}}
	if got := readInput(&Ring{User: s.user()}, "f", [][]byte{small}); got.opened != 1 {
		t.Errorf("got %+v", got)
	}
	if !strings.Contains(s.asked[0], "--unlock") {
		t.Errorf("the question has no hint: %q", s.asked)
	}

	kit := slices.Concat([][]byte{small, binaryFile(claiming(14), nil)}, blocks(passphrase("b", 1), 1))
	if got := readInput(&Ring{User: typing("", "b")}, "f", kit); got != (outcome{skipped: 2, opened: 1}) {
		t.Errorf("after skipping a kit's locked file: %+v", got)
	}

	s = new(script)
	_, err := (&Ring{User: s.user()}).Decrypt("f", binaryFile(claiming(14), make([]byte, maxLockedLike)))
	if s.asked != nil || !strings.Contains(err.Error(), "--unlock") {
		t.Errorf("a large one: %v, after %q", err, s.asked)
	}
}

func TestAKeyFileAllowsForTypos(t *testing.T) {
	file := must(Encrypt(passphrase("a", 1), []byte(must(age.GenerateX25519Identity()).String())))
	if err := (&Ring{User: typing("x", "y", "a")}).Add("key", file, nil); err != nil {
		t.Error(err)
	}
	if err := (&Ring{User: typing("x", "y", "z", "a")}).Add("key", file, nil); !errors.Is(err, errWrongPassphrase) {
		t.Errorf("got %v", err)
	}
}
