package sss_test

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/sss/sss/"

// layers is the order of docs/architecture.md. A package may import only those of later
// layers, and those under its own folder.
var layers = [][]string{
	{"cmd/sss", "scripts"},
	{"tui", "web"},
	{"internal/screens"},
	{"cheaters"},
	{"internal/app/session", "internal/app/inspect"},
	{"internal/app/handout"},
	{"internal/app/advice"},
	{"internal/foreign"},
	{"internal/input/intake"},
	{"internal/input/unwrap"},
	{"internal/input/picture"},
	{"internal/wrap/seal", "internal/wrap/keys"},
	{"internal/wrap/lock"},
	{"shamir"},
	{"internal/search/engine", "internal/search/bridge"},
	{"internal/search/find", "internal/search/solve"},
	{"internal/search/allowance"},
	{"internal/core/verify"},
	{"internal/core/manifest"},
	{"internal/core/deal"},
	{"internal/core/format"},
	{"tracerepair"},
	{"internal/core/line"},
	{leaves},
}

// leaves stands for the folders whose packages may import each other, and nothing else.
const leaves = "internal/(math|enc|sys|term)"

func place(path string) (layer int, root string) {
	for layer, roots := range layers {
		for _, root := range roots {
			if regexp.MustCompile("^" + root + "(/|$)").MatchString(path) {
				return layer, root
			}
		}
	}
	return -1, ""
}

// list returns a field of go list, for each package of the module.
func list(t *testing.T, field string) map[string][]string {
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .`+field+` " "}}`, "./...").Output()
	if err != nil {
		t.Skip("go list does not run here: ", err)
	}
	all := map[string][]string{}
	for line := range strings.Lines(strings.ReplaceAll(string(out), module, "./")) {
		if words := strings.Fields(line); strings.HasPrefix(words[0], "./") {
			all[words[0][2:]] = words[1:]
		}
	}
	return all
}

func TestImportsPointDown(t *testing.T) {
	for path, imports := range list(t, "Imports") {
		from, root := place(path)
		if from < 0 {
			t.Errorf("%s is in no layer", path)
		}
		for _, other := range imports {
			if to, otherRoot := place(other[2:]); strings.HasPrefix(other, "./") && to <= from && otherRoot != root {
				t.Errorf("%s imports %s", path, other)
			}
		}
	}
}

// The packages that decide, and all that they link beyond the standard library.
var core = []string{
	"./internal/core/verify", "./internal/core/manifest", "./internal/core/deal", "./internal/core/format", "./tracerepair",
	"./internal/enc/armour", "./internal/enc/bech32", "./internal/enc/bip39", "./internal/enc/crc32c", "./internal/sys/entropy", "./internal/math/gf256", "./internal/math/gfq", "./internal/math/isd",
	"./internal/sys/pipeline", "./internal/math/rs", "./internal/sys/safefile",
}

func TestTheCoreLinksNothingThatGuessesOrWords(t *testing.T) {
	deps := list(t, "Deps")
	for _, path := range core {
		if _, ok := deps[path[2:]]; !ok {
			t.Errorf("there is no %s", path)
		}
		for _, dep := range deps[path[2:]] {
			if strings.HasPrefix(dep, "./") && !slices.Contains(core, dep) || isThirdParty(dep) {
				t.Errorf("%s links %s", path, dep)
			}
		}
	}
}

func TestTheLibraryLinksNoFrontEnd(t *testing.T) {
	for _, dep := range list(t, "Deps")["shamir"] {
		if first, _, _ := strings.Cut(dep, "/"); isThirdParty(dep) || slices.Contains([]string{"archive", "compress", "image", "mime", "net"}, first) {
			t.Errorf("shamir links %s", dep)
		}
	}
}

func isThirdParty(path string) bool {
	host, _, _ := strings.Cut(path, "/")
	return host != "." && strings.Contains(host, ".") && !strings.HasPrefix(path, "golang.org/x/sys/")
}
