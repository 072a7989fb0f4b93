package tracerepair

import (
	"context"
	"fmt"
	"slices"
	"sort"
)

// A Method names a decoder.
type Method string

// The decoders. Each corrects errors and erasures together.
const (
	// Best takes, for each word, the strongest deterministic decoder that is practical.
	Best Method = "best"
	// Degree, Lifted and BCH decode a Reed–Solomon code that contains the
	// repair-trace code, up to the bound of the same name, in time O(n²).
	// Degree needs k ≤ |B|.
	Degree Method = "degree"
	Lifted Method = "lifted"
	BCH    Method = "bch"
	// GuruswamiSudan is the paper's modified list decoder, with the multiplicity
	// of [Row.GS]. It needs k ≤ |B|.
	GuruswamiSudan Method = "gs"
	// Exact searches information sets up to half the true minimum distance.
	// It is for small codes.
	Exact Method = "exact"
	// ISD is information-set decoding, up to half of [Row.Symbol]. It is a Las Vegas
	// algorithm: within that radius its symbol is never wrong, but its time is random,
	// and it can give up. See [Code.ISDDecoder].
	ISD Method = "isd"
)

// Methods lists the decoders.
func Methods() []Method { return []Method{Best, Degree, Lifted, BCH, GuruswamiSudan, Exact, ISD} }

// An algorithm is one way to find the codewords near a word.
type algorithm interface {
	method() Method
	// radius returns the errors it corrects beside that many erasures, or a
	// negative number. It does not grow with the erasures.
	radius(erasures int) int
	// candidates returns words that include every codeword within the radius. The
	// one exception is isdDecoder, which returns the first that it finds.
	candidates(ctx context.Context, r received) ([][]Elem, error)
}

// received is a word over B, zero where erased.
type received struct {
	word            []Elem
	traces          []Elem // as they were sent, perhaps outside B
	present, erased []int  // positions, in increasing order
}

// A Decoder repairs the failed node of a [Code] though some helpers lie or stay
// silent. It is safe for concurrent use.
type Decoder struct {
	c          *Code
	algorithms []algorithm // cheapest first
	proven     Distance    // a lower bound on the distance, if there are several
}

// A Result is a successful repair.
type Result struct {
	// Symbol is the failed node's symbol.
	Symbol Elem
	// Codewords holds codewords within the radius, nearest first. They all repair to
	// Symbol. There is one, except that [GuruswamiSudan] can find several where the
	// printed character-sum bound fails.
	Codewords [][]Elem
	// Liars lists, in increasing order, the positions whose trace differs from
	// all the Codewords. Within the radius, no honest helper is among them, and
	// with one codeword every liar is. It is empty unless LiarsProved.
	Liars []int
	// LiarsProved reports that no other codeword is within the radius, so that the
	// one sent is among the Codewords. Only [ISD] can leave it false. The Symbol is
	// certain even then, but the codeword may be one that the liars chose.
	LiarsProved bool
}

// Decoder returns the decoder of that name. One that would be too slow for this
// code is refused with [ErrInfeasible].
func (c *Code) Decoder(ctx context.Context, m Method) (*Decoder, error) {
	if !slices.Contains(Methods(), m) {
		return nil, fmt.Errorf("there is no decoder %q; the decoders are %v", m, Methods())
	}
	if err := c.checkSize(); err != nil {
		return nil, err
	}
	var a algorithm
	switch m {
	case Degree:
		run, ok := c.f.degreeRun(c.fullK())
		if !ok {
			return nil, c.degreeError(m)
		}
		a = runDecoder{c, m, run}
	case Lifted:
		a = runDecoder{c, m, c.f.liftedRun(c.fullK())}
	case BCH:
		run, err := c.f.bchRun(ctx, c.fullK())
		if err != nil {
			return nil, err
		}
		a = runDecoder{c, m, run}
	case GuruswamiSudan:
		row, err := c.formulas(ctx)
		if err != nil {
			return nil, err
		}
		c.listRadii(&row)
		return c.ListDecoder(ctx, max(row.GS.Mu, 1))
	case Exact:
		var err error
		if a, err = c.exactDecoder(ctx); err != nil {
			return nil, err
		}
	case ISD:
		return c.ISDDecoder(ctx, ISDOptions{})
	case Best:
		row, err := c.Bounds(ctx)
		if err != nil {
			return nil, err
		}
		return c.best(ctx, row)
	}
	return &Decoder{c: c, algorithms: []algorithm{a}}, nil
}

// degreeError explains why a decoder that needs Δ < n does not apply.
func (c *Code) degreeError(m Method) error {
	most := c.f.b - (c.fullK() - c.k)
	if most < 1 {
		return fmt.Errorf("the %s decoder needs at least %d helpers in %v, and there are %d; use the %s decoder",
			m, c.f.q-c.f.b, c.f, c.Len(), Best)
	}
	return fmt.Errorf("k is %d; the %s decoder needs k from 1 to %d here; use the %s decoder", c.k, m, most, Best)
}

// best combines BCH with the practical decoders that go further.
func (c *Code) best(ctx context.Context, row Row) (*Decoder, error) {
	run, err := c.f.bchRun(ctx, c.fullK())
	if err != nil {
		return nil, err
	}
	d := &Decoder{c, []algorithm{runDecoder{c, BCH, run}}, row.Proven()}
	if search := (searchDecoder{c, row.Exact}); row.Exact > row.BCH && search.work(row.Dimension) <= practicalSearch {
		d.algorithms = append(d.algorithms, search)
	}
	if row.GS.Mu > 0 && row.GS.Errors > d.Radius(0) {
		d.algorithms = append(d.algorithms, c.newListDecoder(row, row.GS.Mu))
	}
	return d, nil
}

