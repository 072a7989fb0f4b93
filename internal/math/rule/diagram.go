package rule

// A rule can have more sufficient groups than could ever be listed: 32 of 64 has 10¹⁸. They are
// therefore counted and picked from decision diagrams, whose size is usually about that of the rule.
//
// A function of the variables is a binary decision diagram (Bryant, 1986). Its minimal solutions are a
// family of sets, which is a zero-suppressed diagram (Minato, 1993), found as in Rauzy's "New algorithms
// for fault trees analysis" (1993). Every function here is monotone.

// A ref is the index of a branch. The first two are constants.
type ref int32

const (
	no  ref = 0 // the function that is false, and the family with no set
	yes ref = 1 // the function that is true, and the family of just the empty set
)

// A branch asks about one variable. Those below it ask about later ones.
type branch struct {
	variable      int32
	without, with ref
}

// pastLast is the variable of the constants.
const pastLast = MaxLeaves + 1

// A diagram holds functions and families together.
type diagram struct {
	branches []branch
	refs     map[branch]ref

	// The results of earlier calls.
	chosen      map[[3]ref]ref
	minimals    map[ref]ref
	unsatisfied map[[2]ref]ref

	steps int // how many more results it may compute; once they are gone, all are meaningless
}

func newDiagram(steps int) *diagram {
	return &diagram{
		branches:    []branch{no: {variable: pastLast}, yes: {variable: pastLast}},
		refs:        map[branch]ref{},
		chosen:      map[[3]ref]ref{},
		minimals:    map[ref]ref{},
		unsatisfied: map[[2]ref]ref{},
		steps:       steps,
	}
}

func (d *diagram) step() bool {
	d.steps--
	return d.steps >= 0
}

func (d *diagram) intern(b branch) ref {
	r, ok := d.refs[b]
	if !ok {
		r = ref(len(d.branches))
		d.branches = append(d.branches, b)
		d.refs[b] = r
	}
	return r
}

// function returns the function that is one of two, by a variable that comes before all of theirs.
func (d *diagram) function(variable int32, without, with ref) ref {
	if without == with {
		return without
	}
	return d.intern(branch{variable, without, with})
}

// family returns the sets of one family, and those of another with a variable added to each.
func (d *diagram) family(variable int32, without, with ref) ref {
	if with == no {
		return without
	}
	return d.intern(branch{variable, without, with})
}

// split returns a function without and with a variable, which is its first or comes before that.
func (d *diagram) split(f ref, variable int32) (without, with ref) {
	if b := d.branches[f]; b.variable == variable {
		return b.without, b.with
	}
	return f, f
}

// choose returns the function "if condition then a, and otherwise b".
func (d *diagram) choose(condition, a, b ref) ref {
	switch {
	case condition == yes, a == b:
		return a
	case condition == no:
		return b
	}
	key := [3]ref{condition, a, b}
	if r, ok := d.chosen[key]; ok || !d.step() {
		return r
	}
	variable := min(d.branches[condition].variable, d.branches[a].variable, d.branches[b].variable)
	c0, c1 := d.split(condition, variable)
	a0, a1 := d.split(a, variable)
	b0, b1 := d.split(b, variable)
	r := d.function(variable, d.choose(c0, a0, b0), d.choose(c1, a1, b1))
	d.chosen[key] = r
	return r
}

func (d *diagram) or(a, b ref) ref { return d.choose(a, yes, b) }

// atLeast returns the function that is true where k or more of the inputs are.
func (d *diagram) atLeast(k int, inputs []ref) ref {
	if k > len(inputs) {
		return no
	}
	// counts[j] is true where at least j of the inputs so far are. The last input comes first, since
	// its variables tend to lie lowest.
	counts := make([]ref, k+1)
	counts[0] = yes
	for i := len(inputs) - 1; i >= 0; i-- {
		for j := k; j >= 1; j-- {
			counts[j] = d.choose(inputs[i], counts[j-1], counts[j])
		}
	}
	return counts[k]
}

// minimal returns the family of the sets that make f true, and of which no smaller part does.
func (d *diagram) minimal(f ref) ref {
	if f == no || f == yes {
		return f
	}
	if r, ok := d.minimals[f]; ok || !d.step() {
		return r
	}
	// A set needs the variable only if it does not make f true without it.
	b := d.branches[f]
	r := d.family(b.variable, d.minimal(b.without), d.notSatisfying(d.minimal(b.with), b.without))
	d.minimals[f] = r
	return r
}

// notSatisfying returns those sets of a family that do not make f true.
func (d *diagram) notSatisfying(sets, f ref) ref {
	switch {
	case sets == no, f == yes:
		return no
	case f == no, sets == yes: // the empty set makes only the constant true
		return sets
	}
	key := [2]ref{sets, f}
	if r, ok := d.unsatisfied[key]; ok || !d.step() {
		return r
	}
	var r ref
	if s := d.branches[sets]; d.branches[f].variable < s.variable {
		r = d.notSatisfying(sets, d.branches[f].without)
	} else {
		f0, f1 := d.split(f, s.variable)
		r = d.family(s.variable, d.notSatisfying(s.without, f0), d.notSatisfying(s.with, f1))
	}
	d.unsatisfied[key] = r
	return r
}
