//go:build (amd64 || arm64) && !purego

package entropy

import "golang.org/x/sys/cpu"

// hardwareAES mirrors the condition under which crypto/aes uses AES instructions.
var hardwareAES = cpu.X86.HasAES && cpu.X86.HasSSE41 && cpu.X86.HasSSSE3 || cpu.ARM64.HasAES
