package tracerepair

import "context"

// A runDecoder decodes the generalised Reed–Solomon code of a run of zeros.
type runDecoder struct {
	c    *Code
	name Method
	run  zeroRun
}

func (d runDecoder) method() Method { return d.name }

func (d runDecoder) radius(erasures int) int { return (d.run.distance() - Distance(erasures)).Errors() }

// On the run the codeword's Fourier coefficients vanish, which leaves those of
// the error e: Σ e(x)·x^−start·(x^−step)ᵗ, power sums in the locators x^−step.
func (d runDecoder) candidates(ctx context.Context, r received) ([][]Elem, error) {
	c, gf := d.c, d.c.f.gf
	locator := func(i int) Elem { return gf.Pow(c.offsets[i], -d.run.step) }

	spectrum, syndromes := c.fourier(r.word), make([]Elem, d.run.length)
	for t, e := 0, d.run.start; t < len(syndromes); t, e = t+1, e%len(spectrum)+d.run.step {
		syndromes[t] = spectrum[e%len(spectrum)]
	}
	known := make([]Elem, len(r.erased))
	for j, i := range r.erased {
		known[j] = locator(i)
	}
	values, err := gf.Errata(ctx, syndromes, known)
	if values == nil {
		return nil, err
	}
	word := make([]Elem, c.Len())
	for i, x := range c.offsets {
		word[i] = gf.Sub(r.word[i], gf.Mul(values[gf.Log(locator(i))], gf.Pow(x, d.run.start)))
	}
	return [][]Elem{word}, nil
}
