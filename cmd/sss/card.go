package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/sss/sss/shamir"
)

func paperCommands() []*cobra.Command { return nil }

func cardPage(s shamir.Share, name string) ([]byte, error) { return nil, errors.ErrUnsupported }

func errTooLongForCard(s shamir.Scheme) error { return errors.ErrUnsupported }
