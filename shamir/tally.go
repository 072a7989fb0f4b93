package shamir

import "crypto/subtle"

// A tally adds up the stripes of a candidate, and holds it against the digests.
type tally struct {
	set            Set
	digests        *digester
	salt           []byte
	tail           [tailSize]byte
	solved, rested int64 // stripes so far
}

func newTally(set Set) *tally {
	return &tally{set: set, digests: newDigester(), salt: make([]byte, saltSize(set.Parts))}
}

// reset forgets the candidate, and clears what is secret of it.
func (t *tally) reset() {
	t.digests.reset()
	clear(t.salt)
	t.tail, t.solved, t.rested = [tailSize]byte{}, 0, 0
}

// add takes the next stripe, if the worker could decode it.
func (t *tally) add(w *worker) {
	if w.route == "" {
		return
	}
	t.solved++
	t.digests.add(&w.hashes, ofPayload, ofTraces)
	if w.rested {
		t.rested++
		t.digests.add(&w.hashes, ofRests)
	}
	at := t.set.payloadOffset(w.stripe)
	copyOverlap(t.salt, 0, w.payload, at)
	copyOverlap(t.tail[:], t.set.payloadSize()-tailSize, w.payload, at)
}

// secretSize returns the length of the secret if the candidate matches the
// fingerprint, and 0 if not. Padding is looked at only after a match.
func (t *tally) secretSize() int64 {
	if t.solved < t.set.stripes() {
		return 0
	}
	fingerprint := t.digests.fingerprint(t.set)
	if subtle.ConstantTimeCompare(fingerprint[:], t.set.Fingerprint[:]) == 0 {
		return 0
	}
	if size, ok := t.set.unpad(&t.tail); ok {
		return size
	}
	return 0
}

// restsMatch reports whether the candidate's rests match its restDigest. That
// proves them only if it matches the fingerprint too.
func (t *tally) restsMatch() bool {
	if t.rested < t.set.stripes() {
		return false
	}
	digest := t.digests.restDigest(t.set, t.salt)
	return subtle.ConstantTimeCompare(digest[:], t.tail[tailSize-digestSize:]) == 1
}
