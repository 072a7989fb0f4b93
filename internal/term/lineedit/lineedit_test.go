package lineedit

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEditingKeys(t *testing.T) {
	for _, test := range []struct {
		keys []string
		want string
	}{
		{[]string{"right", "delete"}, "aé🔑|"},
		{[]string{"left"}, "aé|🔑"},
		{[]string{"left", "backspace"}, "a|🔑"},
		{[]string{"ctrl+h", "shift+backspace"}, "a|"},
		{[]string{"home", "left", "backspace"}, "|aé🔑"},
		{[]string{"ctrl+a", "right", "delete"}, "a|🔑"},
		{[]string{"home", "right", "right"}, "aé|🔑"},
		{[]string{"home", "end"}, "aé🔑|"},
		{[]string{"home", "ctrl+e"}, "aé🔑|"},
	} {
		var l Line
		l.Insert([]byte("aé🔑")...)
		for _, key := range test.keys {
			if !l.Edit(key) {
				t.Errorf("%s is no editing key", key)
			}
		}
		if l.Insert('|'); string(l.Text) != test.want {
			t.Errorf("%v gave %q, want %q", test.keys, l.Text, test.want)
		}
	}
	if new(Line).Edit("up") {
		t.Error("up is an editing key")
	}
}

// After each random edit, the line must equal a plain slice edited alike, and all other
// memory that the line has ever used must be zero.
func TestEditsLeaveNoCopy(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	isZero := func(p []byte) bool { return bytes.Count(p, []byte{0}) == len(p) }
	for range 100 {
		var l Line
		var want []byte
		for range 100 {
			old, at := l.Text[:cap(l.Text)], rng.IntN(len(want)+1)
			p := bytes.Repeat([]byte{byte('a' + rng.IntN(26))}, rng.IntN(9))
			l.Cursor = at
			switch op := rng.IntN(41); {
			case op < 10:
				l.Insert(p...)
				want = slices.Insert(want, at, p...)
			case op < 20:
				l.Append(p...)
				want = append(want, p...)
			case op < 30:
				l.Edit("backspace")
				want = slices.Delete(want, max(at-1, 0), at)
			case op < 40:
				l.Edit("delete")
				want = slices.Delete(want, at, min(at+1, len(want)))
			default:
				l.Clear()
				want = nil
			}
			if !bytes.Equal(l.Text, want) {
				t.Fatalf("got %q, want %q", l.Text, want)
			}
			if spare := l.Text[len(l.Text):cap(l.Text)]; !isZero(spare) {
				t.Fatalf("%q is left after the text", spare)
			}
			if cap(l.Text) != cap(old) && !isZero(old) {
				t.Fatalf("%q is left in the outgrown buffer", old)
			}
		}
	}
}

func TestOverflowLastsUntilClear(t *testing.T) {
	var l Line
	l.Insert(make([]byte, MaxLen-1)...)
	if l.Insert('a', 'b'); !l.Overflow || len(l.Text) != MaxLen-1 {
		t.Errorf("overflow is %v, with %d bytes", l.Overflow, len(l.Text))
	}
	if l.Insert('a'); !l.Overflow || len(l.Text) != MaxLen {
		t.Errorf("then it is %v, with %d bytes", l.Overflow, len(l.Text))
	}
	if l.Clear(); l.Overflow {
		t.Error("it outlasts Clear")
	}
}

func TestOnChangeIgnoresTheCursor(t *testing.T) {
	var l Line
	var seen []string
	l.OnChange = func() { seen = append(seen, string(l.Text)) }
	l.Insert('a', 'b')
	l.Edit("left")
	l.Edit("delete")
	l.Clear()
	if !slices.Equal(seen, []string{"ab", "a", ""}) {
		t.Errorf("saw %q", seen)
	}
}
