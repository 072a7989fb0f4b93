// Package verify decides: which fingerprint counts, whether a candidate matches it,
// which bytes may be released, and the verdict on each entry.
//
// It trusts its callers with nothing. A [Chooser] says only which claims to compute
// from. The secret and every holder's share are then computed here, hashed here and
// compared here, so a bad choice can lose a recovery, and can do no more than that.
// The secret leaves only through a [Proof], or a [Draft] that has one.
package verify
