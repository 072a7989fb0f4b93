package shamir

// A Reason says why a [Finding] has its verdict, where the verdict alone does not. Later releases
// may add others.
type Reason string

// The reasons.
const (
	// FalseTrace and FalseRest go with [Wrong], and say which half is. A false rest follows a true trace.
	FalseTrace Reason = "false trace"
	FalseRest  Reason = "false rest"
	// RestJudgedApart goes with [Good]: the finding is on a trace alone, and the next one on its rest.
	RestJudgedApart Reason = "rest judged apart"
	// DamagedRest goes with [Damaged]: the trace is sound, and is still used.
	DamagedRest Reason = "damaged rest"
	// RestUnproved goes with [Unchecked]: the trace is good, and too few whole shares are good to
	// check the rest by.
	RestUnproved Reason = "rest unproved"
	// RestOfFalseTrace goes with [Unchecked]: it completes a false trace from another source.
	RestOfFalseTrace Reason = "rest of a false trace"
	// DealerAtFault goes with [Unchecked]: see [Report.DealerFault].
	DealerAtFault Reason = "dealer at fault"
)
