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
		if s.y != nil {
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
	d.size, d.live = sizes[0], bySize[sizes[0]]

	// A few shares of another length are treated as missing. If there are k or more,
	// they could be a second set, and count as votes against the first.
	if len(sizes) > 1 && countPoints(bySize[sizes[1]]) >= d.k {
		if d.otherSet = bySize[sizes[1]]; countPoints(d.live)-countPoints(d.otherSet) < d.k {
			return fmt.Errorf("there are enough %ss for two secrets, of %s (%s) and of %s (%s): give those of one",
				d.noun, termtext.Size(sizes[0]), names(d.live), termtext.Size(sizes[1]), names(d.otherSet))
		}
	}
	x := int64(1) // lengths in messages include the byte for x, if shares have one
	if d.Tool.Info().XInName {
		x = 0
	}
	for _, s := range d.all {
		if s.y != nil && s.size < d.size {
			s.setVerdict(shamir.Damaged, "it has %s, not %d: it was cut short, or is from another set", termtext.Count(s.size+x, "byte"), d.size+x)
		} else if s.y != nil && s.size > d.size {
			s.setVerdict(shamir.Foreign, "it has %d bytes, not %d: it is from another set, or something was added to it", s.size+x, d.size+x)
		}
	}
	return d.dropDuplicates(ctx)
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
	d.all = slices.DeleteFunc(d.all, func(s *share) bool {
		word := s.maybeWord && len(sure) > 0 && !sure[s.size]
		if word {
			d.skippedWords = append(d.skippedWords, shamir.Skipped{Source: s.Source, Reason: "a word that is too short to be one of these keys"})
		}
		return word
	})
}

// dropDuplicates keeps the first of equal shares, and notes where differing ones
// claim the same x.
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
		h := sha256.New()
		io.WriteString(h, salt)
		h.Write([]byte{s.X})
		var err error
		for at := int64(0); at < d.size && err == nil; at += stripeSize {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			d.progress("comparing", at, d.size)
			row := buffer[:min(stripeSize, d.size-at)]
			err = d.read(s, row, at)
			h.Write(row)
		}
		switch sum := [sha256.Size]byte(h.Sum(nil)); {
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
	for x, claims := range groupByPoint(d.live) {
		if d.contested[x] = len(claims) > 1; d.contested[x] {
			for i, s := range claims {
				other := claims[(i+1)%len(claims)]
				s.Detail = fmt.Sprintf("it has the same x as %s, but differs from it", other.Name())
			}
		}
	}
	return nil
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
			seen[s.X], n = true, n+1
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
