package foreign

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestFolderEntries(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, err := range []error{os.Mkdir("inner", 0o700), os.WriteFile("large", make([]byte, maxTextSize+1), 0o600)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink("nowhere", "link"); err != nil {
		t.Skip(err)
	}
	const badName = "its name does not end in .001 to .255, which is where gfsplit keeps a share's number"
	for tool, want := range map[string]string{
		"OpenBao": "large: it is too large to be a text with keys|inner: the folder is empty|D",
		"gfshare": "large: " + badName + "|link: " + badName + "|inner: the folder is empty|",
	} {
		in := &Input{Tool: Lookup(tool)}
		if err := in.AddPath(t.Context(), "."); err != nil {
			t.Fatal(err)
		}
		r, _ := in.Verify(t.Context(), given(2))
		var got strings.Builder
		for _, s := range r.Skipped {
			fmt.Fprintf(&got, "%s: %s|", s.Source, s.Reason)
		}
		if got.WriteString(verdicts(r)); got.String() != want {
			t.Errorf("%s:\n got %s\nwant %s", tool, &got, want)
		}
	}
}

func TestAppleDoubleFilesAreToldByTheirMagic(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, data := range map[string]string{"key.001": "share", "._key.001": "\x00\x05\x16\x07x", "._key.002": "share"} {
		if err := os.WriteFile(name, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	in := &Input{Tool: Lookup("gfshare")}
	defer in.Close()
	if err := in.AddPath(t.Context(), "."); err != nil || len(in.skipped) > 0 || len(in.shares) != 2 || in.shares[0].Source != "._key.002" {
		t.Errorf("%d shares, skipped %v, error %v", len(in.shares), in.skipped, err)
	}
}
