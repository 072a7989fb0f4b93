package intake

import (
	"crypto/sha256"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/sss/sss/internal/find"
	"github.com/sss/sss/shamir"
)

// A view is what one way of reading some bytes has found: as they stand, say, or as HTML.
type view []shamir.Contribution

func isOther(c shamir.Contribution) bool {
	return c.Share.IsZero() && errors.Is(c.Err, shamir.ErrNotShare)
}

// isPublic reports whether c is a manifest or an answer to a roll call.
func isPublic(c shamir.Contribution) bool {
	return c.Err == find.ErrManifest || c.Err == find.ErrAnswer
}

func isReadable(c shamir.Contribution) bool { return !c.Share.IsZero() }

// isDamaged reports whether c was meant as a share, and may merely have been misread.
func isDamaged(c shamir.Contribution) bool {
	return !isReadable(c) && !isOther(c) && !isNotForUs(c.Err) && !errors.Is(c.Err, shamir.ErrNewer)
}

func isTrace(c shamir.Contribution) bool { return isReadable(c) && c.Share.Kind() == shamir.KindTrace }

func (v view) clear() {
	for _, c := range v {
		c.Clear()
	}
}

// without clears the contributions that match, and returns the others.
func (v view) without(drop func(shamir.Contribution) bool) view {
	return slices.DeleteFunc(v, func(c shamir.Contribution) bool {
		dropped := drop(c)
		if dropped {
			c.Clear()
		}
		return dropped
	})
}

// collect returns v as a recovery from v alone would see it. The shares that are made by
// joining are new; all others are v's own.
func (v view) collect() (joined view, notes int) {
	var c shamir.Collector
	if c.Add(v...) != nil {
		return slices.Clone(v), len(v)
	}
	joined, skipped := c.Contributions()
	return joined, len(skipped)
}

// joined uses v up, and returns it with its loose rests joined and no other text.
func (v view) joined() view {
	joined, _ := v.collect()
	v.clearAllBut(joined)
	return append(joined, slices.DeleteFunc(v, func(c shamir.Contribution) bool { return !isPublic(c) })...)
}

// clearAllBut clears what v holds and the other view does not.
func (v view) clearAllBut(other view) {
	kept := map[shamir.Share]bool{}
	for _, c := range other {
		kept[c.Share] = true
	}
	for _, c := range v {
		if isOther(c) || isReadable(c) && !kept[c.Share] {
			c.Clear()
		}
	}
}

// worth ranks views of the same thing: the more they make of it, the better.
func (v view) worth() (n int) {
	for _, c := range v {
		switch {
		case isOther(c):
		case isDamaged(c):
			n++
		case !isReadable(c), isTrace(c): // or a reply that only lacks its key
			n += 2
		default:
			n += 4
		}
	}
	return n
}

// needsNoUnwrapping reports whether v is faultless and has as much as the unwrapped
// view. A card is written to be read so, without a note on its instructions.
func (v view) needsNoUnwrapping(unwrapped view) bool {
	if !slices.ContainsFunc(v, isReadable) {
		return false
	}
	joined, notes := v.collect()
	defer joined.clearAllBut(v)
	other, _ := unwrapped.collect()
	defer other.clearAllBut(unwrapped)
	return notes == 0 && len(joined) == len(other) &&
		!slices.ContainsFunc(slices.Concat(joined, other), func(c shamir.Contribution) bool { return c.Err != nil || isTrace(c) || len(c.Mends) > 0 })
}

// An identity tells readable shares apart. The digests are zero for what is absent or
// cannot be read through.
type identity struct {
	set         shamir.Set
	holder      int
	trace, rest [sha256.Size]byte
}

func (id identity) ofTrace() identity {
	return identity{set: id.set, holder: id.holder, trace: id.trace}
}
func (id identity) ofHolder() identity { return identity{set: id.set, holder: id.holder} }

