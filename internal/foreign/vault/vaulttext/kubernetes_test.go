package vaulttext

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

// twice returns text in base64, with its keys spelt out.
func twice(text string) string { return b64([]byte(spell(text))) }

const rootToken = "hvs.Ab1Cd2Ef3Gh4Ij5Kl6Mn7Op8"

func TestEncodedText(t *testing.T) {
	const output = "\x1b[0mUnseal Key 1: $A\nUnseal Key 2: $B\n\nInitial Root Token: " + rootToken + "\n\nwith a key threshold of 2.\n"
	const fromOutput = "1:A:Unseal Key 1, 1:B:Unseal Key 2, k=2"
	for _, c := range []struct{ name, text, want string }{
		{"bare", twice("$a") + "\n" + twice("$B\r\n"), "1:A, 2:B"},
		{"labelled", "Unseal Key 4: " + twice("$A\n"), "1:A:Unseal Key 4"},
		{"listed", `{"keys":["` + twice("$a") + `"]}`, "1:A:key 1 of keys"},
		{"jsonpath", `{"a":"` + twice("$a") + `","b":"` + twice("$B") + `","root":"` + twice(rootToken) + `"}`, "1:A, 1:B"},
		{"three times", twice(twice("$a")), "1:A"},
		{"in hexadecimal", hex.EncodeToString([]byte(spell("$A"))), "1:A"},
		{"byte order mark", twice("\ufeff$A"), "1:A"},
		{"UTF-16", twice(inUTF16(spell("\ufeff$A\r\n"))), "1:A"},
		{"wrapped", groups(twice("$a\n"), 76, "\n") + "\n" + groups(twice("$b"), 64, "\n"), "1:A, 3:B"},
		{"init", twice(output), fromOutput},
		{"init, wrapped", groups(twice(output), 76, "\n"), fromOutput},
		{"init as JSON", twice(`{"unseal_keys_b64":["$A"],"unseal_keys_hex":["$a"],"unseal_threshold":2,"root_token":"` + rootToken + `"}`), "1:A:key 1 of unseal_keys_b64, k=2"},
		{"typo within", twice(spell("$a")[1:]), "1:characters are missing or extra"},
		{"in groups", groups(twice(spell("$a")[:33]), 4, " "), "1:it decodes to text, which no key does"},
		{"token of a key's length", twice(rootToken + "Qr9St"), ""},
	} {
		if got := summary(Parse([]byte(c.text))); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestTheTextOfAKeyIsNeverAKey(t *testing.T) {
	for seed := range uint64(1000) {
		key := randomKey(seed, 8+int(seed%90))
		for _, text := range []string{b64(key), b64(key) + "\n", hex.EncodeToString(key), hex.EncodeToString(key) + "\n"} {
			if found := Parse([]byte(twice(text))).Keys; len(found) != 1 || !bytes.Equal(found[0].Data, key) {
				t.Fatalf("%q was read as %v", text, found)
			}
		}
	}
}

// secret returns a Secret with one key among other values, in YAML and as a value for JSON.
func secret(name, value string) (string, map[string]any) {
	applied := `{"apiVersion":"v1","data":{"old":"` + b64(randomKey(11, 33)) + `"},"kind":"Secret","metadata":{"name":"keys"}}` + "\n"
	data := map[string]any{name: value}
	yaml := "apiVersion: v1\ndata:\n  " + name + ": " + value + "\n"
	for i, other := range []string{rootToken, "root", "7ea0c4f1-51b2-93d7-0c1e-8a2b3c4d5e6f\n", "https://vault:8200", b64(randomKey(12, 24)), b64(randomKey(13, 32))} {
		data[fmt.Sprint("other-", i)] = twice(other)
		yaml += fmt.Sprintf("  other-%d: %s\n", i, twice(other))
	}
	sum := hex.EncodeToString(randomKey(14, 32))
	yaml += "kind: Secret\nmetadata:\n  annotations:\n    checksum/config: " + sum + "\n    " + lastApplied + ": |\n      " + applied +
		"  creationTimestamp: \"2024-05-06T07:08:09Z\"\n  name: vault-7d9f8b6c5d-x2k4p\n  namespace: prod\n  resourceVersion: \"12345678\"\n" +
		"  uid: 7ea0c4f1-51b2-93d7-0c1e-8a2b3c4d5e6f\ntype: Opaque\n"
	return yaml, map[string]any{"apiVersion": "v1", "data": data, "kind": "Secret", "type": "Opaque", "metadata": map[string]any{
		"annotations": map[string]any{"checksum/config": sum, lastApplied: applied},
		"name":        "vault-7d9f8b6c5d-x2k4p", "namespace": "prod", "resourceVersion": "12345678", "uid": "7ea0c4f1-51b2-93d7-0c1e-8a2b3c4d5e6f",
	}}
}

func TestKubernetes(t *testing.T) {
	for _, c := range []struct{ name, value, want string }{
		{"key1", twice("$a"), "A"},
		{"key1", twice("$A\n"), "A"},
		{"key1", b64(keyA), "A"},
		{"init.json", twice(`{"recovery_keys_b64": ["$A"], "root_token": "` + rootToken + `"}`), "A:key 1 of recovery_keys_b64"},
		{"key1", twice(spell("$A")[1:]), "characters are missing or extra"},
		{"key1", twice("$a")[1:], "characters are missing or extra"},
		{"vault-unseal-0", twice(spell("$a")[:40]), "20 bytes"},
	} {
		yamlA, a := secret(c.name, c.value)
		yamlB, b := secret("key2", twice("$b"))
		item := func(yaml string) string {
			return "- " + strings.ReplaceAll(strings.TrimSpace(yaml), "\n", "\n  ") + "\n"
		}
		list := map[string]any{"apiVersion": "v1", "items": []any{a, b}, "kind": "List"}
		compact, _ := json.Marshal(list)
		indented, _ := json.MarshalIndent(list, "", "    ")
		for form, text := range map[string]string{
			"documents":  yamlA + "---\n" + yamlB,
			"List":       "apiVersion: v1\nitems:\n" + item(yamlA) + item(yamlB) + "kind: List\nmetadata:\n  resourceVersion: \"\"\n",
			"then a key": yamlA + spell("$B"),
			"JSON":       string(indented),
			"one line":   string(compact),
		} {
			found := Parse([]byte(text))
			for i := range found.Keys {
				found.Keys[i].Line = 0
			}
			if got, want := summary(found), "0:"+c.want+", 0:B"; got != want {
				t.Errorf("%s, %s:\n got %s\nwant %s", c.name, form, got, want)
			}
		}
	}
}
