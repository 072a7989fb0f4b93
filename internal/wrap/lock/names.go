package lock

import (
	"path"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// The rules here are those of Microsoft's "Naming Files, Paths, and Namespaces".

// maxWindowsPath is MAX_PATH less the final zero and the shortest place to unpack into, "C:\".
const maxWindowsPath = 260 - 1 - 3

// deviceName matches the names that Windows keeps for devices, with any extension.
var deviceName = regexp.MustCompile(`(?i)^(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[1-9¹²³]) *(\.|$)`)

// windowsObjection returns why Windows cannot give a file this name, or "".
func windowsObjection(name string) string {
	if !utf8.ValidString(name) {
		return "its name is not UTF-8"
	}
	if i := strings.IndexAny(name, `<>:"\|?*`); i >= 0 {
		return "its name has the character " + name[i:i+1]
	}
	switch {
	case strings.ContainsFunc(name, func(r rune) bool { return r < ' ' }):
		return "its name has a control character"
	case strings.HasSuffix(name, "."), strings.HasSuffix(name, " "):
		return "its name ends in a dot or a space"
	case deviceName.MatchString(name):
		return "its name is that of a device"
	}
	return ""
}

// A windowsFolder collects the names in one folder of the zip, as Windows would see them.
type windowsFolder struct {
	path  string
	taken map[string]string // the names so far, by their upper case
}

// add returns why Windows cannot unpack a name beside those that came before it, or "".
func (w *windowsFolder) add(name string) string {
	if reason := windowsObjection(name); reason != "" {
		return reason
	}
	upper := strings.ToUpper(name)
	if other, ok := w.taken[upper]; ok {
		return "its name differs from " + other + " only in case"
	}
	if w.taken == nil {
		w.taken = map[string]string{}
	}
	w.taken[upper] = name
	// Only the first name that passes the limit is reported, and not all that lie under it.
	if fitsWindows(w.path) && !fitsWindows(path.Join(w.path, name)) {
		return "its path is too long for File Explorer"
	}
	return ""
}

func fitsWindows(path string) bool {
	return len(path) <= maxWindowsPath || len(utf16.Encode([]rune(path))) <= maxWindowsPath
}
