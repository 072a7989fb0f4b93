package shamir

// A Stage is a kind of long work.
type Stage string

// The stages that [Progress] reports.
const (
	Splitting Stage = "splitting" // counts bytes of the secret
	Checking  Stage = "checking"  // counts bytes; a recovery may check more than once
	Searching Stage = "searching" // counts subsets of the contributions
	Writing   Stage = "writing"   // counts bytes
)

// Progress is how far a stage has come. A callback that receives it is called
// often, one call at a time though not always on one goroutine, and should
// return quickly.
type Progress struct {
	Stage Stage
	Done  int64
	Total int64 // zero if unknown
}

// progressOf returns the engine's callback for a stage. f may be nil.
func progressOf(stage Stage, f func(Progress)) func(done, total int64) {
	if f == nil {
		return func(_, _ int64) {}
	}
	return func(done, total int64) { f(Progress{stage, done, total}) }
}
