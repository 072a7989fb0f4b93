package vaulttext

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/sss/sss/internal/search/find"
)

func randomKey(seed uint64, size int) []byte {
	key := make([]byte, size)
	rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8), byte(seed >> 16)}).Read(key)
	return key
}

var (
	b64        = base64.StdEncoding.EncodeToString
	keyA, keyB = append([]byte{0xFB, 0xFF}, randomKey(1, 31)...), randomKey(2, 33) // the first begins with +/
	spell      = strings.NewReplacer("$A", b64(keyA), "$B", b64(keyB), "$a", hex.EncodeToString(keyA), "$b", hex.EncodeToString(keyB)).Replace
)

func groups(text string, size int, gap string) string {
	return string(bytes.Join(slices.Collect(slices.Chunk([]byte(text), size)), []byte(gap)))
}

func inUTF16(text string) (out string) {
	for _, unit := range utf16.Encode([]rune(text)) {
		out += string([]byte{byte(unit), byte(unit >> 8)})
	}
	return out
}

// summary writes each key as LINE:WHICH[:LABEL], and then the thresholds.
func summary(t Text) string {
	var parts []string
	for _, key := range t.Keys {
		which := fmt.Sprint(len(key.Data), " bytes")
		switch {
		case key.Err != nil:
			which, _, _ = strings.Cut(strings.ReplaceAll(key.Err.Error(), ";", ":"), ":")
		case key.MaybeWord:
			which = "doubtful"
		case bytes.Equal(key.Data, keyA):
			which = "A"
		case bytes.Equal(key.Data, keyB):
			which = "B"
		}
		parts = append(parts, strings.TrimSuffix(fmt.Sprintf("%d:%s:%s", key.Line, which, key.Label), ":"))
	}
	for _, k := range t.Thresholds {
		parts = append(parts, fmt.Sprint("k=", k))
	}
	return strings.Join(parts, ", ")
}

