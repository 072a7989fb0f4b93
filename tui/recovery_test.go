//go:build unix

package tui_test

import (
	"context"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/sss/sss/shamir"
	"github.com/sss/sss/tui"
)

// A program has its own readers, which know a seeded 2-of-3 set's shares by name.
type program struct {
	*testing.T
	secret []byte
	shares shamir.Shares
	handed []shamir.Contribution // all that its readers have returned
}

func newProgram(t *testing.T, seed uint64) *program {
	secret, shares, err := shamir.Scheme{Threshold: 2, Holders: 3}.Sample(seed, 20)
	if err != nil {
		t.Fatal(err)
	}
	return &program{T: t, secret: secret, shares: shares}
}

func (p *program) share(name string, holder int) ([]shamir.Contribution, error) {
	text, err := p.shares[holder-1].MarshalText()
	if err != nil {
		return nil, err
	}
	found, err := shamir.Parse(name, text)
	p.handed = append(p.handed, found...)
	return found, err
}

// readPath takes a path that ends in a holder's number.
func (p *program) readPath(_ context.Context, path string) ([]shamir.Contribution, error) {
	return p.share(path, int(path[len(path)-1]-'0'))
}

// recovers checks that r sends the secret, from good shares of these holders, and clears what it read.
func (p *program) recovers(r tui.Recovery, holders ...int) tui.Result {
	p.Helper()
	var sent []byte
	r.Plain = true
	r.Send = func(ctx context.Context, secret *shamir.Secret) (err error) {
		sent, err = secret.Bytes(ctx)
		return err
	}
	result, err := r.Run(p.Context())
	if err != nil || !slices.Equal(sent, p.secret) {
		p.Fatalf("got %q, %v", sent, err)
	}
	var good []int
	for _, f := range result.Report.With(shamir.Good) {
		good = append(good, f.Holder)
	}
	if !slices.Equal(good, holders) {
		p.Errorf("the good shares are those of holders %v, want %v", good, holders)
	}
	for _, c := range p.handed {
		if !c.Share.IsZero() {
			p.Errorf("%s was not cleared", c.Source)
		}
	}
	return result
}

var finish = exchange{"Send the secret", "finish"}

func TestTheCallerReadsTextsAndPaths(t *testing.T) {
	if !onTerminal(t,
		exchange{"Share (hidden)", "jammed"},
		exchange{"the reader is jammed", "second"},
		finish,
	) {
		return
	}
	p := newProgram(t, 1)
	readText := func(name string, text []byte) ([]shamir.Contribution, error) {
		if string(text) != "second" {
			return nil, errors.New("the reader is jammed")
		}
		return p.share(name, 2)
	}
	result := p.recovers(tui.Recovery{Open: []string{"slot 3"}, ReadPath: p.readPath, ReadText: readText}, 3, 2)
	if source := result.Report.Contributions[1].Source; source != "entry 1" {
		t.Errorf("the typed share is from %q", source)
	}
}

func TestTheZeroRecoveryTakesWhatIsTyped(t *testing.T) {
	p := newProgram(t, 2)
	first, _ := p.shares[0].MarshalText()
	second, _ := p.shares[1].MarshalText()
	if !onTerminal(t,
		exchange{"Share (hidden)", string(first)},
		exchange{"Share (hidden)", string(second)},
		exchange{"Write the secret", "finish"},
	) {
		return
	}
	result, err := tui.Recovery{Plain: true, Output: "out"}.Run(t.Context())
	written, _ := os.ReadFile("out")
	if err != nil || !slices.Equal(written, p.secret) || !slices.Equal(result.Saved, []string{"out"}) {
		t.Errorf("got %q, %+v, %v", written, result, err)
	}
	if from := result.From["out"]; from != p.shares[0].Set().Fingerprint {
		t.Errorf("the file is from the set %s", from)
	}
}

