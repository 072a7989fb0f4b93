package intake

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"slices"
	"strings"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/search/find"
)

// A view is what one way of reading some bytes has found: as they stand, say, or as HTML.
type view []find.Item

func isPublic(c find.Item) bool { return c.IsPublic() }

func isReadable(c find.Item) bool { return !c.Share.IsZero() }

func isBinary(c find.Item) bool { return c.Share.IsBinary() }

func isTrace(c find.Item) bool { return isReadable(c) && c.Share.Parts == 1 }

// isUnopened reports whether c is intact, but sealed to another key or made by a newer sss.
func isUnopened(c find.Item) bool {
	return !isReadable(c) && !c.IsOther() && (isNotForUs(c.Err) || errors.Is(c.Err, format.ErrNewer))
}

// isDamaged reports whether c was meant as a share, and may merely have been misread.
func isDamaged(c find.Item) bool { return !isReadable(c) && !c.IsOther() && !isUnopened(c) }

func (v view) clear() {
	for _, c := range v {
		c.Clear()
	}
}

// without clears the items that match, and returns the others.
func (v view) without(drop func(find.Item) bool) view {
	return slices.DeleteFunc(v, func(c find.Item) bool {
		dropped := drop(c)
		if dropped {
			c.Clear()
		}
		return dropped
	})
}

// worth ranks views of the same thing: the more they make of it, the better.
func (v view) worth() (total int) {
	for _, c := range v {
		switch {
		case c.IsOther():
		case isDamaged(c):
			total++
		case isUnopened(c), isTrace(c):
			total += 2
		default:
			total += 4
		}
	}
	return total
}

// An identity tells shares apart by their bytes. The rest of a trace has a zero digest.
type identity struct {
	set         format.Set
	holder      byte
	trace, rest [sha256.Size]byte
}

// ofTrace returns the identity of the share's trace alone.
func (id identity) ofTrace() identity {
	id.rest = [sha256.Size]byte{}
	return id
}

// identify reads a share through. A row that is damaged counts by its place alone.
func identify(s format.Share) identity {
	trace, rest := sha256.New(), sha256.New()
	s.Check(context.Background(), func(part int, row []byte) { // which fails only if its context ends
		digest := rest
		if part == 0 {
			digest = trace
		}
		digest.Write(binary.BigEndian.AppendUint32(nil, uint32(len(row))))
		digest.Write(row)
	})
	id := identity{set: s.Set, holder: s.Holder}
	trace.Sum(id.trace[:0])
	if s.Parts > 1 {
		rest.Sum(id.rest[:0])
	}
	return id
}

// isSoundText reports whether c is a text share or trace with nothing wrong.
func isSoundText(c find.Item) bool { return isReadable(c) && c.Err == nil && !isBinary(c) }

// distinct drops exact repeats of a text share.
func (v view) distinct() view {
	seen := map[identity]bool{}
	return v.without(func(c find.Item) bool {
		if !isSoundText(c) {
			return false
		}
		id := identify(c.Share)
		repeat := seen[id]
		seen[id] = true
		return repeat
	})
}

// withoutCards drops each card that has just the share of the file beside it, as sss wrote them.
func (v view) withoutCards() view {
	type place struct {
		stem string
		identity
	}
	placeOf := func(c find.Item, suffixes ...string) (place, bool) {
		for _, suffix := range suffixes {
			if stem, ok := strings.CutSuffix(c.Source.Name, suffix); ok && isSoundText(c) {
				return place{stem, identify(c.Share)}, true
			}
		}
		return place{}, false
	}
	files := map[place]bool{}
	for _, c := range v {
		if p, ok := placeOf(c, ".txt", ".age"); ok {
			files[p] = true
		}
	}
	return v.without(func(c find.Item) bool {
		p, ok := placeOf(c, ".html", ".html.age")
		return ok && files[p]
	})
}
