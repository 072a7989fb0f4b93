package intake

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/manifest"
	"github.com/sss/sss/internal/search/find"
)

// The same bytes are read in several ways, so that a false wrapper hides nothing. One share then
// turns up several times, and may look damaged in a view that does not suit it. Merging makes one
// view of two, and keeps to these rules, on which "never wrong" depends:
//
//   - A share or trace that can be read is dropped only if one that is kept has all of its bytes. The
//     exception is a binary share of the wrong length or with a bad header, beside one of the same
//     set and holder: that is how a share looks among the block headers of a compressed stream.
//   - Public armour, such as a manifest, is dropped only if an equal one is kept.
//   - A damaged share that may be a misreading loses its verdict, but its text stays. It counts
//     again if deep mending proves it to be a share.
//   - Of the second view's other text, whatever looks like a rest stays, without a note.

// merge uses up two views of the same bytes. The first stands, with its damage and its notes. The
// second adds whatever the first lacks, or reads with more mends.
func (r *reading) merge(first, second view) view {
	second = r.settle(second)
	if len(second) == 0 {
		return first
	}
	firstIsEmpty := !slices.ContainsFunc(first, func(c find.Item) bool { return !c.IsOther() })
	joined := r.join(first)
	known := newInventory(joined.Items)
	for _, c := range first {
		if isPublic(c) {
			known.add(c)
		}
	}
	sharesOf(joined.Made).clear()

	// Whole shares go first, so that their traces are known when those come.
	slices.SortStableFunc(second, func(a, b find.Item) int { return cmp.Compare(b.Share.Parts, a.Share.Parts) })
	var added view
	newlyRead := 0 // what the first view made nothing of, or took for damage
	for _, c := range second {
		switch {
		case isDamaged(c) && !firstIsEmpty:
			added = appendQuiet(added, c)
		case known.has(c):
			c.Clear()
		default:
			if isUnopened(c) || isReadable(c) && !known.hasTraceOf(c) {
				newlyRead++
			}
			known.add(c)
			added = append(added, c)
		}
	}
	return append(supersede(first, added, newlyRead), added...)
}

// supersede takes out of the first view what the added items read better. For each share that only
// they could read, one of its damaged shares is taken to be a misreading.
func supersede(first, added view, misreadings int) (kept view) {
	better := newInventory(added)
	for _, c := range first {
		switch {
		case isReadable(c) && better.hasBytesOf(c):
			c.Clear()
		case isDamaged(c) && misreadings > 0:
			misreadings--
			kept = appendQuiet(kept, c)
		default:
			kept = append(kept, c)
		}
	}
	return kept
}

// appendQuiet appends the text of c, without its verdict or its note.
func appendQuiet(v view, c find.Item) view {
	if quiet, ok := c.Quiet(); ok {
		return append(v, quiet)
	}
	return v
}

// join returns v as a recovery from v alone would see it. Only the shares in Made are new.
func (r *reading) join(v view) find.Joined { return find.JoinWithin(v, r.allowance) }

// settle uses up a view that nobody is meant to read. It returns that view with its loose rests
// joined to their traces, and without its notes.
func (r *reading) settle(v view) view {
	if len(v) == 0 {
		return nil
	}
	settled := view(r.join(v).Items)
	kept := map[format.Share]bool{}
	for _, c := range settled {
		kept[c.Share] = true
	}
	for _, c := range v {
		switch {
		case isPublic(c):
			settled = append(settled, c)
		case c.IsReread(), c.MayBeRest():
			settled = appendQuiet(settled, c)
		case c.IsOther():
			c.Clear()
		case !kept[c.Share]:
			c.Share.Clear() // a trace, whose place its whole share has taken
		}
	}
	return settled
}

