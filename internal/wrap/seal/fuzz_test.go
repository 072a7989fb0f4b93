package seal

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/sss/sss/internal/enc/armour"
	"github.com/sss/sss/internal/search/find"
)

func addTexts(f *testing.F, name string) {
	text := string(golden(name))
	for _, travel := range journeys {
		f.Add([]byte(travel(text)))
	}
	f.Add([]byte(text[:len(text)/2] + plainShare + text[len(text)/2:]))
	f.Add([]byte(strings.ReplaceAll(text[:50], "V1", "V2")))
	f.Add([]byte("beginsssv1replyendofsssv1replyendofsssv99999request"))
}

func checkTyped(t *testing.T, err error) {
	_, other := errors.AsType[*OtherRequestError](err)
	if !other && !errors.Is(err, ErrDamaged) && !errors.Is(err, ErrNewer) && !errors.Is(err, ErrNotFound) &&
		!strings.Contains(err.Error(), "more than one") {
		t.Fatalf("an error of no known kind: %v", err)
	}
}

func FuzzParseKey(f *testing.F) {
	addTexts(f, "golden.key")
	f.Fuzz(func(t *testing.T, text []byte) {
		if k, err := ParseKey(text); err != nil {
			checkTyped(t, err)
		} else if k.Request().Code() != goldenCode {
			t.Fatal("the text changed into another key")
		}
	})
}

func FuzzParseRequest(f *testing.F) {
	addTexts(f, "golden.request")
	f.Fuzz(func(t *testing.T, text []byte) {
		if r, err := ParseRequest(text); err != nil {
			checkTyped(t, err)
		} else if r.Code() != goldenCode {
			t.Fatal("the text changed into another request")
		}
	})
}

func FuzzReplies(f *testing.F) {
	addTexts(f, "golden.replies")
	k := must(ParseKey(golden("golden.key")))
	f.Fuzz(func(t *testing.T, text []byte) {
		for b := range find.Blocks(text) {
			if b.Kind != armour.Reply {
				continue
			}
			if got, err := (keyOpener{k}).OpenReply(b); err != nil {
				checkTyped(t, err)
			} else if string(got) != "first reply" && string(got) != "second reply" {
				t.Fatalf("opened as %q", got)
			}
		}
	})
}

// The fuzzer replaces a stretch of the golden stream, which is too long for it
// to work on whole.
func FuzzOpenStream(f *testing.F) {
	k, good, contents := must(ParseKey(golden("golden.key"))), golden("golden.stream"), goldenContents()
	for _, at := range []int{0, len(magic), envelopeAt, headerSize, headerSize + tagSize, headerSize + sealedSize, len(good)} {
		f.Add(uint16(at), uint16(1), []byte{2}, uint16(0))
		f.Add(uint16(at), uint16(len(good)), []byte{}, uint16(chunkSize))
	}
	f.Fuzz(func(t *testing.T, at, drop uint16, insert []byte, off uint16) {
		head := good[:min(int(at), len(good))]
		stream := bytes.Join([][]byte{head, good[min(len(head)+int(drop), len(good)):]}, insert)
		r, err := openStream(k, stream)
		if err != nil {
			checkTyped(t, err)
			return
		}
		p := make([]byte, 1000)
		if n, _ := r.ReadAt(p, int64(off)); n > 0 && !bytes.Equal(p[:n], contents[off:][:n]) {
			t.Fatal("a read gave other bytes")
		}
		if _, err := readStream(k, stream); (err == nil) != bytes.Equal(stream, good) {
			t.Fatalf("reading it all gave %v", err)
		}
	})
}
