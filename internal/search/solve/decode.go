package solve

import (
	"slices"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/core/verify"
	"github.com/sss/sss/internal/math/gf256"
)

// An attempt describes one candidate, by the claims that it is to be decoded from.
type attempt struct {
	payloadClaims []int
	routes        []verify.Route // in each stripe, the first of these that decodes is taken
	restClaims    []int          // whole shares

	// samePayload promises that every attempt given to one decoder has these payloadClaims and
	// routes. The decoder can then remember how it repaired each stripe.
	samePayload bool

	plan verify.Plan // takes the place of all the above if the set has a rule
}

// withRests returns an attempt at the same payload, with the rests of other claims.
func (a attempt) withRests(claims []int) attempt {
	a.restClaims = claims
	a.samePayload = true
	return a
}

// The lists of routes that an attempt can have.
var (
	tracesFirst = []verify.Route{verify.FromTraces, verify.FromShares}
	sharesFirst = []verify.Route{verify.FromShares, verify.FromTraces}
	onlyTraces  = []verify.Route{verify.FromTraces}
	onlyShares  = []verify.Route{verify.FromShares}
)

// A decoder is the [verify.Chooser] that carries out an attempt. In each stripe it drops the claims
// that the line code locates as false, and chooses among the others. With too many liars it can
// choose wrongly, and then the candidate fails the digests.
type decoder struct {
	attempt
	set format.Set

	suspects [verify.FromShares + 1][]int // by route, the claims that were last located as false
	repairs  map[int64]repair             // by stripe; used only if samePayload is set

	// A search tries a million candidates, so these buffers are kept and not allocated each time.
	picked     []int
	holderSeen [format.MaxHolders + 1]holderState // all zero between calls of onePerHolder
}

// A repair is the choice that was made for the payload of one stripe.
type repair struct {
	route  verify.Route
	claims []int
}

// maxRepairs is how many repairs a decoder remembers. It bounds the memory for a very long secret.
const maxRepairs = 1 << 12

// claimReader reads the claims in one stripe. [verify.Stripe] and [verify.Rests] implement it.
type claimReader interface {
	Has(c, parts int) bool
	Gather(claims []int, from, to int) (holders []byte, rows [][]byte)
}

// ChoosePayload repairs the stripe by the first route on which the claims decode.
func (d *decoder) ChoosePayload(s *verify.Stripe) {
	if known, ok := d.repairs[s.Index()]; ok {
		s.Repair(known.route, known.claims)
		return
	}
	for _, route := range d.routes {
		needed, parts := route.Takes(d.set.Scheme)
		d.picked = append(d.picked[:0], d.payloadClaims...)
		usable := d.onePerHolder(s, d.picked, parts)
		consistent, ok := d.decode(s, route, usable)
		if ok {
			s.Repair(route, consistent[:needed])
			d.remember(s.Index(), route, consistent[:needed])
			return
		}
	}
}

func (d *decoder) remember(stripe int64, route verify.Route, claims []int) {
	if !d.samePayload || len(d.repairs) == maxRepairs {
		return
	}
	if d.repairs == nil {
		d.repairs = map[int64]repair{}
	}
	d.repairs[stripe] = repair{route: route, claims: slices.Clone(claims)}
}

// ChooseRests chooses k−1 whole shares among those whose traces agree with the candidate.
func (d *decoder) ChooseRests(s verify.Rests) {
	d.picked = d.picked[:0]
	for _, c := range d.restClaims {
		if s.Has(c, 1) && s.TraceAgrees(c) {
			d.picked = append(d.picked, c)
		}
	}
	usable := d.onePerHolder(s, d.picked, d.set.Parts)
	s.Use(usable)

	// Locating a false share takes k+2 shares. It is needless if all agree with the first k−1,
	// and comparing is cheaper than decoding.
	if len(usable) < d.set.Threshold+2 {
		return
	}
	disagrees := func(c int) bool { return !s.RestAgrees(c) }
	if !slices.ContainsFunc(usable, disagrees) {
		return
	}
	if consistent, ok := d.decode(s, verify.FromShares, usable); ok {
		s.Use(consistent)
	}
}

