package seal

import (
	"crypto/subtle"
	"fmt"

	"github.com/sss/sss/internal/enc/armour"
	"github.com/sss/sss/internal/search/find"
)

// decode returns the block's payload.
func decode(b find.Block) ([]byte, error) {
	payload, intact := armour.Payload(b.Kind, b.Bodies)
	if err := verdict(kind(b.Kind), b.Version, intact); err != nil {
		clear(payload)
		return nil, err
	}
	return payload, nil
}

// findOne returns the payload, of the given size, of the one key or request in
// text. Repeats and unreadable copies beside it do no harm.
func findOne(text []byte, k kind, size int) ([]byte, error) {
	var found []byte
	var failure error
	instead := ""
	for b := range find.Blocks(text) {
		if kind(b.Kind) != k {
			if instead == "" {
				instead = ", only a " + kind(b.Kind).noun()
			}
			continue
		}
		switch payload, err := decode(b); {
		case err != nil:
			failure = err
		case len(payload) != size:
			clear(payload)
			failure = damaged(k)
		case found == nil:
			found = payload
		default:
			same := subtle.ConstantTimeCompare(found, payload) == 1
			clear(payload)
			if !same {
				clear(found)
				return nil, fmt.Errorf("the text holds more than one %s; keep only the one you mean", k)
			}
		}
	}
	switch {
	case found != nil:
		return found, nil
	case failure != nil:
		return nil, failure
	}
	extension := map[kind]string{kindKey: ".key", kindRequest: ".request"}[k]
	return nil, fmt.Errorf("%s %w%s; use the %s file that `sss request` wrote", k, ErrNotFound, instead, extension)
}
