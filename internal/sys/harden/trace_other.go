//go:build !linux

package harden

func noTracing() {}
