package handout

import (
	"context"
	"io"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/shamir"
)

// dealBinary stages a binary share for each holder, and writes the bundle that has only those. The
// size of src is zero if it is unknown.
func (d dealer) dealBinary(ctx context.Context, src io.Reader, size int64) (advice.Dealing, error) {
	if err := d.Validate(); err != nil {
		return advice.Dealing{}, err
	}
	bundle := Bundle{Result: advice.Dealing{Names: d.Names, Paths: d.holderPaths(BinarySuffix)}}
	err := safefile.InFolder(d.Folder, func() error {
		for _, path := range bundle.Result.Paths {
			f, err := stage(path)
			if err != nil {
				return err
			}
			defer f.Discard()
			bundle.staged = append(bundle.staged, f)
		}
		set, err := d.splitInto(ctx, hiddenFiles(bundle.staged), src, size)
		if err != nil {
			return err
		}
		bundle.Result.Set = set
		return bundle.Write(ctx, d.out.Lines)
	})
	return bundle.Result, err
}

// splitInto streams the shares of src into files, and reads them back if the request says so.
func (d dealer) splitInto(ctx context.Context, files []*safefile.File, src io.Reader, size int64) (shamir.Set, error) {
	var writers []io.WriterAt
	for _, f := range files {
		writers = append(writers, f)
	}
	set, err := d.Scheme.SplitStream(ctx, writers, src, func(progress shamir.Progress) {
		progress.Total = size
		d.out.Progress(progress)
	})
	if err != nil {
		return set, err
	}
	if err := safefile.Sync(files...); err != nil {
		return set, err
	}
	if d.ReadBack {
		return set, proveBinary(ctx, files, set, d.out.Progress)
	}
	return set, nil
}
