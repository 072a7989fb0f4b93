package vaulttext

import (
	"encoding/base64"
	"encoding/hex"
	"testing"
)

func TestResembles(t *testing.T) {
	for seed := range uint64(1000) {
		key := randomKey(seed, 33)
		b64, at := base64.StdEncoding.EncodeToString(key), seed%44
		for _, text := range []string{b64, hex.EncodeToString(key)} {
			for _, typed := range []string{text, text[:at] + "?" + text[at+1:], text[:at] + text[at+1:], "Key 1: " + text + "x"} {
				if !Resembles([]byte(typed)) {
					t.Fatalf("%s passed", typed)
				}
			}
		}
	}
	for text, want := range map[string]bool{
		"hvs.AbCdEf0123456789GhIjKl34":                                       true,
		"s.AbCdEf0123456789GhIjKl34":                                         true,
		"hvs.keys-from-the-second-cluster":                                   false,
		"backups/Prod2024/VaultKeysMarch/unsealKeys01":                       false,
		"MyVaultUnsealKeysForProductionInMarch2024":                          false,
		"e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855":   false,
		"e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855.1": false,
	} {
		if Resembles([]byte(text)) != want {
			t.Errorf("%s: want %v", text, want)
		}
	}
}
