package verify

import (
	"bytes"
	"context"
	"crypto/subtle"
	"io"

	"github.com/sss/sss/internal/core/format"
)

// A Proof shows that a pass matched the fingerprint, and gives access to the secret. It stores no
// byte of the secret. It computes each stripe again from the claims when it is needed, and uses the
// stripe only if it has the same hash as in that pass.
//
// A plain secret (format 1) is released as it was dealt. A typed secret (format 2) is released only
// as [format.Show] presents it, such as the words of a wallet phrase.
type Proof struct {
	group      *Group
	newChooser func() Chooser
	hashes     *hashList // of the stripes that matched

	kind         format.SecretKind // zero for a plain secret
	dealtSize    int64             // the length of the secret in the payload
	releasedSize int64             // the length of what Stream writes

	restsMatch bool     // the candidate matched restDigest too
	differs    []Halves // for each claim, the halves that differed from the candidate
	// read is what the same pass could not compare. A failing disk can give another pass other rows.
	read []readability
}

// Set returns the set whose secret was proved.
func (p *Proof) Set() format.Set { return p.group.set }

// Size returns how many bytes [Proof.Stream] writes.
func (p *Proof) Size() int64 { return p.releasedSize }

// Kind returns the kind of a typed secret, and zero for a plain one.
func (p *Proof) Kind() format.SecretKind { return p.kind }

// HasRests reports whether the rests are proved too, so that every whole share is known.
func (p *Proof) HasRests() bool { return p.restsMatch }

// Clear overwrites the hashes, after which p releases nothing. p may be nil.
func (p *Proof) Clear() {
	if p != nil {
		p.hashes.clear()
	}
}

// prepare sets the kind and the released size of a new proof, and marks output as verified unless
// that is nil. It fails if this program does not know the kind of the secret.
func (p *Proof) prepare(ctx context.Context, output *OutputFile) error {
	if p.group.set.Version == format.Plain {
		p.releasedSize = p.dealtSize
		if output != nil {
			output.markVerified(p.releasedSize) // The pass has written the secret.
		}
		return nil
	}

	kind, shown, err := p.show(ctx)
	if err != nil {
		return err
	}
	defer clear(shown)
	p.kind = kind
	p.releasedSize = int64(len(shown))
	if output != nil {
		if err := output.writeAt(shown, 0); err != nil {
			return err
		}
		output.markVerified(p.releasedSize)
	}
	return nil
}

// Stream writes the secret to w.
func (p *Proof) Stream(ctx context.Context, w io.Writer, progress Progress) error {
	if p.group.set.Version == format.Plain {
		return p.streamAsDealt(ctx, w, progress)
	}
	_, shown, err := p.show(ctx)
	if err != nil {
		return err
	}
	defer clear(shown)
	_, err = w.Write(shown)
	return err
}

// Locks reports whether the secret is the key of the locked file that has the given SHA-256. That
// the key opens a file does not prove this: any k holders know the key, and can lock another file.
func (p *Proof) Locks(ctx context.Context, fileSum [32]byte) (bool, error) {
	if p.kind != format.LockedFile {
		return false, nil
	}
	secret, err := p.loadAsDealt(ctx)
	if err != nil {
		return false, err
	}
	defer clear(secret)
	dealtSum := secret[1+format.KeySize:] // after the kind and the key
	return subtle.ConstantTimeCompare(dealtSum, fileSum[:format.KeySize]) == 1, nil
}

// show returns the kind of a typed secret and its form for people, which the caller must clear.
func (p *Proof) show(ctx context.Context) (format.SecretKind, []byte, error) {
	if p.dealtSize > format.MaxTyped {
		return 0, nil, format.ErrUnknownKind
	}
	secret, err := p.loadAsDealt(ctx)
	if err != nil {
		return 0, nil, err
	}
	defer clear(secret)
	shown, err := format.Show(secret)
	if err != nil {
		return 0, nil, err
	}
	return format.SecretKind(secret[0]), shown, nil
}

// loadAsDealt returns the secret as it is in the payload. The caller must clear it.
func (p *Proof) loadAsDealt(ctx context.Context) ([]byte, error) {
	// The buffer has its full size from the start, because growing would leave copies behind.
	secret := bytes.NewBuffer(make([]byte, 0, p.dealtSize))
	if err := p.streamAsDealt(ctx, secret, nil); err != nil {
		clear(secret.Bytes())
		return nil, err
	}
	return secret.Bytes(), nil
}

// streamAsDealt writes the secret as it is in the payload.
func (p *Proof) streamAsDealt(ctx context.Context, w io.Writer, progress Progress) error {
	return p.replayPayload(ctx, progress, func(s *Stripe) error {
		secret, _ := p.group.set.SecretIn(s.payload, s.index, p.dealtSize)
		if len(secret) == 0 {
			return nil // This stripe holds only padding.
		}
		_, err := w.Write(secret)
		return err
	})
}
