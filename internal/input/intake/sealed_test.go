package intake

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/sss/sss/internal/wrap/seal"
	"github.com/sss/sss/shamir"
)

type countingReader struct {
	io.ReaderAt
	n int
}

func (r *countingReader) ReadAt(p []byte, off int64) (int, error) {
	r.n += len(p)
	return r.ReaderAt.ReadAt(p, off)
}

func TestOnlyAFlawedBinaryShareIsSearchedForReplies(t *testing.T) {
	_, shares, _ := shamir.Scheme{Threshold: 2, Holders: 2}.Sample(1, 50000)
	file, _ := shares[0].MarshalBinary()
	in := Intake{Keys: []*seal.Key{seal.GenerateKey()}}
	defer in.Close()

	r := &countingReader{ReaderAt: bytes.NewReader(file)}
	batch := in.NewBatch()
	batch.groups = [][]*input{{{name: "f", size: int64(len(file)), data: r}}}
	if found, err := batch.Read(t.Context()); err != nil || len(found) != 1 || r.n > 200 {
		t.Errorf("found %d after reading %d bytes; error %v", len(found), r.n, err)
	}

	line, _ := shares[1].MarshalText()
	reply, _ := in.Keys[0].Request().Seal(line)
	found, err := in.Bytes("f", append(append(file, '\n'), reply...))
	if err != nil || len(found) == 0 || found[len(found)-1].Share.Holder() != 2 {
		t.Errorf("with a reply after the share: found %v; error %v", found, err)
	}
}

func TestUnreadableRepliesAreCountedAndHideNothing(t *testing.T) {
	_, shares, _ := shamir.Scheme{Threshold: 2, Holders: 2}.Sample(1, 20)
	in := Intake{Keys: []*seal.Key{seal.GenerateKey()}}
	defer in.Close()
	line, _ := shares[1].MarshalText()
	reply, _ := in.Keys[0].Request().Seal(line)
	found, err := in.Bytes("f", append(bytes.Repeat([]byte("END OF SSS V1 REPLY\n"), 100012), reply...))
	if err != nil || len(found) != 13 {
		t.Fatalf("found %d; error %v", len(found), err)
	}
	if !strings.Contains(found[11].Err.Error(), "100000 more") || found[12].Share.Holder() != 2 {
		t.Errorf("the last are %v", found[11:])
	}
}

// sealing is an Intake with a key, a plain share, and another in a reply to that key.
func sealing(t *testing.T) (in *Intake, plain, reply string) {
	_, shares, _ := shamir.Scheme{Threshold: 2, Holders: 2}.Sample(1, 20)
	in = &Intake{Keys: []*seal.Key{seal.GenerateKey()}}
	t.Cleanup(in.Close)
	first, _ := shares[0].MarshalText()
	second, _ := shares[1].MarshalText()
	sealed, _ := in.Keys[0].Request().Seal(second)
	return in, string(first), string(sealed)
}

