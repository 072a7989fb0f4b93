package isd

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sss/sss/internal/math/gfq"
)

// One field for each width of an entry, in even and odd characteristic.
var fields = [][2]int{{2, 1}, {3, 1}, {2, 2}, {2, 3}, {3, 2}, {2, 4}, {5, 2}, {2, 5}, {251, 1}, {2, 8}}

func TestRowsComputeAsTheFieldDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, pm := range fields {
		gf := gfq.New(pm[0], pm[1])
		f := newField(gf, pm[0], pm[1])
		pack := func(v []gfq.Elem) (r row) {
			for column, a := range v {
				f.set(&r, column, f.index[a])
			}
			return r
		}
		for range 50 {
			v, w, differences := make([]gfq.Elem, f.rowLen), make([]gfq.Elem, f.rowLen), 0
			for i := range v {
				if v[i], w[i] = gfq.Elem(rng.IntN(f.size)), gfq.Elem(rng.IntN(f.size)); v[i] != w[i] {
					differences++
				}
			}
			if got := f.differences(pack(v), pack(w)); got != differences {
				t.Fatalf("GF(%d): %d differences, want %d", f.size, got, differences)
			}
			var multiples [256]row
			rows, column := []row{pack(v)}, rng.IntN(f.rowLen)
			f.fillMultiples(&multiples, pack(w))
			f.addMultiples(rows, &multiples, rows, column)
			if gf.AddMul(v, w, v[column]); rows[0] != pack(v) {
				t.Fatalf("GF(%d): the sum is %x, want %x", f.size, rows[0], pack(v))
			}
		}
		if p := f.project(2); p.count != f.size+2 { // zero, and the points of a projective line
			t.Errorf("GF(%d): %d classes", f.size, p.count)
		}
	}
}

// The budget rests on the schedule, so the schedule must not be far from the truth.
func TestTheSchedulePredictsTheRounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, tt := range []struct{ p, m, k, n, errors int }{{2, 1, 40, 500, 110}, {3, 1, 20, 200, 60}, {2, 4, 16, 500, 220}, {2, 8, 12, 300, 150}} {
		gf, generator, present := gfq.New(tt.p, tt.m), make([][]gfq.Elem, tt.k), rng.Perm(tt.n)
		for i := range generator {
			for range tt.n {
				generator[i] = append(generator[i], gfq.Elem(rng.IntN(gf.Size())))
			}
		}
		word := slices.Clone(generator[0])
		for _, i := range present[:tt.errors] {
			word[i] = gf.Add(word[i], gfq.Elem(1+rng.IntN(gf.Size()-1)))
		}
		schedule := NewSchedule(gf.Size(), tt.k, tt.n, tt.errors)
		s, found := New(gf, tt.p, tt.m, generator).Word(word, present, schedule).Searcher(), 0
		for round := range uint64(20 * schedule.Rounds) {
			if s.Round(1, round, func(c []gfq.Elem) bool { return slices.Equal(c, generator[0]) }) != nil {
				found++
			}
		}
		if t.Logf("%+v: %d found with %+v", tt, found, schedule); found < 10 || found > 40 {
			t.Error("want about 20")
		}
	}
}