// needsNoUnwrapping reports whether the raw view is faultless and has as much as the unwrapped
// one. A card is written to be read so, without a note on its instructions.
func (r *reading) needsNoUnwrapping(raw, unwrapped view) bool {
	if !slices.ContainsFunc(raw, isReadable) {
		return false
	}
	a, b := r.join(raw), r.join(unwrapped)
	defer sharesOf(slices.Concat(a.Made, b.Made)).clear()
	hasFault := func(c find.Item) bool { return c.Err != nil || isTrace(c) || len(c.Mends) > 0 }
	return len(a.Other) == 0 && len(a.Items) == len(b.Items) &&
		!slices.ContainsFunc(a.Items, hasFault) && !slices.ContainsFunc(b.Items, hasFault)
}

func sharesOf(shares []format.Share) (v view) {
	for _, s := range shares {
		v = append(v, find.Item{Share: s})
	}
	return v
}

// An inventory knows what some items hold.
type inventory struct {
	fewestMends map[identity]int  // of each share, and of its trace
	binaries    map[identity]bool // by their set and holder alone
	manifests   map[manifestCopy]bool
	public      map[publicCopy]bool
	unopened    map[string]bool // by the reason, which names the request or the version
}

// A publicCopy tells other public armour apart, such as answers.
type publicCopy struct{ kind, payload string }

// A manifestCopy tells manifests apart, and copies of one with different labels.
type manifestCopy struct {
	code   [manifest.CodeSize]byte
	labels string
}

func copyOf(c find.Item) manifestCopy {
	key := manifestCopy{code: c.Manifest.Code}
	if c.Labels != nil {
		key.labels = fmt.Sprintf("%q", *c.Labels)
	}
	return key
}

func newInventory(items view) *inventory {
	inv := &inventory{
		fewestMends: map[identity]int{},
		binaries:    map[identity]bool{},
		manifests:   map[manifestCopy]bool{},
		public:      map[publicCopy]bool{},
		unopened:    map[string]bool{},
	}
	for _, c := range items {
		inv.add(c)
	}
	return inv
}

func (inv *inventory) add(c find.Item) {
	if c.Manifest != nil {
		inv.manifests[copyOf(c)] = true
	}
	if isBinary(c) {
		inv.binaries[identity{set: c.Share.Set, holder: c.Share.Holder}] = true
	}
	switch {
	case isReadable(c):
		id := identify(c.Share)
		for _, key := range []identity{id, id.ofTrace()} {
			if fewest, ok := inv.fewestMends[key]; !ok || len(c.Mends) < fewest {
				inv.fewestMends[key] = len(c.Mends)
			}
		}
	case c.IsPublic() && c.Manifest == nil:
		inv.public[publicCopy{c.Armour, string(c.Payload)}] = true
	case isUnopened(c):
		inv.unopened[c.Err.Error()] = true
	}
}

// has reports whether c would add nothing.
func (inv *inventory) has(c find.Item) bool {
	switch {
	case c.Manifest != nil && !inv.manifests[copyOf(c)]:
		return false
	case isBinary(c) && len(c.Share.Flaws(nil)) > 0 && inv.binaries[identity{set: c.Share.Set, holder: c.Share.Holder}]:
		return true
	case isReadable(c):
		fewest, ok := inv.fewestMends[identify(c.Share)]
		return ok && (fewest <= len(c.Mends) || isTrace(c))
	case c.IsPublic() && c.Manifest == nil:
		return inv.public[publicCopy{c.Armour, string(c.Payload)}]
	case isUnopened(c):
		return inv.unopened[c.Err.Error()]
	}
	return c.Manifest != nil
}

// hasBytesOf reports whether some item has all of the readable share of c, and its manifest.
func (inv *inventory) hasBytesOf(c find.Item) bool {
	if len(inv.fewestMends) == 0 || c.Manifest != nil && !inv.manifests[copyOf(c)] {
		return false
	}
	_, ok := inv.fewestMends[identify(c.Share)]
	return ok
}

func (inv *inventory) hasTraceOf(c find.Item) bool {
	_, ok := inv.fewestMends[identify(c.Share).ofTrace()]
	return ok
}
