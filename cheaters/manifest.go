package cheaters

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/line"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/internal/search/bridge"
	"github.com/sss/sss/shamir"
)

// FalseManifest returns a well-formed manifest for the claimed set, as anyone can write. It
// lists the known shares or traces, true or false, and made-up shares for the other holders.
// Of several with one number it lists the first.
//
// The made-up shares lie on a polynomial with the first k known ones, so those pass the proof
// of dealing, as do any others that agree with them. Only the code gives the manifest away.
// Under a rule, the known whole shares all pass if they belong to any one sharing.
func FalseManifest(claimed shamir.Set, known ...shamir.Share) (*shamir.Manifest, error) {
	if err := claimed.Validate(); err != nil {
		return nil, err
	} else if claimed.TextPrefix() == "" {
		return nil, errors.New("a manifest is for text shares, and that set has none")
	}
	set := bridge.SetOf(claimed)
	for i, s := range known {
		if !fits(s, set) {
			return nil, fmt.Errorf("share %d does not fit the claimed set: give shares with its parameters, of holders 1 to %d",
				i, set.Holders)
		}
	}
	if set.HasRule() {
		return falseManifestUnderRule(set, known)
	}

	rows := rs.Rows(set.Holders*set.Parts, int(set.PartSize))
	defer rs.Clear(rows)
	for i, row := range rows {
		noise(i).ReadAt(row, 0)
	}
	shares := slices.Collect(slices.Chunk(rows, set.Parts))

	var listed, others []byte
	for i, s := range known {
		if slices.Contains(listed, byte(s.Holder())) {
			continue
		}
		parts := partsOf(s)
		if parts == nil {
			return nil, fmt.Errorf("share %d cannot be read: give an intact one", i)
		}
		for j, part := range parts {
			copy(shares[s.Holder()-1][j], part)
		}
		rs.Clear(parts)
		listed = append(listed, byte(s.Holder()))
	}
	for _, holder := range format.Numbers(set.Holders) {
		if !slices.Contains(listed, holder) {
			others = append(others, holder)
		}
	}
	free := max(0, set.Threshold-len(listed))
	if err := align(set.Line(), shares, slices.Concat(listed, others)[:set.Threshold], others[free:]); err != nil {
		return nil, err
	}
	return record(set, shares)
}

// fits reports whether s has the parameters of the set and the number of one of its holders.
func fits(s shamir.Share, set format.Set) bool {
	if s.IsZero() {
		return false
	}
	claimed := bridge.SetOf(s.Set())
	return claimed.Scheme == set.Scheme && claimed.PartSize == set.PartSize && s.Holder() <= set.Holders
}

// align puts the targets' shares on the polynomial of the k holders in basis.
func align(code *line.Code, shares [][][]byte, basis, targets []byte) error {
	parts := func(holders []byte, from, to int) (rows [][]byte) {
		for _, holder := range holders {
			rows = append(rows, shares[holder-1][from:to]...)
		}
		return rows
	}
	t := len(shares[0])
	secret := rs.Rows(t, len(shares[0][0]))
	defer rs.Clear(secret)
	err := code.RepairShares(secret, basis, parts(basis, 0, t))
	for j := 0; j < t && len(targets) > 0 && err == nil; j++ {
		err = code.Extend(parts(targets, j, j+1), targets, j, secret, basis[1:], parts(basis[1:], j, j+1))
	}
	return err
}

// record returns the manifest that lists those shares of holders 1 … n, true or not.
func record(set format.Set, shares [][][]byte) (*shamir.Manifest, error) {
	listed := make([]*manifest.Share, len(shares))
	for i, parts := range shares {
		listed[i] = manifest.NewShare(set, byte(i+1), parts)
	}
	// There is no true payload. All the shares take its place, so that the mask is as
	// secret as any of them.
	payload := slices.Concat(slices.Concat(shares...)...)
	defer clear(payload)
	return publish(manifest.Build(payload, listed))
}

// publish returns a manifest as package shamir has it.
func publish(built *manifest.Manifest) (*shamir.Manifest, error) {
	text, err := built.Text(manifest.Labels{})
	if err != nil {
		return nil, err
	}
	m := new(shamir.Manifest)
	if err := m.UnmarshalText(text); err != nil {
		return nil, err
	}
	return m, nil
}
