package intake

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/sss/sss/internal/textenc"
	"github.com/sss/sss/shamir"
)

// A SeveralSetsError is about a file that was to be trusted.
type SeveralSetsError struct {
	Path string
	Sets []shamir.SetSources
}

func (e SeveralSetsError) Error() string {
	return e.Path + " holds shares of several sets; keep only the one that you trust, or give its fingerprint:"
}

// ErrNoSuchFile does not quote the argument, which may be a share.
var ErrNoSuchFile = errors.New("neither a fingerprint nor a file")

// Expect sets what c expects, from a fingerprint or the name of a trusted file. That has
// a fingerprint, or a share, which pins the parameters too.
func (in *Intake) Expect(ctx context.Context, c *shamir.Collector, what string) (err error) {
	if c.Expect, err = shamir.ParseFingerprint(what); err == nil {
		return nil
	} else if _, err := os.Stat(what); err != nil {
		return ErrNoSuchFile
	}
	var trusted shamir.Collector
	defer trusted.Clear()
	found, err := in.Path(ctx, what)
	if err == nil {
		err = trusted.Add(found...)
	}
	switch report := trusted.Status(); {
	case err != nil:
		return err
	case len(report.Sets) == 1:
		c.Expect, c.ExpectSet = report.Fingerprint, report.Set
		return nil
	case len(report.Sets) > 1:
		return SeveralSetsError{what, report.Sets}
	case len(report.Contributions) > 0:
		return fmt.Errorf("%s: %s", report.Contributions[0].Source, report.Contributions[0].Detail)
	}
	text, _ := ReadSmall(ctx, what)
	if c.Expect, err = shamir.ParseFingerprint(string(textenc.ToUTF8(text))); err != nil {
		return fmt.Errorf("%s holds neither a share nor just a fingerprint", what)
	}
	return nil
}
