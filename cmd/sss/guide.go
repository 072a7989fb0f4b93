package main

import (
	"context"
	"errors"
)

func (o *recoverOptions) guide(ctx context.Context, paths []string) error {
	return errors.ErrUnsupported
}

func (o *splitOptions) guide(ctx context.Context, path string) error { return errors.ErrUnsupported }
