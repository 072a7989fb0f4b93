package shamir

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"

	"github.com/sss/sss/internal/pipeline"
	"github.com/sss/sss/internal/rs"
)

// A Secret is a secret that matched its fingerprint. It holds no byte of it, only
// the way to compute it again from the shares, which must stay open and uncleared.
// Each stripe is checked once more before it is released, so a share that changes
// meanwhile gives [ErrChanged] and never a wrong byte.
type Secret struct {
	*proof // two pointers keep it from package fmt, as in Share
}

type proof struct {
	group    *group
	pass     *pass
	progress progressFunc
}

var (
	errNoSecret = errorf(ErrInvalid, "there is no secret: it must come from a recovery, and not have been cleared")
	errChanged  = errorf(ErrChanged, "a share changed, or became unreadable, after the secret was verified: run the recovery again")
)

func (s *Secret) valid() bool { return s != nil && s.proof != nil }

// Size returns the length of the secret in bytes.
func (s *Secret) Size() int64 {
	if !s.valid() {
		return 0
	}
	return s.pass.size
}

// Format prints no more than the size, whatever the verb.
func (s Secret) Format(f fmt.State, _ rune) { fmt.Fprintf(f, "secret of %d bytes", s.Size()) }

// Clear overwrites the hashes that s keeps, after which it is of no use.
func (s *Secret) Clear() {
	if s.valid() {
		s.pass.ledger.clear()
		s.proof = nil
	}
}

// Bytes returns the secret in a new slice, which the caller should clear.
func (s *Secret) Bytes(ctx context.Context) ([]byte, error) {
	return collect(s.Size(), func(w io.Writer) error { return s.Stream(ctx, w) })
}

// collect returns the size bytes that write writes, and leaves no other copy.
func collect(size int64, write func(io.Writer) error) ([]byte, error) {
	if size > math.MaxInt {
		return nil, errorf(ErrTooLarge, "%d bytes do not fit in memory: stream them instead", size)
	}
	b := bytes.NewBuffer(make([]byte, 0, size))
	if err := write(b); err != nil {
		clear(b.Bytes())
		return nil, err
	}
	return b.Bytes(), nil
}

// Stream writes the secret to w, in memory that does not grow with it.
func (s *Secret) Stream(ctx context.Context, w io.Writer) error {
	if !s.valid() {
		return errNoSecret
	}
	find := func(k *worker, stripe int64) bool { return k.findPayload(&s.pass.attempt, stripe) }
	return s.replay(ctx, find, []int{ofPayload}, func(k *worker) error {
		if secret, _ := s.group.secretIn(k.payload, k.stripe, s.pass.size); len(secret) > 0 {
			_, err := w.Write(secret)
			return err
		}
		return nil
	})
}

// Reissue returns the share of the given holder: byte for byte the one that was
// dealt or, for a number above [Scheme.Holders], a new one of the same set. It fails
// with [ErrTooFew] unless k−1 of the contributions are good whole shares.
func (s *Secret) Reissue(ctx context.Context, holder int) (share Share, err error) {
	if !s.valid() {
		return Share{}, errNoSecret
	}
	data, err := collect(binarySize(s.group.Set, s.group.Parts), func(w io.Writer) error { return s.ReissueStream(ctx, w, holder) })
	if err != nil {
		return Share{}, err
	}
	defer clear(data)
	err = share.UnmarshalBinary(data)
	return share, err
}

// ReissueStream is [Secret.Reissue] for shares of any size. It writes the binary
// form to w, and on an error the caller should discard what was written.
func (s *Secret) ReissueStream(ctx context.Context, w io.Writer, holder int) error {
	if !s.valid() {
		return errNoSecret
	}
	g := s.group
	if err := validateHolder(holder); err != nil {
		return err
	}
	if !s.pass.restsMatch {
		return errorf(ErrTooFew, "traces give the secret, but not the rests of its shares: add whole shares until %d of them are good", g.Threshold-1)
	}
	var tag uint32
	writeHeader := func() error {
		_, err := w.Write(Share{set: g.Set, holder: byte(holder), parts: g.Parts}.header(tag))
		return err
	}
	drawn := g.Threshold - 1
	record, basis := rs.Rows(1, g.width(0)+crcSize), make([][]byte, drawn)
	defer rs.Clear(record)
	find := func(k *worker, stripe int64) bool {
		k.findAll(&s.pass.attempt, stripe, drawn)
		return k.rested
	}
	err := s.replay(ctx, find, []int{ofPayload, ofTraces, ofRests}, func(k *worker) error {
		resize(record, g.width(k.stripe))
		for j := range g.Parts {
			for slot := range basis {
				basis[slot] = k.dealt[slot*g.Parts+j]
			}
			if err := g.line.Extend(record, []byte{byte(holder)}, j, k.secret, g.holders[:drawn], basis); err != nil {
				return err
			}
			if k.stripe == 0 && j == 0 {
				tag = tagOf(record[0])
				if err := writeHeader(); err != nil {
					return err
				}
			}
			if _, err := w.Write(appendCRC(record[0], record[0], tag, k.stripe, j)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return writeHeader()
}

// replay finds each stripe again, checks the given inputs against the ledger, and
// only then releases it, in order.
func (s *Secret) replay(ctx context.Context, find func(*worker, int64) bool, inputs []int, release func(*worker) error) error {
	g, book := s.group, s.pass.ledger
	workers := g.newWorkers(g.stripes())
	defer clearWorkers(workers)
	run := func(from, to int64, end func(*worker, int64) error) error {
		return pipeline.Run(ctx, workers, from, to, pipeline.Steps[*worker]{End: end, Work: func(k *worker, stripe int64) error {
			if !find(k, stripe) {
				return errChanged
			}
			return nil
		}})
	}
	releaseChecked := func(from, to int64, against *ledger) error {
		return run(from, to, func(k *worker, stripe int64) error {
			if !against.agrees(stripe-from, &k.hashes, inputs) {
				return errChanged
			}
			defer s.progress.stripe(Writing, g.Set, stripe)
			return release(k)
		})
	}
	if book.span == 1 {
		return releaseChecked(0, g.stripes(), book)
	}

	// An entry vouches for a run of stripes at once. Read the run once to learn
	// the hash of each, and again to release them.
	for entry := range int64(len(book.entries)) {
		from, to := entry*book.span, min((entry+1)*book.span, g.stripes())
		each, all := newLedgerOf(to-from, 1), newLedgerOf(to-from, book.span)
		err := run(from, to, func(k *worker, _ int64) error {
			each.add(&k.hashes)
			all.add(&k.hashes)
			return nil
		})
		if err == nil && !book.agrees(entry, &all.entries[0], inputs) {
			err = errChanged
		}
		if err == nil {
			err = releaseChecked(from, to, each)
		}
		each.clear()
		all.clear()
		if err != nil {
			return err
		}
	}
	return nil
}
