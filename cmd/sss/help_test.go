package main

import (
	"strings"
	"testing"
)

func TestEveryCommandHasExamples(t *testing.T) {
	for _, cmd := range rootCommand().Commands() {
		if cmd.Short == "" || cmd.Long == "" || !strings.Contains(cmd.Example, "sss "+cmd.Name()) {
			t.Errorf("%s lacks help or examples", cmd.Name())
		}
	}
}
