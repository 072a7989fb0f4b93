package isd

import "math"

// A Schedule is the cheapest way to search for one number of errors, by a model of the
// search that takes the code and the errors for random. It is an estimate, not a bound.
type Schedule struct {
	// Rounds is the expected number of rounds, and Work their cost in field operations.
	Rounds, Work float64

	sampled int // positions in a round
	window  int // entries in a window
	zeros   int // that a combination needs outside the pivots, to be solved for
}

// NewSchedule is for a code of that dimension over a field of that size, and a word with so
// many errors among its present positions.
func NewSchedule(size, dimension, present, errors int) Schedule {
	rows, rowLen := dimension+1, 128/entryBits(size)
	sampled := min(present, rows+rowLen)
	width, k, q := sampled-rows, float64(rows), float64(size)
	best := Schedule{math.Inf(1), math.Inf(1), sampled, 1, 0}
	if width < 1 {
		best.Rounds, best.Work = 1, k*k*k
	}
	for window := 1; window <= min((width+windows-1)/windows, rowLen/2/windows); window++ {
		// A step's cost, and how many combinations are zero on a window by chance.
		step := k*(2*windows+exchanges) + 2*q*exchanges
		chance := windows * (k + k*(k-1)/2*(q-1)) / math.Pow(q, float64(window))
		lucky := 0.0 // the part of those that have enough zeros
		for zeros := width; zeros >= window; zeros-- {
			lucky += choose(width-window, zeros-window) * math.Pow(1/q, float64(zeros-window)) * math.Pow(1-1/q, float64(width-zeros))
			p := Schedule{sampled: sampled, window: window, zeros: zeros}
			p.Rounds = 1 / p.success(rows, present, errors, steps*(1-1/q)*(1-1/q)/2)
			p.Work = p.Rounds * (3*k*k*k/8 + steps*(step+chance*(64+lucky*k*(k*k+float64(present)))))
			if p.Work < 0.99*best.Work { // so that no rounding error decides
				best = p
			}
		}
	}
	return best
}

// success returns the chance that a round finds the error pattern. Its steps resemble each
// other, the more so as exchanges fail on zeros, and count as fewer independent chances.
func (p Schedule) success(rows, present, errors int, chances float64) float64 {
	width := p.sampled - rows
	total := hypergeometric(0, present, errors, p.sampled)
	for drawn := 1; drawn <= min(errors, width-p.zeros+2); drawn++ {
		step := 0.0
		for inside := max(1, drawn-width+p.zeros); inside <= min(2, drawn); inside++ {
			dirty := 1 - hypergeometric(0, width, drawn-inside, p.window)
			step += hypergeometric(inside, p.sampled, drawn, rows) * (1 - math.Pow(dirty, windows))
		}
		total -= hypergeometric(drawn, present, errors, p.sampled) * math.Expm1(chances*math.Log1p(-min(step, 1)))
	}
	return total
}

// hypergeometric returns the chance of so many hits in draws from n, of which some are marked.
func hypergeometric(hits, n, marked, draws int) float64 {
	return math.Exp(logChoose(marked, hits) + logChoose(n-marked, draws-hits) - logChoose(n, draws))
}

func choose(n, k int) float64 { return math.Exp(logChoose(n, k)) }

func logChoose(n, k int) float64 {
	if k < 0 || k > n {
		return math.Inf(-1)
	}
	logFactorial := func(n int) float64 {
		v, _ := math.Lgamma(float64(n + 1))
		return v
	}
	return logFactorial(n) - logFactorial(k) - logFactorial(n-k)
}
