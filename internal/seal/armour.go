package seal

import (
	"crypto/subtle"
	"fmt"
	"slices"
	"strings"

	"github.com/sss/sss/internal/bech32"
	"github.com/sss/sss/internal/find"
)

// The alphabet is the digits and letters without s, 1, i and l. So no part of
// armour can pass for "sss1", which begins a plain share, and "sss" always ends
// a body. Every look-up reads all of it.
const alphabet = "023456789abcdefghjkmnopqrtuvwxyz"

const lineLength = 64

func character(value byte) (c byte) {
	for v := range byte(len(alphabet)) {
		c |= alphabet[v] & -byte(subtle.ConstantTimeByteEq(v, value))
	}
	return c
}

// value undoes character. Found is 1, or 0 if c is not in the alphabet.
func value(c byte) (value, found byte) {
	for v := range byte(len(alphabet)) {
		match := byte(subtle.ConstantTimeByteEq(alphabet[v], c))
		value |= v & -match
		found |= match
	}
	return value, found
}

// armour writes a payload as text, in constant time, leaving no other copy.
func armour(k kind, payload []byte) []byte {
	label := fmt.Sprintf("SSS V%d %s-----\n", version, strings.ToUpper(string(k)))
	begin, end := "-----BEGIN "+label, "-----END OF "+label
	values := bech32.Pack(payload, checksum(k, payload))
	defer clear(values)

	text := make([]byte, 0, len(begin)+len(values)+len(values)/lineLength+1+len(end))
	text = append(text, begin...)
	for line := range slices.Chunk(values, lineLength) {
		for _, v := range line {
			text = append(text, character(v))
		}
		text = append(text, '\n')
	}
	return append(text, end...)
}

// decode returns the block's payload. Its time depends on the layout of the
// text and on whether it succeeds, but not on the payload.
func decode(b find.Block) (payload []byte, err error) {
	intact := false
	for body := range b.Bodies {
		if payload, intact = unpack(kind(b.Kind), body); intact {
			break
		}
	}
	if err := verdict(kind(b.Kind), b.Version, intact); err != nil {
		clear(payload)
		return nil, err
	}
	return payload, nil
}

func unpack(k kind, body []byte) (payload []byte, intact bool) {
	values := make([]byte, 0, len(body))
	defer clear(values[:cap(values)])
	known := byte(1)
	for _, c := range body {
		if c != '?' { // what a change of encoding makes of a restyled dash or space
			v, found := value(c)
			values, known = append(values, v), known&found
		}
	}
	data, padded := bech32.Unpack(values)
	n := max(len(data)-checksumSize, 0)
	if known == 0 || !padded || subtle.ConstantTimeCompare(data[n:], checksum(k, data[:n])) == 0 {
		clear(data)
		return nil, false
	}
	return data[:n], true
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