func identify(s shamir.Share) identity {
	id := identity{set: s.Set(), holder: s.Holder()}
	parts, buf := id.set.Parts, make([]byte, min(s.Part(0).Size(), 1<<20))
	defer clear(buf)
	if s.Kind() == shamir.KindTrace {
		parts = 1
	}
	h := sha256.New()
	for j := range parts {
		if _, err := io.CopyBuffer(h, s.Part(j), buf); err != nil {
			return id.ofHolder()
		} else if j == 0 {
			h.Sum(id.trace[:0])
		} else {
			h.Sum(id.rest[:0])
		}
	}
	return id
}

// distinct drops exact repeats of a share.
func (v view) distinct() view {
	seen := map[identity]bool{}
	return v.without(func(c shamir.Contribution) (repeat bool) {
		if isReadable(c) && c.Err == nil && !c.Share.IsBinary() {
			id := identify(c.Share)
			repeat, seen[id] = seen[id], true
		}
		return repeat
	})
}

// merge uses up two views of the same bytes. The first stands, with its damage and its
// other text. The second adds each share that the first lacks or reads worse, so that
// none is hidden. Its damage counts only if the first has found nothing at all.
func merge(first, second view) view {
	if second = second.joined(); len(second) == 0 {
		return first
	}
	nothing := !slices.ContainsFunc(first, func(c shamir.Contribution) bool { return !isOther(c) })

	// Each share is known by all that it makes needless, with the fewest mends it took.
	known := map[identity]int{}
	learn := func(id identity, mends int) {
		for _, key := range []identity{id, id.ofTrace(), id.ofHolder()} {
			if fewest, ok := known[key]; !ok || mends < fewest {
				known[key] = mends
			}
		}
	}
	reasons := map[string]bool{}
	joined, _ := first.collect()
	for _, c := range joined {
		if isReadable(c) {
			learn(identify(c.Share), len(c.Mends))
		} else {
			reasons[c.Err.Error()] = true
		}
	}
	joined.clearAllBut(first)

	// Whole shares go first, to make their traces needless.
	slices.SortStableFunc(second, func(a, b shamir.Contribution) int { return view{b}.worth() - view{a}.worth() })
	better, added := map[identity]bool{}, 0
	second = second.without(func(c shamir.Contribution) bool {
		if isPublic(c) {
			return slices.ContainsFunc(first, func(f shamir.Contribution) bool { return f.Err == c.Err })
		} else if isDamaged(c) {
			return !nothing
		} else if !isReadable(c) { // intact, but newer or sealed to another key
			repeat := reasons[c.Err.Error()]
			if reasons[c.Err.Error()] = true; !repeat {
				added++
			}
			return repeat
		}
		id := identify(c.Share)
		if mends, ok := known[id]; ok && (mends <= len(c.Mends) || isTrace(c)) {
			return true
		} else if _, ok := known[id.ofTrace()]; !ok {
			added++
		}
		learn(id, len(c.Mends))
		better[id], better[id.ofTrace()], better[id.ofHolder()] = true, true, true
		return false
	})
	if len(second) > 0 {
		first = first.without(func(c shamir.Contribution) bool {
			if !isDamaged(c) {
				return isReadable(c) && better[identify(c.Share)]
			}
			// Damage that may be what only the other view could read is a misreading.
			added--
			return added >= 0
		})
	}
	return append(first, second...)
}

// withoutCards drops each card that has just the share of the file beside it, as sss wrote them.
func (v view) withoutCards() view {
	type place struct {
		stem string
		identity
	}
	placeOf := func(c shamir.Contribution, suffixes ...string) (p place, ok bool) {
		name := c.Source[:max(0, strings.LastIndexByte(c.Source, ':'))]
		for _, suffix := range suffixes {
			if p.stem, ok = strings.CutSuffix(name, suffix); ok && isReadable(c) && c.Err == nil && !c.Share.IsBinary() {
				return place{p.stem, identify(c.Share)}, true
			}
		}
		return p, false
	}
	files := map[place]bool{}
	for _, c := range v {
		if p, ok := placeOf(c, ".txt", ".age"); ok {
			files[p] = true
		}
	}
	return v.without(func(c shamir.Contribution) bool {
		p, ok := placeOf(c, ".html", ".html.age")
		return ok && files[p]
	})
}
