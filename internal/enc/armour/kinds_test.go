package armour

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestEveryKindIsDecodedAlike(t *testing.T) {
	payload := []byte("some bytes")
	for _, k := range Kinds {
		whole := Body(k.Name, payload)
		ofAnotherKind := Body("another kind", payload)
		for _, test := range []struct {
			version int
			bodies  [][]byte
			want    error
		}{
			{Version, [][]byte{whole}, nil},
			{Version, [][]byte{whole[1:], whole}, nil},
			{Version, [][]byte{whole[1:]}, ErrDamaged},
			{Version, [][]byte{ofAnotherKind}, ErrDamaged},
			{Version + 1, [][]byte{whole}, ErrDamaged},
			{Version + 1, [][]byte{ofAnotherKind}, ErrNewer},
		} {
			got, err := k.Decode(test.version, slices.Values(test.bodies))
			if !errors.Is(err, test.want) || bytes.Equal(got, payload) != (test.want == nil) {
				t.Errorf("%s, version %d, %s: got %q and %v", k.Name, test.version, test.bodies, got, err)
			}
		}
	}
}

func TestNoNameBeginsAnother(t *testing.T) {
	for i, a := range Kinds {
		for j, b := range Kinds {
			if i != j && strings.HasPrefix(a.Name, b.Name) {
				t.Errorf("%q would be read as %q", a.Name, b.Name)
			}
		}
	}
}