func TestWhatTheCallerExpectsKeepsAnotherSetOut(t *testing.T) {
	quit := []exchange{{"Share (hidden)", "quit"}, {"all the same", "yes"}}
	if !onTerminal(t, slices.Repeat(quit, 3)...) {
		return
	}
	honest, liar := newProgram(t, 3), newProgram(t, 4)
	set := honest.shares[0].Set()
	manifest, err := shamir.NewManifest(t.Context(), honest.shares...)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range []tui.Recovery{{Expect: set.Fingerprint}, {ExpectSet: set}, {ExpectManifest: manifest}} {
		r.Plain = true
		r.ReadPath = liar.readPath
		r.Open = []string{"slot 1", "slot 2"}
		result, err := r.Run(t.Context())
		if err == nil || result.Report.Recovered || len(result.Report.With(shamir.Foreign)) != 2 {
			t.Errorf("got %+v, %v", result.Report, err)
		}
	}
}

func TestTheCallersReaderAsksForAPassphrase(t *testing.T) {
	if !onTerminal(t,
		exchange{"Passphrase of slot 1", "wrong"},
		exchange{"That is not its passphrase", "right"},
		exchange{"Passphrase of slot 2", ""},
		exchange{"Passphrase of slot 3", "right"},
		finish,
	) {
		return
	}
	p := newProgram(t, 5)
	var ask func(string) ([]byte, error)
	r := tui.Recovery{Open: []string{"slot 1", "slot 2", "slot 3"}}
	r.Prompts = func(passphrase func(string) ([]byte, error), _ func(string)) {
		if ask != nil {
			t.Error("Prompts was called twice")
		}
		ask = passphrase
		if _, err := ask("Passphrase of nothing"); err == nil {
			t.Error("a question outside a reading got an answer")
		}
	}
	r.ReadPath = func(ctx context.Context, path string) ([]shamir.Contribution, error) {
		for {
			answer, err := ask("Passphrase of " + path)
			if len(answer) == 0 {
				return nil, err
			}
			if string(answer) == "right" {
				return p.readPath(ctx, path)
			}
		}
	}
	p.recovers(r, 1, 3)
}

func TestAReadingIsRunAgainAfterAKeyIsAdded(t *testing.T) {
	if !onTerminal(t,
		exchange{"slot 2 is encrypted", "bent.key"},
		exchange{"it is bent", "good.key"},
		finish,
	) {
		return
	}
	for _, name := range []string{"bent.key", "good.key"} {
		if err := os.WriteFile(name, []byte("key"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	p := newProgram(t, 6)
	var needKey func(string)
	var hasKey bool
	r := tui.Recovery{Open: []string{"slot 1", "slot 2"}}
	r.Prompts = func(_ func(string) ([]byte, error), need func(string)) { needKey = need }
	r.AddKey = func(_ context.Context, path string) error {
		if path != "good.key" {
			return errors.New("it is bent")
		}
		hasKey = true
		return nil
	}
	r.ReadPath = func(ctx context.Context, path string) ([]shamir.Contribution, error) {
		if path == "slot 2" && !hasKey {
			needKey(path)
			return nil, nil
		}
		return p.readPath(ctx, path)
	}
	if result := p.recovers(r, 1, 2); len(result.Report.Contributions) != 2 {
		t.Errorf("the first reading was added too: %+v", result.Report.Contributions)
	}
}

func TestWhatWasHandedInOutlastsAFailedReading(t *testing.T) {
	if !onTerminal(t, exchange{"the disk is gone", "finish"}) {
		return
	}
	p := newProgram(t, 7)
	p.share("first", 1)
	p.share("second", 2)
	readPath := func(context.Context, string) ([]shamir.Contribution, error) {
		return nil, errors.New("the disk is gone")
	}
	p.recovers(tui.Recovery{Start: p.handed, Open: []string{"slot 3"}, ReadPath: readPath}, 1, 2)
}
