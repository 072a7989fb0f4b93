package vaulttext

import (
	"bytes"
	"errors"
	"slices"

	"github.com/sss/sss/internal/enc/bech32"
	"github.com/sss/sss/internal/search/find"
)

var errEncodedText = errors.New("it decodes to text, which no key does: give it in one piece, or decode it first")

// isPrintable returns 1 for ASCII that prints, white space, and the ESC of colours.
func isPrintable(c byte) byte {
	return bech32.Within(c, ' ', '~') | bech32.Within(c, '\t', '\r') | equal(c, 0x1b)
}

// isText reports whether decoded bytes are text again. The bytes of a key are uniform, and
// pass with a chance of under one in ten million: the shorter they are, the smaller the
// alphabet that they must keep to.
func isText(data []byte) bool {
	n := len(data)
	if n >= 20 {
		others := n - count(data, isPrintable)
		if zeros := count(data, func(c byte) byte { return equal(c, 0) }); n >= 2*base64Len && zeros <= n/2 {
			others -= zeros // UTF-16
		}
		return others <= (n-20)/8
	}
	inHex := count(data, func(c byte) byte { _, ok := find.HexValue(c); return ok | equal(c, '\n') })
	inBase64 := count(data, func(c byte) byte { _, ok := base64Value(c); return ok | equal(c, '=') | equal(c, '\n') })
	return n >= 8 && inHex == n || n >= 12 && inBase64 == n
}

func encodesText(word []byte) bool {
	data, _ := decode(word)
	defer clear(data)
	return isText(data)
}

// encodedText consumes a word that decodes to text, and returns that text, or else nil.
// The word may go on over lines of 64 or 76 characters, as openssl and base64 write them.
func (p *parser) encodedText() []byte {
	if len(p.peek(0).Text) < 12 {
		return nil
	}
	var pieces [][]byte
	for more := true; more; p.at++ {
		w := p.peek(0)
		data, err := decode(w.Text)
		defer clear(data)
		// A last line may be too short for isText.
		if err != nil || !isText(data) && (pieces == nil || count(data, isPrintable) < len(data)) {
			break
		}
		pieces = append(pieces, data)
		full := (len(w.Text) == 64 || len(w.Text) == 76) && 4*len(data) == 3*len(w.Text)
		more = full && w.Last && p.peek(1).Last && !p.peek(1).Apart && !p.peek(1).Named
	}
	return slices.Concat(pieces...)
}

// readEncoded reads the keys within encoded text, if that comes next. They are on the line
// of outer, and have its label unless they bring their own. Each level is a quarter shorter
// than the last, which bounds the depth and the time.
func (p *parser) readEncoded(outer Key) bool {
	field := *p.peek(-1)
	text := p.encodedText()
	if text == nil {
		return false
	}
	defer clear(text)
	inner := parse(text, p.sureOnly)
	p.Thresholds = append(p.Thresholds, inner.Thresholds...)
	p.HasSSS = p.HasSSS || inner.HasSSS
	for _, key := range inner.Keys {
		key.Line = outer.Line
		if key.Label == "" {
			key.Label = outer.Label
			key.Number = outer.Number
			key.Kind = outer.Kind
		}
		if len(p.Keys) <= MaxKeys && (!p.object.seen || namesKey(&field) || surelyKey(key, bytes.TrimSpace(text))) {
			p.keep(key)
		} else {
			clear(key.Data)
		}
	}
	return true
}
