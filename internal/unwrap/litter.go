package unwrap

import (
	"slices"
	"strings"
)

// litter is what operating systems leave on sticks and in archives, in lower case.
var litter = []string{
	".ds_store", "__macosx", ".trashes", ".trash", ".spotlight-v100", ".fseventsd", ".temporaryitems",
	".documentrevisions-v100", ".appledouble", ".apdisk", ".localized", ".volumeicon.icns", ".metadata_never_index", "icon\r",
	"thumbs.db", "ehthumbs.db", "desktop.ini", "system volume information", "$recycle.bin", "recycler",
	"lost+found", "lost.dir", ".directory", "@eadir",
}

// IsLitter reports whether a path goes through a name that an operating system made.
// Anyone can use such a name, so this is a reason for silence and not for skipping.
func IsLitter(path string) bool {
	for name := range strings.FieldsFuncSeq(strings.ToLower(path), func(r rune) bool { return r == '/' || r == '\\' }) {
		if slices.Contains(litter, name) || strings.HasPrefix(name, "._") || strings.HasPrefix(name, ".trash-") {
			return true
		}
	}
	return false
}
