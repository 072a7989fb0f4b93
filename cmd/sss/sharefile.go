package main

import (
	"fmt"
	"slices"

	"github.com/sss/sss/internal/termtext"
	"github.com/sss/sss/shamir"
)

// shareLine returns a text share with its line end.
func shareLine(s shamir.Share) ([]byte, error) {
	line, err := s.MarshalText()
	defer clear(line)
	return slices.Concat(line, []byte("\n")), err
}

// shareFile returns a text share, under comments for whoever finds it years later.
// They hold no date, so that a reissued file is the same as the lost one.
func shareFile(s shamir.Share, name string) ([]byte, error) {
	line, err := shareLine(s)
	if err != nil {
		return nil, err
	}
	defer clear(line)
	set := s.Set()
	if name != "" {
		name = " (" + termtext.Escape(name) + ")"
	}
	comments := fmt.Sprintf(`# This is one share of a secret. Keep it safe, and keep it private.
#
# Holder:       %d%s
# Shares dealt: %d
# To recover:   %s
# Fingerprint:  %s
#
# Alone it reveals nothing of the secret but its length. To recover the secret,
# gather enough shares with this fingerprint, get the program sss (Shamir secret
# sharing; Go module github.com/sss/sss), and run: sss recover
# The share is the line below, in format 1. Its trace is the part before the colon.
`, s.Holder(), name, set.Holders, describeQuorum(set.Scheme), set.Fingerprint)
	return slices.Concat([]byte(comments), line), nil
}
