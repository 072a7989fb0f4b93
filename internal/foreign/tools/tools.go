// Package tools lists the other tools whose shares sss reads. A further one is a package and an entry here.
package tools

import (
	"slices"
	"strings"

	"github.com/sss/sss/internal/enc/resemble"
	"github.com/sss/sss/internal/foreign"
	"github.com/sss/sss/internal/foreign/gfshare"
	"github.com/sss/sss/internal/foreign/vault"
)

// All has the tools in the order in which they are offered.
var All = []foreign.Tool{vault.Tool{}, gfshare.Tool{}}

func init() {
	for _, tool := range All {
		resemble.Register(tool.Shape())
	}
}

// Lookup returns the tool of that name, in any case, or nil.
func Lookup(name string) foreign.Tool {
	name = strings.ToLower(name)
	for _, tool := range All {
		if info := tool.Info(); name == info.Name || slices.Contains(info.Aliases, name) {
			return tool
		}
	}
	return nil
}
