//go:build !unix

package harden

func noCoreDumps() {}
