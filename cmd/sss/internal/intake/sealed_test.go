package intake

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/sss/sss/internal/seal"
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
	if found, err := in.read(t.Context(), "f", r, int64(len(file))); err != nil || len(found) != 1 || r.n > 200 {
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
