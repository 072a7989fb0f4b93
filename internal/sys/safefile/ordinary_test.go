package safefile

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestOrdinaryByModeAndAttributes(t *testing.T) {
	const (
		archive     = 0x20
		placeholder = archive | attributeReparsePoint | 0x400000 // fetched when it is read
		linkedDir   = attributeDirectory | attributeReparsePoint
	)
	tests := []struct {
		name       string
		goos       string
		mode       fs.FileMode
		attributes uint32
		want       bool
	}{
		{"file", "linux", 0o644, 0, true},
		{"folder", "linux", fs.ModeDir, 0, false},
		{"link", "linux", fs.ModeSymlink, 0, false},
		{"pipe", "linux", fs.ModeNamedPipe, 0, false},
		{"irregular", "linux", fs.ModeIrregular, placeholder, false},
		{"file", "windows", 0o666, archive, true},
		{"cloud file", "windows", fs.ModeIrregular | 0o666, placeholder, true},
		{"cloud folder", "windows", fs.ModeIrregular | fs.ModeDir, linkedDir, false},
		{"junction", "windows", fs.ModeIrregular | 0o666, linkedDir, false},
		{"link", "windows", fs.ModeSymlink, attributeReparsePoint, false},
		{"socket", "windows", fs.ModeSocket, attributeReparsePoint, false},
		{"device", "windows", fs.ModeDevice | fs.ModeCharDevice, 0, false},
		{"irregular for another reason", "windows", fs.ModeIrregular, 0, false},
	}
	for _, test := range tests {
		if got := isOrdinary(test.goos, test.mode, test.attributes); got != test.want {
			t.Errorf("%s on %s: got %v, want %v", test.name, test.goos, got, test.want)
		}
	}
}

func TestOrdinaryOnThisSystem(t *testing.T) {
	folder := t.TempDir()
	file := filepath.Join(folder, "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]bool{file: true, folder: false} {
		info, err := os.Lstat(path)
		if err != nil {
			t.Fatal(err)
		}
		if got := IsOrdinary(info); got != want {
			t.Errorf("%s: got %v, want %v", path, got, want)
		}
	}
}
