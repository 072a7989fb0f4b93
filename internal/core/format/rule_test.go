package format_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/bech32"
)

// weighted is the rule 2 of (#1*2, #2).
const weighted = "\x82\x03\x01\x01\x02"

var impossibleParams = map[string]string{
	"no rule":              "\x03\x02\x00\x21",
	"a leaf as root":       "\x03\x02\x00\x21\x01",
	"a missing child":      "\x03\x02\x00\x21\x82\x03\x01\x01",
	"k of zero":            "\x03\x02\x00\x21\x80\x03\x01\x01\x02",
	"k above m":            "\x03\x02\x00\x21\x84\x03\x01\x01\x02",
	"one child":            "\x03\x02\x00\x21\x82\x02\x81\x01\x01\x02",
	"holder zero":          "\x03\x02\x00\x21\x82\x03\x01\x00\x02",
	"holders out of order": "\x03\x02\x00\x21\x82\x03\x02\x01\x01",
	"one holder":           "\x03\x02\x00\x21\x82\x02\x01\x01",
	"a plain threshold":    "\x03\x02\x00\x21\x82\x03\x01\x02\x03",
	"65 leaves":            "\x03\x02\x00\x21\x82\x41\x01" + string(bytes.Repeat([]byte{2}, 64)),
	"endless gates":        "\x03\x02\x00\x21" + string(bytes.Repeat([]byte{0x82, 2}, 5000)),
	"no parts":             "\x03\x00\x00\x21" + weighted,
	"one part":             "\x03\x01\x00\x41" + weighted,
	"nine parts":           "\x03\x09\x00\x21" + weighted,
	"short rows":           "\x03\x02\x00\x20" + weighted,
	"long rows":            "\x03\x02\x80\x00" + weighted,
}

func TestImpossibleParametersUnderARuleAreRefused(t *testing.T) {
	if _, _, ok := format.ParseParams([]byte("\x03\x02\x00\x21" + weighted)); !ok {
		t.Fatal("possible parameters are refused")
	}
	for name, params := range impossibleParams {
		if set, _, ok := format.ParseParams([]byte(params)); ok {
			t.Errorf("%s gave %+v", name, set)
		}
	}
}

func FuzzParams(f *testing.F) {
	f.Add([]byte("\x03\x02\x00\x21" + weighted))
	for _, params := range impossibleParams {
		f.Add([]byte(params))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		set, rest, ok := format.ParseParams(data)
		if ok && !bytes.Equal(append(set.AppendParams(nil), rest...), data) {
			t.Errorf("%+v has two encodings", set)
		}
	})
}

// decodeRuledTrace decodes a trace of rows of 33 bytes, whose header claims so many leaves.
func decodeRuledTrace(t *testing.T, rule string, holder, leaves byte) (format.Share, error) {
	header := slices.Concat([]byte{format.Ruled<<3 | 1, byte(len(rule)), leaves, 0, 33}, make([]byte, format.DigestSize))
	values := bech32.Pack(header, []byte{holder}, []byte(rule), make([]byte, 33*int(leaves)))
	values = append(values, make([]byte, bech32.ChecksumLen)...)
	if !format.WellFormed(values) {
		t.Fatal("the trace is not as long as its header says")
	}
	return format.DecodeTrace(values)
}

func TestImpossibleHeadersUnderARuleAreRefused(t *testing.T) {
	for holder := range byte(5) {
		for leaves := range byte(4) {
			possible := holder == 1 && leaves == 2 || holder == 2 && leaves == 1
			if _, err := decodeRuledTrace(t, weighted, holder, leaves); (err == nil) != possible {
				t.Errorf("holder %d with %d leaves gave %v", holder, leaves, err)
			}
		}
	}
	for _, rule := range []string{"", "\x01", weighted[:4], weighted + "\x01", "\x82\x02\x01\x02", "\xff\xff\xff"} {
		for leaves := range byte(3) {
			if _, err := decodeRuledTrace(t, rule, 2, leaves); err == nil {
				t.Errorf("the rule %q was read", rule)
			}
		}
	}
}
