package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
)

// otherTool is the flags that name another tool's shares.
type otherTool struct{}

func (t *otherTool) addFlags(cmd *cobra.Command, ownsK bool) {}

func (t *otherTool) given() bool { return false }

func (o *recoverOptions) recoverOtherTool(ctx context.Context, paths []string) error {
	return errors.ErrUnsupported
}

func (o *verifyOptions) verifyOtherTool(ctx context.Context, paths []string) error {
	return errors.ErrUnsupported
}

func (o *reshareOptions) reshareOtherTool(ctx context.Context, paths []string) error {
	return errors.ErrUnsupported
}
