package foreign

import (
	"fmt"

	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/shamir"
)

// A Certainty is how much evidence there is for a secret.
type Certainty string

// The certainties.
const (
	None      Certainty = "none"      // there is no secret
	Unchecked Certainty = "unchecked" // from exactly k shares
	Checked   Certainty = "checked"   // more than k shares, and all agree
	Corrected Certainty = "corrected" // some were outvoted
)

// A Report is the result of decoding, without the secret. It has the shape of a
// [shamir.Report], but its verdicts are only as sure as its Assurance says.
type Report struct {
	Recovered bool   `json:"recovered"`
	From      string `json:"from"` // the tool's name
	Threshold
	Route     shamir.Route `json:"route,omitempty"`
	Certainty Certainty    `json:"certainty"`
	// Agreeing counts the distinct shares that fit the secret, and Spare those
	// beyond the threshold. Any other polynomial passes through fewer than k of
	// them, so the secret is right unless more than Spare of them are bad.
	Agreeing  int    `json:"agreeing"`
	Spare     int    `json:"spare"`
	Assurance string `json:"assurance,omitempty"` // the same in words
	// Fits is another threshold that the shares seem to have been dealt with.
	Fits          int              `json:"fits_threshold,omitempty"`
	Size          int64            `json:"size,omitempty"` // of the secret
	Contributions []Finding        `json:"contributions"`
	Skipped       []shamir.Skipped `json:"skipped,omitempty"`

	info Info
}

// A Finding is the verdict on one share.
type Finding struct {
	Source string `json:"source"`
	// Holder is the number in the label or the file's name, or 0 if there is none.
	Holder  int            `json:"holder"`
	Label   string         `json:"label,omitempty"`
	X       byte           `json:"x"` // also 0 if it cannot be read
	Kind    shamir.Kind    `json:"kind"`
	Verdict shamir.Verdict `json:"verdict"`
	Detail  string         `json:"detail,omitempty"`
	// Unread, unless nil, says why the share's file could not be read, so that nothing is known of it.
	Unread error `json:"-"`
}

// Name returns "init.txt:2 (labelled Unseal Key 2)", or just the source. Anyone can
// write any label, so the source comes first.
func (f *Finding) Name() string {
	if f.Label == "" {
		return f.Source
	}
	return fmt.Sprintf("%s (labelled %s)", f.Source, f.Label)
}

func (f *Finding) setVerdict(verdict shamir.Verdict, format string, args ...any) {
	f.Verdict = verdict
	f.Detail = fmt.Sprintf(format, args...)
}

func (f *Finding) setUnreadable(err error) {
	f.Unread = infile.Cause(err)
	f.setVerdict(shamir.Damaged, "it cannot be read: %v", f.Unread)
}

// setRecovered records a success, and how many shares agree and disagree with it.
func (r *Report) setRecovered(agreeing, outvoted int) {
	r.Recovered = true
	r.Route = shamir.FromShares
	r.Agreeing = agreeing
	r.Spare = agreeing - r.K
	noun := r.info.Noun
	switch {
	case r.Spare == 0:
		r.Certainty = Unchecked
		r.Assurance = fmt.Sprintf("nothing can be checked with exactly %d %ss: "+
			"if one is bad, or the threshold is higher, the secret is wrong and nothing shows it",
			agreeing, noun)
	case outvoted == 0:
		r.Certainty = Checked
		r.Assurance = fmt.Sprintf("%d %ss agree: "+
			"if the threshold is %d, the secret is right unless at least %d of them are bad and fit together",
			agreeing, noun, r.K, r.Spare+1)
	default:
		r.Certainty = Corrected
		r.Assurance = fmt.Sprintf("%d %ss agree against %d: "+
			"if the threshold is %d, the secret and the verdicts are right "+
			"unless at least %d of the %d are bad and fit together",
			agreeing, noun, outvoted, r.K, r.Spare+1, agreeing)
	}
}
