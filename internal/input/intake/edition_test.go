package intake

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"filippo.io/age"

	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/shamir"
)

func TestAFileIsTakenForAnEditionOnlyIfNoKeyOpensIt(t *testing.T) {
	identity, _ := age.GenerateHybridIdentity()
	var encrypted bytes.Buffer
	w, _ := age.Encrypt(&encrypted, identity.Recipient())
	io.WriteString(w, "anything")
	w.Close()
	key, _ := shamir.Scheme{Threshold: 2, Holders: 2}.SplitAgeKey([]byte(identity.String()))
	keyShare, _ := key[0].MarshalText()

	for name, test := range map[string]struct {
		beside, name string
		size         int
		opens        bool
		wantEdition  bool
	}{
		"beside a share of a key":             {string(keyShare), "papers.age", 0, false, true},
		"that a key opens":                    {string(keyShare), "papers.age", 0, true, false},
		"that is large":                       {inRows(honestSeed, 2), "papers.age", largestEncryptedShare, false, true},
		"that is large, and that a key opens": {string(keyShare), "papers.age", largestEncryptedShare, true, false},
		"named as a share":                    {string(keyShare), "share-2.age", 0, false, false},
		"beside a plain share":                {inRows(honestSeed, 2), "papers.age", 0, false, false},
	} {
		t.Chdir(t.TempDir())
		writeFiles(t, map[string]string{"first/share.txt": test.beside, "later/" + test.name: encrypted.String() + strings.Repeat("\x00", test.size)})
		in := &Intake{NewDecrypter: func() func(string, []byte) ([]byte, error) {
			return func(string, []byte) ([]byte, error) {
				if test.opens {
					return []byte(inRows(honestSeed, 1)), nil
				}
				return nil, find.ErrNoKey
			}
		}}
		var found []shamir.Contribution
		var batch *Batch
		for _, folder := range []string{"first", "later"} {
			batch = in.NewBatch()
			batch.AddPath(t.Context(), folder)
			found, _ = batch.Read(t.Context())
		}

		isEdition := len(batch.Locked()) == 1 && !batch.Locked()[0].Doubtful
		switch {
		case isEdition != test.wantEdition, isEdition != (len(found) == 0):
			t.Errorf("a file %s gave %v and %+v", name, found, batch.Locked())
		case !isEdition && errors.Is(found[0].Err, find.ErrNoKey) == test.opens:
			t.Errorf("a file %s gave %v", name, found[0].Err)
		}
	}
}
