// Package harden keeps a process's memory out of core dumps and debuggers.
package harden

// Process switches off core dumps and, on Linux, access to this process's memory by
// other processes of the same user. Where the system refuses, it goes on without.
func Process() {
	noCoreDumps()
	noTracing()
}