var forms = []struct{ name, text, want string }{
	{"bare", "$A\n\n$b", "1:A, 3:B"},
	{"upper-case hex", strings.ToUpper(spell("$a")), "1:A"},
	{"CR", "$A\r$B\r\n$a\r\r\n$b", "1:A, 2:B, 3:A, 4:B"},
	{"BOM", "\ufeff$A", "1:A"},
	{"UTF-16", inUTF16(spell("\ufeffUnseal Key 1: $A\r\n$b\r\n")), "1:A:Unseal Key 1, 2:B"},
	{"UTF-16, unmarked", inUTF16(spell("$A\r\n")), "1:A"},
	{"code page", "Cl\xe9: \x93$A\x94", "1:A"},
	{"colour", "\x1b[0mUnseal Key 1: \x1b[1;32m$A\x1b[0m\n\x1b[0m$B\x1b(B\x1b[m", "1:A:Unseal Key 1, 2:B"},
	{"cleared screen", "\x1b[H\x1b[2J$A", "1:A"},
	{"question marks", "Is it $A?\n?$b ???", "1:A, 2:B"},
	{"after many words", strings.Repeat("and so on ", 1000) + "\nUnseal Key 1: " + groups(spell("$a"), 1, " "), "2:A:Unseal Key 1"},
	{"quoted", "> > “$A”.\n* `$b`,\n1. **$B**\n2) '$a'", "1:A, 2:B, 3:B, 4:A"},
	{"message", "Hi Bob,\nmine is $A and Carol has $b. See https://developer.hashicorp.com/vault/docs/concepts/seal\nBye", "2:A, 2:B"},
	{"CSV and shell", "alice,$A,2021\nexport UNSEAL_KEY_2=$B", "1:A, 2:B"},
	{"invisible", spell("$A")[:9] + "\u200b\u00ad" + spell("$A")[9:] + "\u00a0", "1:A"},
	{"full width", strings.Map(func(r rune) rune { return r - '!' + '！' }, spell("$A")), "1:A"},
	{"groups", "Key 3: " + groups(spell("$A"), 4, " ") + "\n" + groups(spell("$b"), 2, " ") + "\n" + groups(spell("$a"), 6, "-"), "1:A:Key 3, 2:B, 3:A"},
	{"wrapped", "> Recovery Key 1: " + groups(spell("$a"), 62, "\n> ") + "\n> Recovery Key 2:\n> $b", "1:A:Recovery Key 1, 4:B:Recovery Key 2"},
	{"one line", "Unseal Key 1: $A Unseal Key 2: $B Initial Root Token: $A", "1:A:Unseal Key 1, 1:B:Unseal Key 2"},
	{"remark", "Unseal Key 1: $A (Alice)\nUnseal Key 2 (Bob): $B", "1:A:Unseal Key 1, 2:B:Unseal Key 2"},
	{"init", "Unseal Key 7: $A\n\nInitial Root Token: hvs.Ab1Cd2Ef3Gh4Ij5Kl6Mn7Op8\n\n> with 5 key shares and a key\n> threshold of 3. Please", "1:A:Unseal Key 7, k=3"},
	{"rekey", "Key 1: $A\n\nOperation nonce: 7ea0c4f1-51b2-93d7-0c1e-8a2b3c4d5e6f\n", "1:A:Key 1"},
	{"bare tokens", "hvs.Ab1Cd2Ef3Gh4Ij5Kl6Mn7Op8\ns.Ab1Cd2Ef3Gh4Ij5Kl6Mn7Op8\n7ea0c4f1-51b2-93d7-0c1e-8a2b3c4d5e6f", ""},
	{"JSON", `{"unseal_keys_b64":["$A","$B"],"unseal_keys_hex":["$a","$b"],"unseal_threshold":2,"recovery_keys_b64":null,"recovery_keys_threshold":3,"root_token":"$a"}`,
		"1:A:key 1 of unseal_keys_b64, 1:B:key 2 of unseal_keys_b64, k=2"},
	{"JSON whose lists differ", `{"keys":["$a"],"keys_base64":["$B"]}`, "1:A:key 1 of keys, 1:B:key 1 of keys_base64"},
	{"JSON with recovery keys", `{"keys":[],"recovery_keys":["$a"],"recovery_keys_base64":["$A"]}`, "1:A:key 1 of recovery_keys"},
	{"JSON escapes", `["\u002B\/` + spell("$A")[2:] + `"]`, "1:A"},
	{"text within JSON", `{"stdout": "\u001b[0mUnseal Key 1: $A\nUnseal Key 2: $B\n"}`, "1:A:Unseal Key 1, 1:B:Unseal Key 2"},
	{"YAML", "recovery_keys_b64:\n- $A\nrecovery_keys_hex:\n- $a\nrecovery_keys_threshold: 4\nunseal_keys_b64: []\nunseal_threshold: 1", "2:A:key 1 of recovery_keys_b64, k=4"},
	{"list under a title", "keys:\n- $A\n\nNot these, though\n", "2:A"},
	{"certificate", "-----BEGIN CERTIFICATE-----\n" + b64(randomKey(3, 48)) + "\n$B\n-----END CERTIFICATE-----\n$A", "5:A"},
	{"signed mail", "-----BEGIN PGP SIGNED MESSAGE-----\n\n$A\n-----BEGIN PGP SIGNATURE-----\n$B\n-----END PGP SIGNATURE-----", "3:A"},
	{"checksums", hex.EncodeToString(randomKey(4, 32)) + "  backup.tar", ""},
	{"title", "Keys\nProduction\n$A", "1:doubtful, 3:A"},
	{"other lengths", b64(randomKey(5, 17)) + "\nKey 2: " + b64(randomKey(6, 4)), "1:17 bytes, 2:4 bytes:Key 2"},
	{"zeros", b64(make([]byte, 33)) + "\n" + strings.Repeat("00", 17), "1:33 bytes, 2:17 bytes"},
	{"stray character", spell("$A")[:9] + "!" + spell("$A")[10:] + "\n$B", "1:character 10 is not base64, 2:B"},
	{"look-alike", spell("$a")[:9] + "\u0430" + spell("$a")[10:], "1:character 10 is not hexadecimal"},
	{"missing character", "2 " + spell("$A")[1:] + "\n3 $B", "1:characters are missing or extra, 2:B"},
	{"missing key", "Unseal Key 1:\nUnseal Key 2: $B", "1:no key follows the label:Unseal Key 1, 2:B:Unseal Key 2"},
	{"PGP", "Key 1 fingerprint: " + spell("$a")[:40] + "; value: " + b64(append([]byte{0xC1, 0xC0, 0x4C, 3}, randomKey(7, 350)...)), "1:it is encrypted with PGP:Key 1"},
	{"binary", strings.Repeat("\x00", 16) + "\n" + b64(randomKey(3, 20)) + "\n$A\n", "3:A"},
	{"certificate with no end", "-----BEGIN CERTIFICATE-----\n$A\n$b", "2:A, 3:B"},
}

