package main

import (
	"bytes"
	"io/fs"
	"testing"
	"testing/fstest"
	"time"
)

func TestArchivesDependOnlyOnWhatMatters(t *testing.T) {
	for _, name := range []string{"a.zip", "a.tar.gz"} {
		archive := func(text string, mode fs.FileMode, touched, when int64) []byte {
			files := fstest.MapFS{"docs/file": {Data: []byte(text), Mode: mode, ModTime: time.Unix(touched, 0)}}
			data, err := pack(name, files, "top", time.Unix(when, 0).UTC())
			if err != nil {
				t.Fatal(err)
			}
			return data
		}
		first := archive("text", 0o644, 1e9, 2e9)
		if !bytes.Equal(first, archive("text", 0o600, 15e8, 2e9)) {
			t.Errorf("%s depends on the umask or the file's time", name)
		}
		for what, other := range map[string][]byte{
			"contents":       archive("next", 0o644, 1e9, 2e9),
			"executable bit": archive("text", 0o744, 1e9, 2e9),
			"given time":     archive("text", 0o644, 1e9, 19e8),
		} {
			if bytes.Equal(first, other) {
				t.Errorf("%s ignores the %s", name, what)
			}
		}
	}
}
