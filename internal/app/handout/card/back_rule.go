package card

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sss/sss/shamir"
)

// exampleRule has a holder with two leaves, a gate inside a gate, and children whose numbers are not
// those of their holders. The example uses cards 2 and 3, which give children 2, 3 and 4 of the root.
const exampleRule = "3 of (#1, #2, #2, #3 or #4)"

// exampleRuleBytes is the encoding of exampleRule.
var exampleRuleBytes = []byte{0x83, 4, 1, 2, 2, 0x81, 2, 3, 4}

// An exampleChild is a child of the example's root, and the leaf that has its value.
type exampleChild struct {
	number, holder byte
	leaf           int
}

var exampleChildren = []exampleChild{
	{number: 2, holder: 2, leaf: 0},
	{number: 3, holder: 2, leaf: 1},
	{number: 4, holder: 3, leaf: 0},
}

// ruleExample is [example] for format 3.
func ruleExample(f field) (string, error) {
	t := len(f)
	secret, shares, err := shamir.Scheme{Rule: exampleRule, Parts: t}.Sample(1, 8)
	if err != nil {
		return "", err
	}
	set := shares[0].Set()
	size := int(set.PartSize)
	var out strings.Builder
	say := func(format string, args ...any) { fmt.Fprintf(&out, "<p>"+format+"</p> ", args...) }

	parts := map[byte][][]byte{}
	lead := "<b>Step 1.</b> "
	for _, holder := range []byte{2, 3} {
		for j := range t {
			part, _ := io.ReadAll(shares[holder-1].Part(j)) // It is in memory.
			parts[holder] = append(parts[holder], part)
		}
		trace := parts[holder][0]
		leaves := len(trace) / size
		header := []byte{byte(8*set.Format + t - 1), byte(len(exampleRuleBytes)), byte(leaves), 0, byte(size)}
		first := slices.Concat(header, set.Fingerprint[:], []byte{holder}, exampleRuleBytes, trace)
		second := append([]byte{holder}, slices.Concat(parts[holder][1:]...)...)
		say("%sCard %d, first block = %s", lead, holder, inHex(first))
		say("Card %d, second block = %s", holder, inHex(second))
		lead = ""
	}

	say("<b>Step 3.</b> L = %d, and the rule = %s. Child 4 of the root is a gate with k = 1. In column 0:",
		size, inHex(exampleRuleBytes))
	dual := f.dual()
	payload := make([]byte, t*size)
	for _, child := range exampleChildren {
		weight := child.weight(f)
		for c := range size {
			y := child.y(f, dual, parts[child.holder], child.leaf*size+c)
			z := payload[t*c : t*(c+1)]
			copy(z, f.add(z, f.mul(weight, y)))
			if c == 0 {
				say("Child %d has the value of leaf %d of card %d, so y(%[1]d) = %[4]s, and w(%[1]d) = %[5]s",
					child.number, child.leaf, child.holder, inHex(y), inHex(weight))
			}
		}
	}
	say("So z = %s, and the payload begins %s", inHex(payload[:t]), inHex(payload[:24]))

	params := append([]byte{byte(set.Format), byte(t), 0, byte(size)}, exampleRuleBytes...)
	say("<b>Step 4.</b> params = %s, and the fingerprint = %s", inHex(params), inHex(set.Fingerprint[:]))
	say("<b>Step 5.</b> What is left = %s, which is kind 0 and the text \"%s\".",
		inHex(append([]byte{0}, secret...)), secret)
	return out.String(), nil
}

// weight returns w(i) of the card's step 3.
func (child exampleChild) weight(f field) []byte {
	point := f.symbol(child.number, 1)
	weight := f.symbol(1)
	for _, other := range exampleChildren {
		if other != child {
			otherPoint := f.symbol(other.number, 1)
			weight = f.mul(weight, f.div(otherPoint, f.add(point, otherPoint)))
		}
	}
	return weight
}

// y returns y(i) of the card's step 3, for the column that is at the given offset in the parts.
func (child exampleChild) y(f field, dual, parts [][]byte, offset int) []byte {
	sum := f.symbol()
	for j, d := range dual {
		sum = f.add(sum, f.mul(d, f.symbol(parts[j][offset])))
	}
	return f.mul(f.symbol(child.number, 1), sum)
}