func TestForms(t *testing.T) {
	for _, f := range forms {
		if got := summary(Parse([]byte(spell(f.text)))); got != f.want {
			t.Errorf("%s:\n got %s\nwant %s", f.name, got, f.want)
		}
	}
}

func TestDecodeAgreesWithTheStandardLibrary(t *testing.T) {
	for c := range 256 {
		_, inHex := find.HexValue(byte(c))
		_, inBase64 := base64Value(byte(c))
		if (inBase64 == 1) != strings.Contains("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", string([]byte{byte(c)})) ||
			(inHex == 1) != strings.Contains("0123456789abcdefABCDEF", string([]byte{byte(c)})) {
			t.Errorf("byte %#x is in the wrong class", c)
		}
	}
	for seed := range uint64(1000) {
		key := randomKey(seed, 8+int(seed%90))
		for _, text := range []string{b64(key), hex.EncodeToString(key)} {
			if found := Parse([]byte(text)).Keys; len(found) != 1 || !bytes.Equal(found[0].Data, key) {
				t.Fatalf("%s was read as %v", text, found)
			}
		}
	}
}

// Whatever is typed in place of a character, or left out or added, the key is named
// and its neighbours are unharmed.
func TestTypoCostsOnlyItsKey(t *testing.T) {
	for _, layout := range []string{"$A\n%s\n$B\n", "Unseal Key 1: $A\nUnseal Key 2: %s\nUnseal Key 3: $B\n", "{\"keys\": [\"$a\",\n\"%s\",\n\"$b\"]}"} {
		for _, text := range []string{b64(randomKey(8, 33)), hex.EncodeToString(randomKey(9, 33))} {
			for i := range text {
				for _, slip := range []string{"", "x", "00", " ", "-", ".", "=", ",", ":", "?", "é"} {
					input := fmt.Sprintf(spell(layout), text[:i]+slip+text[i+1:])
					keys := Parse([]byte(input)).Keys
					if n := len(keys); n != 3 || !bytes.Equal(keys[0].Data, keyA) || keys[1].Line != 2 || keys[1].MaybeWord || !bytes.Equal(keys[2].Data, keyB) {
						t.Errorf("%q gave %s", input, summary(Text{Keys: keys}))
					}
				}
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, form := range forms {
		f.Add([]byte(spell(form.text)))
	}
	yaml, _ := secret("unseal", twice("$a"))
	f.Add([]byte(yaml))
	f.Fuzz(func(t *testing.T, text []byte) {
		before := bytes.Clone(text)
		for _, key := range Parse(text).Keys {
			if (key.Err == nil) != (len(key.Data) >= 2) || key.Line < 1 || len(key.Label) > 40 || isText(key.Data) {
				t.Errorf("malformed: %+v", key)
			}
		}
		if !bytes.Equal(text, before) {
			t.Error("the input was changed")
		}
	})
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"$A", "$a", "aGk=", "aGVsbA==", "====", "a===", "abc", ""} {
		f.Add(spell(seed))
	}
	f.Fuzz(func(t *testing.T, text string) {
		want, err := hex.DecodeString(text)
		if !isHex([]byte(text)) {
			want, err = base64.StdEncoding.DecodeString(text)
		}
		valid := err == nil && len(want) >= 2 && !strings.ContainsAny(text, "\r\n")
		if got, err := decode([]byte(text)); (err == nil) != valid || valid && !bytes.Equal(got, want) {
			t.Errorf("got %x, %v; want %x", got, err, want)
		}
	})
}
