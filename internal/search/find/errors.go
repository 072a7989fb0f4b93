package find

import (
	"errors"

	"github.com/sss/sss/internal/core/format"
)

// ErrOtherTool matches the error for what looks like a share of another tool. It matches
// [format.ErrNotShare] too.
var ErrOtherTool = format.Errorf(format.ErrNotShare, "it looks like a share of another tool")

// ErrNoKey matches the error for an age file that none of the given keys opens.
var ErrNoKey = errors.New("it is encrypted with age")
