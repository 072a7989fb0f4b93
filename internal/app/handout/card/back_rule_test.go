package card

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/enc/bech32"
	"github.com/sss/sss/shamir"
)

// printedAfter returns the bytes that a page shows after each match of the pattern.
func printedAfter(page, pattern string) (found [][]byte) {
	for _, m := range regexp.MustCompile(pattern+` <code>([0-9a-f ]+)`).FindAllStringSubmatch(page, -1) {
		found = append(found, must(hex.DecodeString(strings.ReplaceAll(m[1], " ", ""))))
	}
	return found
}

// The example is read off the page. Its blocks must be real shares, and its steps must lead to their secret.
func TestBackOfARuleIsTrue(t *testing.T) {
	for parts := 2; parts <= 8; parts++ {
		_, cards := deal(t, shamir.Scheme{Rule: "a and (b or c)", Parts: parts}, 9)
		_, back, _ := strings.Cut(string(must(Page(cards[0], Labels{}))), "<section>")
		check := func(what string, got, want []byte) {
			if !bytes.Equal(got, want) {
				t.Errorf("%d parts, %s: %x, want %x", parts, what, got, want)
			}
		}

		secret, shares, _ := shamir.Scheme{Rule: exampleRule, Parts: parts}.Sample(1, 8)
		first, second := printedAfter(back, "first block ="), printedAfter(back, "second block =")
		for n, share := range shares[1:3] {
			trace, rest, _ := strings.Cut(string(must(share.MarshalText())), ":")
			check("first block", spell(first[n]), []byte(trace[len("sss1"):len(trace)-bech32.ChecksumLen]))
			check("second block", spell(second[n]), []byte(rest[:len(rest)-bech32.ChecksumLen]))
		}

		f, dual := fields[parts], printedAfter(back, `d\[\d\] =`)
		weights := printedAfter(back, `w\(\d\) =`)
		size, traceStart := int(first[0][4]), 22+int(first[0][1])
		payload := make([]byte, parts*size)
		for n, child := range exampleChildren {
			card := child.holder - 2
			data := slices.Concat(first[card][traceStart:], second[card][1:])
			rows := slices.Collect(slices.Chunk(data, len(data)/parts))
			check("y", printedAfter(back, `y\(\d\) =`)[n], child.y(f, dual, rows, child.leaf*size))
			for c := range size {
				z := payload[parts*c : parts*(c+1)]
				copy(z, f.add(z, f.mul(weights[n], child.y(f, dual, rows, child.leaf*size+c))))
			}
		}
		check("payload", printedAfter(back, "payload begins")[0], payload[:24])

		sum := sha256.Sum256(slices.Concat([]byte("sss rule set\x00"), printedAfter(back, "params =")[0], payload))
		check("fingerprint", printedAfter(back, "fingerprint =")[0], sum[:16])
		left := printedAfter(back, "What is left =")[0]
		check("what is left", slices.Concat(left, []byte{0x80}), bytes.TrimRight(payload[16*parts:], "\x00"))
		check("secret", left[1:], secret)
	}
}

// spell returns bytes as the characters of a share.
func spell(data []byte) (text []byte) {
	for _, value := range bech32.Pack(data) {
		text = append(text, bech32.Char(value))
	}
	return text
}
