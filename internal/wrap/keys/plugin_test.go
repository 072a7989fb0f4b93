//go:build unix

package keys

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/internal/wrap/keys/mockplugin"
)

func init() { mockplugin.RunIfCalled() }

// withPlugin returns a ring that has the keys, and the plugin's folder.
func withPlugin(t *testing.T, user User, keys ...mockplugin.Key) (*Ring, string) {
	dir := t.TempDir()
	must(0, mockplugin.Install(dir))
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	t.Setenv(mockplugin.DirVariable, dir)
	r := &Ring{User: user}
	for _, key := range keys {
		must(0, r.Add("key", []byte(key.Identity()), nil))
	}
	return r, dir
}

func TestAnInputBoundsItsPlugin(t *testing.T) {
	const n = maxPluginRuns + 10
	for name, test := range map[string]struct {
		key, to         mockplugin.Key
		answers         []string
		want            outcome
		runs, wrongPINs int
	}{
		"right PIN":   {"pin", "pin", []string{mockplugin.PIN}, outcome{opened: n - 10, unread: 10}, n - 10, 0},
		"wrong PIN":   {"pin", "pin", []string{"0"}, outcome{failed: 1, unread: n - 1}, n - 10, 1},
		"Enter":       {"pin", "pin", []string{""}, outcome{skipped: n}, 1, 0},
		"another key": {"pin", "touch", nil, outcome{failed: n - 10, unread: 10}, n - 10, 0},
	} {
		t.Run(name, func(t *testing.T) {
			s := &script{answers: test.answers}
			r, dir := withPlugin(t, s.user(), test.key)
			files := blocks(test.to, n)
			for range 2 { // the second reading starts nothing
				if got := readInput(r, "f", files); got != test.want || len(s.asked) != len(test.answers) {
					t.Errorf("got %+v after %d questions, want %+v", got, len(s.asked), test.want)
				}
			}
			runs, wrongPINs := mockplugin.Count(dir, "start"), mockplugin.Count(dir, "wrong-pin")
			if runs != test.runs || wrongPINs != test.wrongPINs {
				t.Errorf("the plugin ran %d times, and got %d wrong PINs", runs, wrongPINs)
			}
		})
	}
}

func TestAPluginsErrorIsWholeAndEscaped(t *testing.T) {
	s := &script{answers: []string{"0"}}
	r, _ := withPlugin(t, s.user(), "pin")
	_, err := r.Decrypt("f", blocks(mockplugin.Key("pin"), 1)[0])
	want := termtext.Escape(mockplugin.WrongPIN)
	if !strings.HasSuffix(err.Error(), want) || len(s.said) != 1 || !strings.HasSuffix(s.said[0], want) {
		t.Errorf("got %q, and said %q", err, s.said)
	}
}

func TestAConfirmationTakesOnlyItsAnswers(t *testing.T) {
	files := blocks(mockplugin.Key("confirm"), 1)
	for answer, opens := range map[string]bool{
		"y": true, "YES": true, " go on ": true, "n": false, "No": false, "cancel": false,
	} {
		s := &script{answers: []string{"", "maybe", answer}}
		r, _ := withPlugin(t, s.user(), "confirm")
		if got := readInput(r, "f", files); (got.opened == 1) != opens || len(s.asked) != 3 {
			t.Errorf("%q: got %+v after %d questions", answer, got, len(s.asked))
		}
	}
	if yes, ok := parseChoice("no", "No", "Yes"); !yes || !ok {
		t.Error("a label must count before a word")
	}
	if _, ok := parseChoice("", "OK", ""); ok {
		t.Error("an empty answer matched the missing label")
	}
}

func TestDecliningSkipsTheRestOfAnInput(t *testing.T) {
	r, _ := withPlugin(t, typing("n"), "confirm")
	if got := readInput(r, "f", blocks(mockplugin.Key("confirm"), 3)); got != (outcome{failed: 1, skipped: 2}) {
		t.Errorf("got %+v", got)
	}
}

func TestTheUserCanStopWaitingForAPlugin(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var said []string
	user := User{Context: ctx, Say: func(text string) {
		said = append(said, text)
		cancel()
	}}
	r, _ := withPlugin(t, user, "touch")
	_, err := r.Decrypt("f", blocks(mockplugin.Key("touch"), 1)[0])
	if !errors.Is(err, context.Canceled) || !slices.Equal(said, []string{"age-plugin-mock: touch your token"}) {
		t.Errorf("got %v, and said %q", err, said)
	}
}

func TestEncryptingToAPlugin(t *testing.T) {
	r, _ := withPlugin(t, typing(mockplugin.PIN), "pin")
	encrypt := func(user User) ([]byte, error) {
		return Encrypt(must(ParseKey(mockplugin.Key("pin").Recipient(), user)), []byte(share))
	}
	if got := readInput(r, "f", [][]byte{must(encrypt(typing(mockplugin.PIN)))}); got.opened != 1 {
		t.Errorf("got %+v", got)
	}
	if _, err := encrypt(typing("0")); !strings.HasSuffix(err.Error(), termtext.Escape(mockplugin.WrongPIN)) {
		t.Errorf("got %q", err)
	}
	// age discards the error of the question.
	stopped := User{Ask: func(Question) ([]byte, error) { return nil, context.Canceled }}
	if _, err := encrypt(stopped); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
