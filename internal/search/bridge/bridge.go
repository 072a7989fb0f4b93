// Package bridge lets the readers above package shamir hand it what package find has read. A
// shamir.Contribution keeps that in an unexported field, and the public API has no place for a
// function that takes an internal type.
package bridge

import "github.com/sss/sss/internal/search/find"

// FillContribution stores an item in a *shamir.Contribution. Package shamir sets it when it is
// initialised, so it is there for whoever can name that type.
var FillContribution func(contribution any, item find.Item)
