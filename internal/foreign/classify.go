package foreign

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/shamir"
)

// classify gives the verdicts that need no decoding, and leaves in d.live the distinct
// shares of the secret's length.
func (d *decoder) classify(ctx context.Context) error {
	d.dropWords()
	bySize := map[int64][]*share{}
	for _, s := range d.all {
		if s.isUsable() {
			s.Verdict = shamir.Unchecked
			bySize[s.size] = append(bySize[s.size], s)
		}
	}
	sizes := slices.SortedFunc(maps.Keys(bySize), func(a, b int64) int {
		return cmp.Or(cmp.Compare(countPoints(bySize[b]), countPoints(bySize[a])), cmp.Compare(b, a))
	})
	if len(sizes) == 0 {
		return fmt.Errorf("there is no usable %s in the input", d.noun)
	}
	d.size = sizes[0]
	d.live = bySize[d.size]

	// A few shares of another length are treated as missing. If there are k or more,
	// they could be a second set, and count as votes against the first.
	if len(sizes) > 1 && countPoints(bySize[sizes[1]]) >= d.k {
		d.otherSet = bySize[sizes[1]]
		if countPoints(d.live)-countPoints(d.otherSet) < d.k {
			return fmt.Errorf("there are enough %ss for two secrets, of %s (%s) and of %s (%s): give those of one",
				d.noun, termtext.Size(sizes[0]), names(d.live), termtext.Size(sizes[1]), names(d.otherSet))
		}
	}
	d.judgeLengths()
	if err := d.dropDuplicates(ctx); err != nil {
		return err
	}
	d.noteRivals()
	return nil
}

// judgeLengths gives a verdict to each share that is shorter or longer than the secret.
func (d *decoder) judgeLengths() {
	want := d.writtenSize(d.size)
	for _, s := range d.all {
		has := d.writtenSize(s.size)
		switch {
		case !s.isUsable():
		case has < want:
			s.setVerdict(shamir.Damaged, "it has %s, not %d: it was cut short, or is from another set",
				termtext.Count(has, "byte"), want)
		case has > want:
			s.setVerdict(shamir.Foreign,
				"it has %d bytes, not %d: it is from another set, or something was added to it", has, want)
		}
	}
}

// writtenSize returns the length of a share with so many y bytes, as its holder sees it.
func (d *decoder) writtenSize(size int64) int64 {
	if d.info.XInName {
		return size
	}
	return size + 1
}

// dropWords skips shares that may be ordinary words, if there are definite shares and
// none of those has the same length.
func (d *decoder) dropWords() {
	sure := map[int64]bool{}
	for _, s := range d.all {
		if !s.maybeWord && s.size > 0 {
			sure[s.size] = true
		}
	}
	if len(sure) == 0 {
		return
	}
	const reason = "a word that is too short to be one of these keys"
	var kept []*share
	for _, s := range d.all {
		if s.maybeWord && !sure[s.size] {
			d.skippedWords = append(d.skippedWords, shamir.Skipped{Source: s.Source, Reason: reason})
		} else {
			kept = append(kept, s)
		}
	}
	d.all = kept
}

// dropDuplicates keeps the first of equal shares.
func (d *decoder) dropDuplicates(ctx context.Context) error {
	byPoint := groupByPoint(d.live)
	salt := rand.Text() // so that the map's index says nothing about a share
	first := map[[sha256.Size]byte]*share{}
	buffer := make([]byte, min(d.size, stripeSize))
	defer clear(buffer)
	for _, s := range d.live {
		if len(byPoint[s.X]) == 1 {
			continue
		}
		sum, err := d.digest(ctx, s, salt, buffer)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			s.setUnreadable(err)
		case first[sum] != nil:
			s.original = first[sum]
			s.setVerdict(shamir.Duplicate, "the same as %s", s.original.Name())
		default:
			first[sum] = s
		}
	}
	d.live = slices.DeleteFunc(d.live, func(s *share) bool { return s.Verdict != shamir.Unchecked })
	return nil
}

// digest hashes a share, which it reads through a buffer of one stripe.
func (d *decoder) digest(ctx context.Context, s *share, salt string, buffer []byte) (sum [sha256.Size]byte, err error) {
	h := sha256.New()
	io.WriteString(h, salt)
	h.Write([]byte{s.X})
	for at := int64(0); at < d.size; at += stripeSize {
		if err := ctx.Err(); err != nil {
			return sum, err
		}
		d.progress(comparing, at, d.size)
		row := buffer[:min(stripeSize, d.size-at)]
		if err := d.read(s, row, at); err != nil {
			return sum, err
		}
		h.Write(row)
	}
	h.Sum(sum[:0])
	return sum, nil
}

// noteRivals records where differing shares claim the same x.
func (d *decoder) noteRivals() {
	for x, claims := range groupByPoint(d.live) {
		if len(claims) == 1 {
			continue
		}
		d.contested[x] = true
		for i, s := range claims {
			s.rival = claims[(i+1)%len(claims)]
			s.Detail = s.rivalry()
		}
	}
}

func (s *share) rivalry() string {
	return fmt.Sprintf("it has the same x as %s, but differs from it", s.rival.Name())
}

func groupByPoint(shares []*share) map[byte][]*share {
	groups := map[byte][]*share{}
	for _, s := range shares {
		groups[s.X] = append(groups[s.X], s)
	}
	return groups
}

func countPoints(shares []*share) (n int) {
	var seen [256]bool
	for _, s := range shares {
		if !seen[s.X] {
			seen[s.X] = true
			n++
		}
	}
	return n
}

func names(shares []*share) string {
	list := make([]string, len(shares))
	for i, s := range shares {
		list[i] = s.Name()
	}
	return termtext.List(list, 5)
}
