// Package foreign checks and combines the shares of other tools: Vault and gfshare.
//
// Both use Shamir's scheme over GF(256), byte by byte, with the secret at x = 0, so
// the shares are the rows of a Reed–Solomon codeword. They carry no fingerprint: the
// only evidence for a secret is that more shares agree on it than it takes to fix
// it, and every [Report] says how many.
package foreign

import (
	"context"
	"io"
	"strings"
)

// A Tool is another program's share format. Each has one file in this package.
type Tool interface {
	Info() Info
	// load adds the shares of one source to in. It fails only as [Input.AddPath] does.
	load(ctx context.Context, in *Input, src source) error
	// convert maps bytes from the tool's field to that of package gf256, or back.
	convert(row []byte)
}

// Info is the constants that describe a tool.
type Info struct {
	Name string // as in the JSON report
	Noun string // the tool's word for a share
	// XInName is whether x is in a file's name. If not, it is one byte of the share.
	XInName bool

	maxShares     int    // in one input, duplicates included
	secretSize    int64  // of the tool's own secrets, or 0 if they have any size
	sizeNote      string // for another size: a format that takes that, and secretSize
	thresholdHelp string // where to look up the threshold
	keepAdvice    string // why the old shares must be kept after resharing, if they must
}

// A source is a file, or a stream that is already open.
type source struct {
	name     string
	stream   io.Reader // nil for a file
	inFolder bool      // the user named its folder, not the file itself
}

// Lookup returns the tool of that name, in any case, or nil.
func Lookup(name string) Tool {
	return map[string]Tool{"vault": vault{}, "openbao": vault{}, "gfshare": gfshare{}}[strings.ToLower(name)]
}