// outline returns the source of each share or damaged reply, and its holder.
func outline(t *testing.T, in *Intake, text string) (all []string) {
	found, err := in.Bytes("f", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range found {
		if !errors.Is(c.Err, shamir.ErrNotShare) {
			all = append(all, fmt.Sprint(c.Source, "=", c.Share.Holder()))
		}
	}
	return all
}

func TestRepliesAndSharesKeepTheirLines(t *testing.T) {
	in, plain, reply := sealing(t)
	lines := strings.SplitAfter(reply, "\n")
	n := len(lines) - 1
	key, _ := in.Keys[0].Text()
	text := plain + " --\n" + // 1
		reply + // 2 … n+1
		strings.Join(lines[:3], "") + // cut short by a share
		plain + "\n" + // n+5
		strings.Join(lines[:2], "") + // cut short by a reply
		reply + // n+8 … 2n+7
		lines[n-1] + // an end alone
		string(in.Keys[0].Request().Text()) + string(key)
	want := fmt.Sprintf("[f:1=1 f:2=2 f:%d=0 f:%d=1 f:%d=0 f:%d=2 f:%d=0]", n+2, n+5, n+6, n+8, 2*n+8)
	for _, eol := range []string{"\n", "\r\n", "\r"} {
		if got := fmt.Sprint(outline(t, in, strings.ReplaceAll(text, "\n", eol))); got != want {
			t.Errorf("%q: got %s, want %s", eol, got, want)
		}
	}
}

func TestACutReplyCostsOnlyItself(t *testing.T) {
	in, plain, reply := sealing(t)
	holders := func(text string) (all string) {
		for _, entry := range outline(t, in, text) {
			all += entry[len(entry)-1:]
		}
		return all
	}
	for cut := 0; cut < len(reply); cut++ {
		if cut == 110 {
			cut = len(reply) - 110
		}
		want := "12"
		if cut >= strings.LastIndex(reply, "REPLY")+5 {
			want = "212"
		} else if cut >= strings.Index(reply, "REPLY")+5 {
			want = "012"
		}
		for _, gap := range []string{"", "\n"} {
			if got := holders(reply[:cut] + gap + plain + "\n" + reply); !strings.HasSuffix(got, want) {
				t.Fatalf("a cut at %d gives holders %s, want %s", cut, got, want)
			}
		}
		if !strings.HasSuffix(holders(reply[:cut]+reply), "2") {
			t.Fatalf("a cut at %d spoiled the next reply", cut)
		}
	}
}

func TestNoLiarHidesSealedStreamsThatRunTogether(t *testing.T) {
	in, plain, _ := sealing(t)
	_, honest, _ := shamir.Scheme{Threshold: 2, Holders: 2}.Sample(2, 60000)
	var streams bytes.Buffer
	for _, s := range honest {
		w, _ := in.Keys[0].Request().SealStream(&streams)
		s.WriteTo(w)
		w.Close()
	}
	for text, want := range map[string]error{streams.String(): nil, plain + "\n" + streams.String(): shamir.ErrSeveralSets} {
		found, _ := in.Bytes("f", []byte(text))
		var c shamir.Collector
		c.Add(found...)
		if _, err := c.Verify(t.Context()); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestWhatFollowsASealedStreamDoesNotSpoilIt(t *testing.T) {
	in, plain, _ := sealing(t)
	for _, size := range []int{20, 60000} {
		_, honest, _ := shamir.Scheme{Threshold: 2, Holders: 2}.Sample(2, size)
		var streams bytes.Buffer
		for _, s := range honest {
			w, _ := in.Keys[0].Request().SealStream(&streams)
			s.WriteTo(w)
			w.Close()
			streams.WriteString("\n")
		}
		for text, want := range map[string]error{streams.String(): nil, streams.String() + plain: shamir.ErrSeveralSets} {
			found, _ := in.Bytes("f", []byte(text))
			var c shamir.Collector
			c.Add(found...)
			if _, err := c.Verify(t.Context()); !errors.Is(err, want) {
				t.Errorf("%d bytes: got %v, want %v", size, err, want)
			}
		}
		if found, _ := in.Bytes("f", streams.Bytes()[:1200]); !errors.Is(found[0].Err, shamir.ErrDamaged) {
			t.Errorf("%d bytes, cut short: got %v", size, found[0].Err)
		}
	}
}

func TestArmourIsReadWithAPrefixOnEveryRow(t *testing.T) {
	in, _, reply := sealing(t)
	for _, prefix := range []func(row int) string{
		func(i int) string { return fmt.Sprintf("[21/12/2026, 09:%02d] #sss-team Ada: ", i) },
		func(i int) string { return fmt.Sprint(i+1, " ") },
		func(i int) string { return strings.Repeat("and then ", i*i%4) + "row: " },
	} {
		prefixed := func(text string) string {
			rows := strings.SplitAfter(strings.TrimSpace(text), "\n")
			for i := range rows {
				rows[i] = prefix(i) + rows[i]
			}
			return strings.Join(rows, "")
		}
		if got := fmt.Sprint(outline(t, in, prefixed(reply))); got != "[f:1=2]" {
			t.Errorf("%q: got %s", prefix(1), got)
		}
		request := in.Keys[0].Request()
		if got, err := seal.ParseRequest([]byte(prefixed(string(request.Text())))); err != nil || got.Code() != request.Code() {
			t.Errorf("%q: the request: %v", prefix(1), err)
		}
	}
}