// A holderState is what onePerHolder has seen of one holder's claims.
type holderState struct {
	first     int32 // the position of the holder's first claim
	seen      bool
	contested bool // a later claim differs from the first
}

// onePerHolder keeps one claim for each holder, among those whose first parts are readable. If a
// holder's claims differ in those parts it keeps none of them, so that the holder is an erasure to
// the code. It overwrites the slice that it is given.
func (d *decoder) onePerHolder(s claimReader, claims []int, parts int) []int {
	claims = slices.DeleteFunc(claims, func(c int) bool { return !s.Has(c, parts) })
	holders, rows := s.Gather(claims, 0, parts)
	rowsAt := func(i int) [][]byte { return rows[i*parts : (i+1)*parts] }

	for i, holder := range holders {
		state := &d.holderSeen[holder]
		if !state.seen {
			*state = holderState{seen: true, first: int32(i)}
		} else if !state.contested {
			state.contested = !slices.EqualFunc(rowsAt(i), rowsAt(int(state.first)), gf256.Equal)
		}
	}

	kept := claims[:0]
	for i, holder := range holders {
		state := &d.holderSeen[holder]
		if state.seen && !state.contested {
			kept = append(kept, claims[i])
		}
		*state = holderState{} // This also skips the holder's later claims.
	}
	return kept
}

// decode looks for a codeword within half the distance of the claims, which must be readable and of
// distinct holders. If there is one, it returns the claims that lie on it. They are at least as many
// as the route takes.
func (d *decoder) decode(s claimReader, route verify.Route, claims []int) (consistent []int, ok bool) {
	needed, _ := route.Takes(d.set.Scheme)
	if len(claims) < needed {
		return nil, false
	}
	if len(claims) == needed {
		return claims, true // Without redundancy, any word is a codeword.
	}

	// Liars usually lie in every stripe, so first leave out those of the last one. If they are within
	// the radius and the others agree, a full decoding would find the same codeword.
	radius := (len(claims) - needed) / 2
	if suspects := d.suspects[route]; len(suspects) > 0 && len(suspects) <= radius {
		others := without(claims, suspects)
		liars, ok := d.locate(s, route, others)
		if ok && len(liars) == 0 {
			return others, true
		}
	}

	liars, ok := d.locate(s, route, claims)
	if !ok {
		return nil, false
	}
	if len(liars) == 0 {
		return claims, true
	}
	d.suspects[route] = liars
	return without(claims, liars), true
}

// locate returns the claims that differ from the nearest codeword. It reports false if no codeword
// is within half the distance.
func (d *decoder) locate(s claimReader, route verify.Route, claims []int) (liars []int, ok bool) {
	_, parts := route.Takes(d.set.Scheme)
	holders, rows := s.Gather(claims, 0, parts)
	positions, ok := locateLiars(d.set.Scheme, route, holders, rows)
	if !ok {
		return nil, false
	}
	liars = make([]int, len(positions))
	for n, i := range positions {
		liars[n] = claims[i]
	}
	return liars, true
}

// locateLiars returns the positions of the holders who differ from the nearest codeword. It reports
// false if no codeword is within half the distance.
func locateLiars(s format.Scheme, route verify.Route, holders []byte, rows [][]byte) (positions []int, ok bool) {
	var err error
	if route == verify.FromShares {
		positions, err = s.Line().LocateShares(holders, rows)
	} else {
		positions, err = s.Line().LocateTraces(holders, rows)
	}
	return positions, err == nil
}

// without returns a copy of claims that lacks those in drop.
func without(claims, drop []int) []int {
	return slices.DeleteFunc(slices.Clone(claims), func(c int) bool { return slices.Contains(drop, c) })
}
