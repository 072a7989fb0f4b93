package handout

import (
	"context"
	"fmt"

	"github.com/sss/sss/internal/enc/bip39"
	"github.com/sss/sss/internal/enc/textenc"
	"github.com/sss/sss/internal/math/rs"
	"github.com/sss/sss/shamir"
)

// DealPhrase deals a wallet phrase, as people write one.
func (p *Plan) DealPhrase(ctx context.Context, written []byte) (Result, error) {
	text := textenc.ToUTF8(written)
	defer clear(text)
	entropy, err := bip39.Entropy(text)
	if err != nil {
		return Result{}, fmt.Errorf("nothing was split: %w", err)
	}
	phrase := bip39.Phrase(entropy)
	defer rs.Clear([][]byte{entropy, phrase})
	r, err := p.DealText(ctx, Secret{Shown: phrase, Split: func(s shamir.Scheme) (shamir.Shares, error) { return s.SplitPhrase(phrase) }})
	r.Words = len(entropy) * 3 / 4
	return r, err
}
