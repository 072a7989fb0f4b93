package entropy

import (
	"os"
	"runtime"
	"strings"

	"golang.org/x/sys/cpu"
)

// hardwareAES is whether crypto/aes is sure to use AES instructions.
var hardwareAES = !purego && usesAES(runtime.GOOS, runtime.GOARCH, os.Getenv("GODEBUG")) &&
	(cpu.X86.HasAES && cpu.X86.HasSSE41 && cpu.X86.HasSSSE3 || cpu.ARM64.HasAES)

// usesAES reports whether crypto/aes uses the AES instructions that package cpu finds.
// It cannot be asked, and goes by the runtime's own detection, which on arm64 finds
// nothing under Windows, NetBSD or iOS. Any platform not named here gets a no.
func usesAES(goos, goarch, godebug string) bool {
	if strings.Contains(godebug, "cpu.") { // it may hide a feature that crypto/aes needs
		return false
	}
	return goarch == "amd64" || goarch == "arm64" && (goos == "linux" || goos == "darwin")
}
