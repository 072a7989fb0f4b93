package entropy

import (
	"bytes"
	"crypto/rand"
	"testing"
	"testing/cryptotest"
)

func TestUsesAES(t *testing.T) {
	for _, test := range []struct {
		goos, goarch, godebug string
		want                  bool
	}{
		{"linux", "amd64", "", true},
		{"windows", "amd64", "", true},
		{"linux", "arm64", "asyncpreemptoff=1", true},
		{"darwin", "arm64", "", true},
		{"windows", "arm64", "", false},
		{"netbsd", "arm64", "", false},
		{"ios", "arm64", "", false},
		{"linux", "386", "", false},
		{"linux", "amd64", "cpu.aes=off", false},
		{"linux", "amd64", "gctrace=1,cpu.ssse3=off", false},
		{"darwin", "arm64", "cpu.all=off", false},
	} {
		if got := usesAES(test.goos, test.goarch, test.godebug); got != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

func TestFillFastUsesAESOnlyInHardware(t *testing.T) {
	defer func(was bool) { hardwareAES = was }(hardwareAES)
	for _, hardwareAES = range []bool{false, true} {
		direct, row := make([]byte, 64), make([]byte, 64)
		cryptotest.SetGlobalRandom(t, 1)
		rand.Read(direct)
		cryptotest.SetGlobalRandom(t, 1)
		FillFast(row)
		if usedAES := !bytes.Equal(row, direct); usedAES != hardwareAES {
			t.Errorf("hardwareAES is %v, but AES was used: %v", hardwareAES, usedAES)
		}
	}
}
