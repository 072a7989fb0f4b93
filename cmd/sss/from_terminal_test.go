//go:build unix

package main

import (
	"os"
	"strings"
	"testing"
)

func TestTerminalVaultKeysStayHidden(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile(otherToolFixtures + "/vault/base64.txt")
	if err != nil {
		t.Fatal(err)
	}
	keys := strings.Fields(string(text))[:4]
	c := atConsole(t, t.TempDir(), "exec sss recover --from vault -k 3")
	c.shows("line 1:")
	c.types(strings.Join(keys, "\r")+"\r\r\r", "4 keys agree", "thirty-two bytes")
	c.exits(0, keys...)
}

func TestTerminalRefusesBinaryFromGFShare(t *testing.T) {
	t.Parallel()
	c := atConsole(t, otherToolFixtures, "exec sss recover --from gfshare -k 3 gfshare")
	c.shows("not shown at a terminal")
	c.exits(1, "ABCDEFGH")
}