// strongest returns the cheapest algorithm of the largest radius.
func (d *Decoder) strongest(erasures int) algorithm {
	return slices.MaxFunc(d.algorithms, func(a, b algorithm) int { return a.radius(erasures) - b.radius(erasures) })
}

// Method returns the decoder's name; for [Best], that of the decoder it needs
// at its full radius with no erasures.
func (d *Decoder) Method() Method {
	if d.algorithms[len(d.algorithms)-1].method() == ISD {
		return ISD
	}
	return d.strongest(0).method()
}

// Mu returns the multiplicity if the Method is [GuruswamiSudan], and 0 if not.
func (d *Decoder) Mu() int {
	if d.Method() != GuruswamiSudan {
		return 0
	}
	return d.strongest(0).(listDecoder).mu
}

// Radius returns the number of errors that the decoder is sure to correct
// beside that many erasures, or −1 if the erasures alone are too many. [ISD] is
// sure only never to be wrong there.
func (d *Decoder) Radius(erasures int) int {
	if erasures < 0 || erasures >= d.c.Len() {
		return -1
	}
	return max(d.strongest(erasures).radius(erasures), -1)
}

// Download returns the fewest traces from which the decoder withstands that many
// liars, whichever helpers are asked. It reports false if all are too few.
func (d *Decoder) Download(liars int) (traces int, ok bool) {
	if liars < 0 || liars > d.Radius(0) {
		return 0, false
	}
	n := d.c.Len()
	return sort.Search(n, func(asked int) bool { return d.Radius(n-asked) >= liars }), true
}

// Decode repairs the failed node from one trace for each helper. The traces at
// the erased positions are ignored; any other that is outside B is a lie.
//
// With at most Radius(len(erased)) lies the result is right. With more, it is an
// error that wraps [ErrTooManyErrors], or else true codewords within that radius
// of the traces, which need not be the one that was sent. [ISD] can also return
// [ErrGaveUp], with any number of lies.
func (d *Decoder) Decode(ctx context.Context, traces []Elem, erased []int) (*Result, error) {
	r, err := d.c.receive(traces, erased)
	if err != nil {
		return nil, err
	}
	radius := d.Radius(len(erased))
	if radius < 0 {
		least, _ := d.Download(0)
		return nil, fmt.Errorf("%w: %d traces are present, and the %s decoder needs %d",
			ErrTooManyErrors, len(r.present), d.Method(), least)
	}
	// A codeword this close leaves no room for another within the radius.
	alone := min(radius, int(d.proven)-1-len(erased)-radius)
	strongest, enough := d.strongest(len(erased)), alone
	if strongest.method() == ISD {
		enough = radius // any codeword there has the right symbol
	}
	var res *Result
	if cheap := d.algorithms[0]; cheap != strongest && cheap.radius(len(erased)) >= 0 {
		res, err = d.c.decode(ctx, cheap, r, enough)
	}
	if res == nil && err == nil {
		res, err = d.c.decode(ctx, strongest, r, radius)
	}
	switch {
	case err != nil:
		return nil, err
	case res == nil:
		return nil, fmt.Errorf("%w: more than %d of the %d traces are wrong", ErrTooManyErrors, radius, len(r.present))
	}
	if res.LiarsProved = strongest.method() != ISD || len(res.Liars) <= alone; !res.LiarsProved {
		res.Liars = nil
	}
	return res, nil
}

func (c *Code) receive(traces []Elem, erased []int) (received, error) {
	n := c.Len()
	if len(traces) != n {
		return received{}, fmt.Errorf("there are %d traces; there must be %d, one for each helper, erased or not", len(traces), n)
	}
	absent := make([]bool, n)
	for _, i := range erased {
		if i < 0 || i >= n {
			return received{}, fmt.Errorf("the erased position %d must be from 0 to %d", i, n-1)
		}
		if absent[i] {
			return received{}, fmt.Errorf("the erased position %d is listed twice", i)
		}
		absent[i] = true
	}
	r := received{word: make([]Elem, n), traces: traces}
	for i, a := range traces {
		if absent[i] {
			r.erased = append(r.erased, i)
			continue
		}
		r.present = append(r.present, i)
		if c.f.InBase(a) {
			r.word[i] = a
		}
	}
	return r, nil
}

// decode keeps those of a's candidates that are codewords within the radius, so
// that no algorithm has to be trusted. The result is nil if there are none, or
// if they disagree on the symbol.
func (c *Code) decode(ctx context.Context, a algorithm, r received, radius int) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	list, err := a.candidates(ctx, r)
	if err != nil {
		return nil, err
	}
	list = slices.DeleteFunc(list, func(w []Elem) bool { return r.differences(w) > radius || !c.contains(w) })
	if len(list) == 0 {
		return nil, nil
	}
	slices.SortStableFunc(list, func(v, w []Elem) int { return r.differences(v) - r.differences(w) })
	res := &Result{Symbol: c.repair(list[0]), Codewords: list}
	if slices.ContainsFunc(list[1:], func(w []Elem) bool { return c.repair(w) != res.Symbol }) {
		return nil, nil
	}
	for _, i := range r.present {
		if !slices.ContainsFunc(list, func(w []Elem) bool { return w[i] == r.traces[i] }) {
			res.Liars = append(res.Liars, i)
		}
	}
	return res, nil
}

// differences counts the present positions at which w differs from the traces.
func (r received) differences(w []Elem) (count int) {
	for _, i := range r.present {
		if r.traces[i] != w[i] {
			count++
		}
	}
	return count
}
