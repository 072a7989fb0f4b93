package keys

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh"
)

func TestAnSSHPassphraseIsAskedForOnceInAnInput(t *testing.T) {
	public, private := sshKey(1, "a")
	other, _ := sshKey(2, "")
	files := blocks(must(ParseKey(public, User{})), 50)
	s := &script{answers: []string{"", "x", "a"}}
	r := &Ring{User: s.user()}
	must(0, r.Add("key", private, nil))
	if got := readInput(r, "other", blocks(must(ParseKey(other, User{})), 1)); got.failed != 1 || s.asked != nil {
		t.Errorf("for another key: %+v, after %q", got, s.asked)
	}
	for i, want := range []outcome{{skipped: 50}, {failed: 50}, {opened: 50}} {
		r.AskAgain()
		if got := readInput(r, "f", files); got != want || len(s.asked) != i+1 {
			t.Errorf("got %+v after %d questions, want %+v", got, len(s.asked), want)
		}
	}
	if got := readInput(r, "next", blocks(must(ParseKey(public, User{})), 1)); got.opened != 1 {
		t.Errorf("the key did not stay open: %+v", got)
	}
}

func wireKey(keyType string) []byte {
	return ssh.Marshal(struct{ Type, Key string }{keyType, strings.Repeat("k", 32)})
}

// openSSHKey returns a key file with a true header, and nothing of use behind it.
func openSSHKey(keyType, cipher string, rounds uint32) []byte {
	options := ssh.Marshal(struct {
		Salt   string
		Rounds uint32
	}{"salt", rounds})
	body := ssh.Marshal(struct {
		Cipher, KDF     string
		Options         []byte
		Count           uint32
		Public, Private []byte
	}{cipher, "bcrypt", options, 1, wireKey(keyType), make([]byte, 64)})
	body = append([]byte("openssh-key-v1\x00"), body...)
	return pem.EncodeToMemory(&pem.Block{Type: "OPENSSH PRIVATE KEY", Bytes: body})
}

func TestAnUnusableSSHKeyNamesItsCause(t *testing.T) {
	curve := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	encode := func(kind string, headers map[string]string, der []byte) []byte {
		return pem.EncodeToMemory(&pem.Block{Type: kind, Headers: headers, Bytes: der})
	}
	camellia := map[string]string{"Proc-Type": "4,ENCRYPTED", "DEK-Info": "CAMELLIA-128-CBC,00"}
	for _, test := range []struct {
		file []byte
		want string
	}{
		{pem.EncodeToMemory(must(ssh.MarshalPrivateKey(curve, ""))), "ecdsa-sha2-nistp256"},
		{openSSHKey("ecdsa-sha2-nistp384", "aes256-ctr", 16), "ecdsa-sha2-nistp384"},
		{encode("EC PRIVATE KEY", nil, must(x509.MarshalECPrivateKey(curve))), "type ECDSA"},
		{encode("PRIVATE KEY", nil, must(x509.MarshalPKCS8PrivateKey(curve))), "type ECDSA"},
		{encode("DSA PRIVATE KEY", nil, nil), "type DSA"},
		{openSSHKey("sk-ssh-ed25519@openssh.com", "none", 0), "sk-ssh-ed25519@openssh.com"},
		{openSSHKey("ssh-ed25519", "chacha20-poly1305@openssh.com", 16), "cipher chacha20-poly1305"},
		{openSSHKey("ssh-ed25519", "aes128-ctr", 16), "cipher aes128-ctr"},
		{openSSHKey("ssh-ed25519", "aes256-ctr", 4096), "rounds"},
		{encode("RSA PRIVATE KEY", camellia, nil), "cipher CAMELLIA-128-CBC"},
		{encode("ENCRYPTED PRIVATE KEY", nil, nil), "PKCS #8"},
		{openSSHKey("ssh-ed25519", "\x01private bytes", 16), "damaged"},
		{[]byte("ecdsa-sha2-nistp256 AAAA"), "public key"},
	} {
		if err := new(Ring).Add("key", test.file, nil); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}

func TestAnUnusableSSHRecipientNamesItsType(t *testing.T) {
	for _, keyType := range []string{"ecdsa-sha2-nistp256", "sk-ssh-ed25519@openssh.com", "ssh-dss", "ssh-ed448"} {
		key := keyType + " " + base64.StdEncoding.EncodeToString(wireKey(keyType))
		if _, err := ParseKey(key, User{}); err == nil || !strings.Contains(err.Error(), "type "+keyType) {
			t.Errorf("%s: got %v", keyType, err)
		}
	}
}
