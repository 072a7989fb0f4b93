//go:build !(amd64 || arm64) || purego

package entropy

const hardwareAES = false
