// Package web holds recover.html: one file that recovers a secret in a browser, offline,
// with the engine of sss as WebAssembly. Run "go generate ./web" to build it.
package web

import "embed"

//go:generate go run ./internal/assemble

//go:embed built
var built embed.FS

// Page returns recover.html, or false if this program was built without it.
func Page() ([]byte, bool) {
	page, err := built.ReadFile("built/recover.html")
	return page, err == nil
}
