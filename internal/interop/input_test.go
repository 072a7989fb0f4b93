package interop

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
		"OpenBao": "inner: a folder within the folder: name it too, if it holds keys|large: it is too large to be a text with keys|D",
		"gfshare": "inner: a folder within the folder: name it too, if it holds shares|large: " + badName + "|link: " + badName + "|",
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
