package card

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sss/sss/internal/enc/bech32"
	"github.com/sss/sss/shamir"
)

// fillBack adds the values of the back of a card.
func fillBack(v values, set shamir.Set) (err error) {
	t := set.Parts
	f := fields[t]
	fillConstants(v, f)
	if set.Format > 1 {
		v["typed"] = "yes"
	}
	if set.Rule != "" {
		v["ruled"] = "yes"
		v["salt"] = strconv.Itoa(16 * t)
		v["exampleSet"] = fmt.Sprintf("t = %d and the rule %s.", t, exampleRule)
		v["example"], err = ruleExample(f)
		return err
	}
	v["salt"] = strconv.Itoa(16 * (t - 1))
	v["exampleSet"] = fmt.Sprintf("v = 1, k = 2, n = 5, t = %d.", t)
	if set.Format > 1 {
		v["exampleSet"] += " With v = 1 there is no kind."
	}
	v["example"], err = example(f)
	return err
}

// fillConstants adds the alphabet, and the constants of the field.
func fillConstants(v values, f field) {
	t := len(f)
	var alphabet, dual []string
	for value := range byte(32) {
		alphabet = append(alphabet, fmt.Sprintf("<span>%s=%d</span>", bytes.ToUpper([]byte{bech32.Char(value)}), value))
	}
	for j, d := range f.dual() {
		dual = append(dual, fmt.Sprintf("<span>d[%d] = %s</span>", j, inHex(d)))
	}
	modulus := fmt.Sprintf("β<sup>%d</sup>", t)
	for j, c := range slices.Backward(f) {
		switch {
		case j == 0:
			modulus += fmt.Sprintf(" + 0x%02x", c)
		case c == 0: // and otherwise 1, in every field
		case j == 1:
			modulus += " + β"
		default:
			modulus += fmt.Sprintf(" + β<sup>%d</sup>", j)
		}
	}
	v["t"], v["modulus"] = strconv.Itoa(t), modulus
	v["alphabet"], v["dual"] = strings.Join(alphabet, " "), strings.Join(dual, " ")
	v["reduction"], v["trace"] = fmt.Sprintf("% x", []byte(f)), fmt.Sprintf("% x", f.traces())
}

// inHex returns bytes in short groups, which wrap, and look like no tool's share.
func inHex(b []byte) string {
	var groups []string
	for group := range slices.Chunk(b, 8) {
		groups = append(groups, fmt.Sprintf("%x", group))
	}
	return "<code>" + strings.Join(groups, " ") + "</code>"
}

// example works through the recovery of a made-up secret. It gives the shares as bytes and
// never as text: a reader would take that for a second set, and stop the real recovery.
func example(f field) (string, error) {
	t, holders := len(f), []byte{2, 5}
	secret, shares, err := shamir.Scheme{Threshold: 2, Holders: 5, Parts: t}.Sample(1, 8)
	if err != nil {
		return "", err
	}
	set, dual := shares[0].Set(), f.dual()
	size := int(set.PartSize)
	var out strings.Builder
	say := func(format string, args ...any) { fmt.Fprintf(&out, "<p>"+format+"</p> ", args...) }
	part := func(holder byte, j int) []byte {
		b, _ := io.ReadAll(shares[holder-1].Part(j)) // it is in memory
		return b
	}

	header := []byte{byte(8 + t - 1), 2, 5, 0, byte(size)}
	start := set.TextPrefix()[4:12]
	say("<b>Step 1.</b> After the marker, each card begins with the characters %s, which are the bytes %s. So L = %d.", strings.ToUpper(start), inHex(header), size)
	for _, i := range holders {
		rest := []byte{i}
		for j := 1; j < t; j++ {
			rest = append(rest, part(i, j)...)
		}
		say("Card %d, first block = %s", i, inHex(slices.Concat(header, set.Fingerprint[:], []byte{i}, part(i, 0))))
		say("Card %d, second block = %s", i, inHex(rest))
	}

	payload, lead := make([]byte, t*size), "<b>Step 3.</b> "
	for n, i := range holders {
		point, other := f.symbol(i, 1), f.symbol(holders[1-n], 1)
		weight := f.div(other, f.add(point, other))
		for c := range size {
			sum := f.symbol()
			for j, d := range dual {
				sum = f.add(sum, f.mul(d, f.symbol(part(i, j)[c])))
			}
			y := f.mul(point, sum)
			copy(payload[t*c:], f.add(payload[t*c:t*c+t], f.mul(weight, y)))
			if c == 0 {
				say("%sColumn 0 of card %d has the sum = %s, y(%[2]d) = %[4]s, and w(%[2]d, 0) = %[5]s", lead, i, inHex(sum), inHex(y), inHex(weight))
			}
		}
		lead = ""
	}
	say("So f(0) = %s, and the payload = %s", inHex(payload[:t]), inHex(payload))

	twice := func(b []byte) string {
		sum := sha256.Sum256(b)
		sum = sha256.Sum256(sum[:])
		return inHex(sum[:4])
	}
	params := binary.BigEndian.AppendUint64([]byte{1, 2, 5, byte(t)}, uint64(t*size))
	say("<b>Step 4.</b> T = %s, params = %s", inHex(part(1, 0)), inHex(params))
	say("H(H(payload)) begins %s, H(H(T)) begins %s, and the fingerprint = %s", twice(payload), twice(part(1, 0)), inHex(set.Fingerprint[:]))
	say("<b>Step 5.</b> What is left = %s, which is the text \"%s\".", inHex(secret), secret)
	return out.String(), nil
}
