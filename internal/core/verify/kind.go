package verify

import (
	"bytes"
	"context"
	"crypto/subtle"
	"io"

	"github.com/sss/sss/internal/core/deal"
	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/sys/entropy"
)

// A secret of format 2 leaves only as its kind is shown, and never as the bare bytes.

// open completes a new proof, and its draft, which may be nil.
func (p *Proof) open(ctx context.Context, draft *Draft) error {
	if p.group.set.Version == format.Plain {
		p.shown = p.size
		draft.prove(p.shown)
		return nil
	}
	return p.withSecret(ctx, format.MaxTyped, func(secret []byte) error {
		shown, err := format.Show(secret)
		defer clear(shown)
		if p.kind, p.shown = format.Kind(secret[0]), int64(len(shown)); err == nil && draft != nil {
			if _, err = draft.file.WriteAt(shown, 0); err == nil {
				draft.prove(p.shown)
			}
		}
		return err
	})
}

// withSecret calls use with the secret as it was dealt, if that is no longer than the limit.
func (p *Proof) withSecret(ctx context.Context, limit int64, use func([]byte) error) error {
	if p.size > limit {
		return format.ErrUnknownKind
	}
	secret := bytes.NewBuffer(make([]byte, 0, p.size))
	defer func() { clear(secret.Bytes()) }()
	if err := p.stream(ctx, secret, nil); err != nil {
		return err
	}
	return use(secret.Bytes())
}

// Kind returns that of the secret, or zero for plain bytes.
func (p *Proof) Kind() format.Kind { return p.kind }

// Stream writes the secret.
func (p *Proof) Stream(ctx context.Context, w io.Writer, progress Progress) error {
	if p.kind == 0 {
		return p.stream(ctx, w, progress)
	}
	return p.withSecret(ctx, p.size, func(secret []byte) error {
		shown, err := format.Show(secret)
		defer clear(shown)
		if err == nil {
			_, err = w.Write(shown)
		}
		return err
	})
}

// Locks reports whether the secret is the key of the locked file that has this SHA-256. The
// passphrase alone would not do: k colluders know it, and could lock another file with it.
func (p *Proof) Locks(ctx context.Context, sum [32]byte) (match bool, err error) {
	if p.kind != format.LockedFile {
		return false, nil
	}
	err = p.withSecret(ctx, p.size, func(secret []byte) error {
		match = subtle.ConstantTimeCompare(secret[1+format.KeySize:], sum[:format.KeySize]) == 1
		return nil
	})
	return match, err
}

// Reshare deals the secret afresh, in memory and in its own format.
func (p *Proof) Reshare(ctx context.Context, s format.Scheme) (shares []format.Share, err error) {
	err = p.withSecret(ctx, p.size, func(secret []byte) (err error) {
		shares, err = deal.Split(s, p.group.set.Version, secret, entropy.Fill)
		return err
	})
	return shares, err
}
