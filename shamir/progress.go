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

type progressFunc func(Progress)

func (f progressFunc) report(stage Stage, done, total int64) {
	if f != nil {
		f(Progress{stage, done, total})
	}
}

// stripe reports that the stage has got through a stripe of the set's payload.
func (f progressFunc) stripe(stage Stage, set Set, stripe int64) {
	f.report(stage, min((stripe+1)*stripeSize, set.PartSize)*int64(set.Parts), set.payloadSize())
}
