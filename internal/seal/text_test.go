package seal

import (
	"encoding/binary"
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

func TestAlphabet(t *testing.T) {
	for c := range 256 {
		v, found := value(byte(c))
		want := strings.IndexByte(alphabet, byte(c))
		if (found == 1) != (want >= 0) || want >= 0 && (int(v) != want || character(v) != byte(c)) {
			t.Errorf("%q reads as %d, found %d", byte(c), v, found)
		}
		if significant(byte(c)) != regexp.MustCompile(`[0-9A-Za-z]`).Match([]byte{byte(c)}) {
			t.Errorf("%q is in the wrong class", byte(c))
		}
	}
}

// With no s and nothing like a 1 in the alphabet, only the markers could spell
// the mark of a share.
func TestArmourNeverLooksLikeAShare(t *testing.T) {
	if len(alphabet) != 32 || strings.ContainsAny(alphabet, "s1il") {
		t.Errorf("alphabet %q", alphabet)
	}
	mark := regexp.MustCompile(`(?i)(s[^0-9a-z]*){3}[1il]`)
	if !mark.MatchString("S-s\ns L") {
		t.Fatal("the pattern misses a mark")
	}
	for _, k := range []kind{kindKey, kindRequest, kindReply} {
		if text := armour(k, random(5000)); mark.Match(slices.Concat([]byte("sss"), text, []byte("1"))) {
			t.Errorf("a %s holds the mark of a share", k)
		}
	}
}

func inUTF16(order binary.AppendByteOrder, s string) string {
	var out []byte
	for _, u := range utf16.Encode([]rune(s)) {
		out = order.AppendUint16(out, u)
	}
	return string(out)
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

var journeys = map[string]func(string) string{
	"as is":     replacing(),
	"CRLF":      replacing("\n", "\r\n"),
	"CR":        replacing("\n", "\r"),
	"one line":  replacing("\n", " "),
	"squeezed":  replacing("\n", "", " ", "", "-", ""),
	"restyled":  replacing("--", "—", " ", "\u00A0", "a", "a\u200B"),
	"capitals":  strings.ToUpper,
	"quoted":    func(s string) string { return "> > " + strings.ReplaceAll(s, "\n", "\n> > ") },
	"wrapped":   func(s string) string { return regexp.MustCompile(`.{9}`).ReplaceAllString(s, "$0\r\n> ") },
	"in prose":  func(s string) string { return "Let us begin sss, v1:\n```\n" + s + "```\nThe end of sss. Grüße" },
	"UTF-16 LE": func(s string) string { return inUTF16(binary.LittleEndian, "\uFEFF"+s) },
	"UTF-16 BE": func(s string) string { return inUTF16(binary.BigEndian, s) },
}

func TestFormsSurviveMail(t *testing.T) {
	k := testKey(0)
	for name, travel := range journeys {
		t.Run(name, func(t *testing.T) {
			request, err := ParseRequest([]byte(travel(string(k.Request().Text()))))
			if err != nil {
				t.Fatal(err)
			}
			key, err := ParseKey([]byte(travel(string(must(k.Text())))))
			if err != nil {
				t.Fatal(err)
			}
			reply := travel(string(must(request.Seal([]byte(plainShare)))))
			if got, err := openText(key, reply); err != nil || got != plainShare {
				t.Fatalf("got %q, %v", got, err)
			}
			if _, rest := Extract([]byte(reply)); name != "in prose" && strings.Trim(string(rest), " >\r\n") != "" {
				t.Errorf("left over: %q", rest)
			}
		})
	}
}

func TestEverySlipIsNoticed(t *testing.T) {
	k := testKey(0)
	for _, form := range []string{string(must(k.Text())), sealText(k, "x")} {
		for i := strings.Index(form, "\n"); i < strings.Index(form, "-----END"); i++ {
			v, found := value(form[i])
			if found == 0 {
				continue
			}
			for _, slip := range []string{"", "1", string(character(v ^ 1)), form[i:i+1] + "0"} {
				blocks := slices.Collect(scan([]byte(form[:i] + slip + form[i+1:])))
				if len(blocks) != 1 {
					t.Fatalf("%q at %d: %d blocks", slip, i, len(blocks))
				}
				if _, err := blocks[0].decode(); !errors.Is(err, ErrDamaged) {
					t.Fatalf("%q at %d: got %v", slip, i, err)
				}
			}
			if i > 100 && i < len(form)-200 {
				i += 17
			}
		}
	}
}

func TestExtractKeepsLinesAndShares(t *testing.T) {
	k := testKey(0)
	reply := sealText(k, "x")
	lines := strings.SplitAfter(reply, "\n")
	n := len(lines) - 1
	text := plainShare + " --\n" + // 1
		reply + // 2 … n+1
		strings.Join(lines[:3], "") + // cut short by a share
		plainShare + "\n" + // n+5
		strings.Join(lines[:2], "") + // cut short by a reply
		reply + // n+8 … 2n+7
		lines[n-1] + // an end alone
		string(k.Request().Text()) + string(must(k.Text())) +
		"# begin " + plainShare + " end of " + plainShare
	want := []struct {
		first, last int
		err         error
	}{{2, n + 1, nil}, {n + 2, n + 4, ErrDamaged}, {n + 6, n + 7, ErrDamaged}, {n + 8, 2*n + 7, nil}, {2*n + 8, 2*n + 8, ErrDamaged}}

	for _, eol := range []string{"\n", "\r\n", "\r"} {
		in := []byte(strings.ReplaceAll(text, "\n", eol))
		replies, rest := Extract(in)
		if len(replies) != len(want) {
			t.Fatalf("%q: %d replies, want %d", eol, len(replies), len(want))
		}
		for i, r := range replies {
			if _, err := k.Open(r); r.Line != want[i].first || r.LastLine != want[i].last || !errors.Is(err, want[i].err) {
				t.Errorf("%q: reply %d is on lines %d to %d with %v, want %v", eol, i, r.Line, r.LastLine, err, want[i])
			}
		}
		original := strings.Split(string(in), eol)
		if strings.Join(original, "\n") != text || strings.Count(string(rest), eol) != len(original)-1 {
			t.Fatalf("%q: the input changed, or lines were lost", eol)
		}
		for i, got := range strings.Split(string(rest), eol) {
			want := original[i]
			if !strings.Contains(want, plainShare) {
				want = strings.Repeat(" ", len(want))
			}
			if got != want {
				t.Errorf("%q: line %d is %q, want %q", eol, i+1, got, want)
			}
		}
	}
}

func TestACutReplyCostsOnlyItself(t *testing.T) {
	k := testKey(0)
	reply := sealText(k, "x")
	for cut := 0; cut < len(reply); cut++ {
		if cut == 110 {
			cut = len(reply) - 110
		}
		for _, gap := range []string{"", "\n"} {
			replies, rest := Extract([]byte(reply[:cut] + gap + plainShare + "\n" + reply))
			if !strings.Contains(string(rest), plainShare) || replies[len(replies)-1].Err() != nil {
				t.Fatalf("a cut at %d took more with it", cut)
			}
			begun, ended := cut >= strings.Index(reply, "REPLY")+5, cut >= strings.LastIndex(reply, "REPLY")+5
			if begun && (len(replies) != 2 || (replies[0].Err() == nil) != ended) {
				t.Fatalf("a cut at %d was misjudged", cut)
			}
		}
		if replies, _ := Extract([]byte(reply[:cut] + reply)); replies[len(replies)-1].Err() != nil {
			t.Fatalf("a cut at %d spoiled the next reply", cut)
		}
	}
}
