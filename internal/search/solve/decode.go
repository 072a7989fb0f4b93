package solve

import (
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/gf256"
)

// An attempt is a recipe for a candidate.
type attempt struct {
	claims []int          // those that may give the payload
	routes []verify.Route // for each stripe, the first that decodes is taken
	rests  []int          // the whole shares that may give the rests

	// settled promises that all attempts of one decoder have these claims and routes, as when
	// only the rests are sought. Each stripe then needs decoding just once.
	settled bool
}

// A repair is what the payload of one stripe was found to come from.
type repair struct {
	route  verify.Route
	claims []int
}

// maxRepairs is how many a decoder remembers, which bounds its memory for a huge secret.
const maxRepairs = 1 << 12

var (
	tracesFirst            = []verify.Route{verify.FromTraces, verify.FromShares}
	sharesFirst            = []verify.Route{verify.FromShares, verify.FromTraces}
	onlyTraces, onlyShares = tracesFirst[:1], sharesFirst[:1]
)

// A decoder is the [verify.Chooser] that follows an attempt. It believes whatever
// decodes. Only the digests can say whether that was true.
type decoder struct {
	attempt
	set      format.Set
	suspects [verify.FromShares + 1][]int // false in the last stripe that was decoded in full
	repairs  map[int64]repair             // by stripe, if the attempt is settled

	// Scratch space, since a search comes through here a million times.
	picked   []int
	firstFor [format.MaxHolders + 1]int32
}

// rows is the claims' bytes in one stripe.
type rows interface {
	Has(c, parts int) bool
	Gather(claims []int, from, to int) (holders []byte, rows [][]byte)
}

func (d *decoder) ChoosePayload(s *verify.Stripe) {
	if known, ok := d.repairs[s.Index()]; ok {
		s.Repair(known.route, known.claims)
		return
	}
	for _, route := range d.routes {
		needed, parts := route.Takes(d.set.Scheme)
		d.picked = append(d.picked[:0], d.claims...)
		if trusted, ok := d.decode(s, route, d.onePerHolder(s, d.picked, parts)); ok {
			s.Repair(route, trusted[:needed])
			d.remember(s.Index(), route, trusted[:needed])
			return
		}
	}
}

func (d *decoder) remember(stripe int64, route verify.Route, claims []int) {
	if !d.settled || len(d.repairs) == maxRepairs {
		return
	}
	if d.repairs == nil {
		d.repairs = map[int64]repair{}
	}
	d.repairs[stripe] = repair{route, slices.Clone(claims)}
}

// ChooseRests takes k−1 whole shares, which with the payload fix f, from those whose
// traces are good.
func (d *decoder) ChooseRests(s verify.Rests) {
	d.picked = slices.DeleteFunc(append(d.picked[:0], d.rests...), func(c int) bool { return !s.Has(c, 1) || !s.TraceAgrees(c) })
	basis := d.onePerHolder(s, d.picked, d.set.Parts)
	// Comparing is cheaper than decoding, which would find nothing if all agree.
	if s.Use(basis); len(basis) >= d.set.Threshold+2 && slices.ContainsFunc(basis, func(c int) bool { return !s.RestAgrees(c) }) {
		basis, _ = d.decode(s, verify.FromShares, basis)
		s.Use(basis)
	}
}

// onePerHolder keeps, in place, one claim for each holder whose readable claims agree on
// their first parts. The holders whose claims differ are left out.
func (d *decoder) onePerHolder(s rows, claims []int, parts int) []int {
	const contested = -1
	claims = slices.DeleteFunc(claims, func(c int) bool { return !s.Has(c, parts) })
	holders, rows := s.Gather(claims, 0, parts)
	for i, holder := range holders {
		switch first := &d.firstFor[holder]; {
		case *first == 0:
			*first = int32(i + 1)
		case *first != contested && !slices.EqualFunc(rows[i*parts:][:parts], rows[int(*first-1)*parts:][:parts], gf256.Equal):
			*first = contested
		}
	}
	kept := claims[:0]
	for i, holder := range holders {
		if d.firstFor[holder] > 0 {
			kept = append(kept, claims[i])
		}
		d.firstFor[holder] = 0
	}
	return kept
}

// decode returns those of the picked claims that lie on the one codeword within half
// the distance of them all, if there is one.
func (d *decoder) decode(s rows, route verify.Route, picked []int) ([]int, bool) {
	needed, parts := route.Takes(d.set.Scheme)
	if len(picked) <= needed {
		return picked, len(picked) == needed
	}
	line := d.set.Line()
	locate := line.LocateTraces
	if route == verify.FromShares {
		locate = line.LocateShares
	}
	without := func(drop []int) []int {
		return slices.DeleteFunc(slices.Clone(picked), func(c int) bool { return slices.Contains(drop, c) })
	}
	// Known liars are erased, and cost nothing more. While they are within the
	// radius and the others agree, that is the very codeword a full decoding finds.
	if suspects := d.suspects[route]; len(suspects) > 0 && 2*len(suspects) <= len(picked)-needed {
		others := without(suspects)
		if wrong, err := locate(s.Gather(others, 0, parts)); err == nil && len(wrong) == 0 {
			return others, true
		}
	}
	wrong, err := locate(s.Gather(picked, 0, parts))
	if err != nil || len(wrong) == 0 {
		return picked, err == nil
	}
	for n, i := range wrong {
		wrong[n] = picked[i]
	}
	d.suspects[route] = wrong
	return without(wrong), true
}
