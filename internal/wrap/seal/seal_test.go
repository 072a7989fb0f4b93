package seal

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cloudflare/circl/kem/xwing"

	"github.com/sss/sss/internal/search/find"
)

// plainShare has the look of a share, which is all that this package sees.
const plainShare = "sss1qpzry9x8gf2tvdw0s3jn54khce6mua7l-qpzry9x8"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func random(n int) []byte {
	p := make([]byte, n)
	rand.NewChaCha8([32]byte{}).Read(p)
	return p
}

func testKey(n byte) *Key { return newKey(&[xwing.SeedSize]byte{0xC7, 0xC7, 0xC7, n}) }

func sealText(k *Key, message string) string { return string(must(k.Request().Seal([]byte(message)))) }

// replyIn returns the only reply in text.
func replyIn(text string) (reply *Reply, err error) {
	n := 0
	for b := range find.Blocks([]byte(text)) {
		reply, err = DecodeReply(b)
		n++
	}
	if n != 1 {
		return nil, fmt.Errorf("%d replies", n)
	}
	return reply, err
}

func openText(k *Key, text string) (string, error) {
	reply, err := replyIn(text)
	if err != nil {
		return "", err
	}
	message, err := k.Open(reply)
	return string(message), err
}

func TestFreshKeysAndReplies(t *testing.T) {
	k := GenerateKey()
	if k.Request().Code() == GenerateKey().Request().Code() {
		t.Error("two keys have one code")
	}
	if !regexp.MustCompile(`^\d{5}( \d{5}){5}$`).MatchString(k.Request().Code()) {
		t.Errorf("code %q", k.Request().Code())
	}
	if a, b := sealText(k, "x"), sealText(k, "x"); a == b {
		t.Error("two replies are the same")
	}
	request, key := must(ParseRequest(k.Request().Text())), must(ParseKey(must(k.Text())))
	for _, n := range []int{0, 1, 2, 3, 4, 160, 70000} {
		got, err := openText(key, string(must(request.Seal(random(n)))))
		if err != nil || got != string(random(n)) {
			t.Errorf("%d bytes: no round trip: %v", n, err)
		}
	}
}

func TestKeyIsNeverPrinted(t *testing.T) {
	k := testKey(0)
	type hidden struct {
		pointer *Key
		value   Key
	}
	body := strings.Split(string(must(k.Text())), "\n")[1]
	for _, v := range []any{k, *k, hidden{k, *k}, &hidden{k, *k}, []*Key{k}} {
		var out bytes.Buffer
		for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q", "%x", "%d", "%p", "%w"} {
			fmt.Fprintf(&out, verb, v)
		}
		json.NewEncoder(&out).Encode(v)
		slog.New(slog.NewTextHandler(&out, nil)).Info("", "key", v)
		for _, leak := range []string{"199 199 199", "199,199", "c7c7c7", "0xc7, 0xc7", "\xc7\xc7", `\xc7\xc7`, body} {
			if strings.Contains(out.String(), leak) {
				t.Errorf("%T shows the key as %q", v, leak)
			}
		}
	}
}

func TestClear(t *testing.T) {
	k := testKey(0)
	reply, stream, seed, twin := sealText(k, "x"), sealStream(k, nil), must(k.seed()), *k
	k.Clear()
	k.Clear()
	(*Key)(nil).Clear()
	if !bytes.Equal(seed, make([]byte, len(seed))) {
		t.Error("the seed is still there")
	}
	for _, k := range []*Key{k, &twin, {}, nil} {
		_, errText := k.Text()
		_, errOpen := openText(k, reply)
		_, errStream := openStream(k, stream)
		if errText != errCleared || errOpen != errCleared || errStream != errCleared {
			t.Errorf("got %v, %v and %v", errText, errOpen, errStream)
		}
	}
}

func TestAnotherRequestIsNamed(t *testing.T) {
	mine, theirs := testKey(0), testKey(1)
	code := theirs.Request().Code()
	_, errText := openText(mine, sealText(theirs, "x"))
	_, errStream := openStream(mine, sealStream(theirs, nil))
	for _, err := range []error{errText, errStream} {
		other, ok := errors.AsType[*OtherRequestError](err)
		if !ok || other.Code != code || !strings.Contains(err.Error(), code) || errors.Is(err, ErrDamaged) {
			t.Errorf("got %v", err)
		}
	}
}

// A checksum is easily made again, so it must not be what protects a reply.
func TestAlteredReplyWithAGoodChecksum(t *testing.T) {
	k := testKey(0)
	payload := must(replyIn(sealText(k, plainShare))).payload
	for i := idSize; i < len(payload); i += 7 {
		altered := slices.Clone(payload)
		altered[i] ^= 1
		for _, p := range [][]byte{altered, payload[:i]} {
			if _, err := openText(k, string(kindReply.text(p))); !errors.Is(err, ErrDamaged) {
				t.Fatalf("byte %d: got %v", i, err)
			}
		}
	}
}

func TestVersions(t *testing.T) {
	k := testKey(0)
	for _, form := range []struct {
		text  string
		parse func(string) error
	}{
		{string(must(k.Text())), func(s string) error { _, err := ParseKey([]byte(s)); return err }},
		{string(k.Request().Text()), func(s string) error { _, err := ParseRequest([]byte(s)); return err }},
		{sealText(k, "x"), func(s string) error { _, err := openText(k, s); return err }},
	} {
		lines := strings.Split(strings.TrimSpace(form.text), "\n")
		unknown := lines[0] + "\nSome+Other/Encoding=\n" + lines[len(lines)-1]
		for _, c := range []struct {
			text, version string
			want          error
		}{
			{unknown, "V2", ErrNewer}, {unknown, "V10", ErrNewer}, {unknown, "V0", ErrDamaged},
			{unknown, "V1", ErrDamaged}, {form.text, "V2", ErrDamaged},
		} {
			if err := form.parse(strings.ReplaceAll(c.text, "V1", c.version)); !errors.Is(err, c.want) {
				t.Errorf("%s as %s: got %v, want %v", lines[0], c.version, err, c.want)
			}
		}
	}
}

func TestChoosingTheRequest(t *testing.T) {
	k := testKey(0)
	one, two := string(k.Request().Text()), string(testKey(1).Request().Text())
	for _, text := range []string{one + "> " + one, one[:500] + "\n" + one, string(must(k.Text())) + one} {
		if r, err := ParseRequest([]byte(text)); err != nil || r.Code() != k.Request().Code() {
			t.Errorf("got %v", err)
		}
	}
	for _, c := range []struct{ text, want string }{
		{one + two, "more than one request"},
		{"", "request not found; use the .request file"},
		{string(must(k.Text())), "request not found, only a private key"},
		{strings.ReplaceAll(string(must(k.Text())), "PRIVATE KEY", "REQUEST"), "damaged"},
		{string(kindRequest.text(random(100))), "damaged"},
		{string(kindRequest.text(bytes.Repeat([]byte{0xFF}, xwing.PublicKeySize))), "damaged"},
	} {
		if _, err := ParseRequest([]byte(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	if _, err := ParseKey([]byte(one)); !errors.Is(err, ErrNotFound) {
		t.Errorf("a request as a key: got %v", err)
	}
}
