// Package format is the strict forms of docs/format.md: a set's parameters, its
// payload and digests, and shares in text and binary. It guesses at nothing.
package format
