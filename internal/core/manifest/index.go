package manifest

import "github.com/sss/sss/internal/core/format"

// An Index finds the shares that manifests list. Its work is linear in the manifests and the
// shares together: each share is hashed once and has its key computed at most once, and each
// entry of a manifest is looked up. It holds only hashes, and no byte of a share.
//
// An index only proposes shares for the fingerprint to judge, and gives no verdict.
type Index struct {
	share   func(int) format.Share
	byTrace map[hash]*sameTrace // has a key for each listed trace; nil if no share has it
}

// sameTrace is the shares that have one listed trace. A liar can give it any number of rests.
type sameTrace struct {
	holder  byte
	first   int          // the first share with this trace
	byKey   map[hash]int // the whole shares whose keys have been computed
	pending []int        // the other whole shares
}

// NewIndex indexes share(0) … share(count−1) for the manifests.
func NewIndex(manifests []*Manifest, count int, share func(int) format.Share) *Index {
	x := &Index{share: share, byTrace: map[hash]*sameTrace{}}
	for _, m := range manifests {
		for _, e := range m.entries {
			x.byTrace[e.trace] = nil
		}
	}
	for i := range count {
		if s := Load(share(i)); s != nil {
			x.add(i, s)
			s.Clear()
		}
	}
	return x
}

func (x *Index) add(i int, s *Share) {
	same, listed := x.byTrace[s.trace]
	if !listed {
		return
	}
	if same == nil {
		same = &sameTrace{holder: s.holder, first: i}
		x.byTrace[s.trace] = same
	}
	if s.IsWhole() {
		same.pending = append(same.pending, i)
	}
}

// Traces returns, for each holder who has one, a share or trace whose trace m lists.
func (x *Index) Traces(m *Manifest) (found []int) {
	for i := range m.entries {
		if same := x.lookUp(m, i); same != nil {
			found = append(found, same.first)
		}
	}
	return found
}

// Shares returns, for each holder who has one, a whole share whose trace and key m lists.
func (x *Index) Shares(m *Manifest) (found []int) {
	for i, e := range m.entries {
		same := x.lookUp(m, i)
		if same == nil {
			continue
		}
		if share, ok := x.withKey(same, e.key); ok {
			found = append(found, share)
		}
	}
	return found
}

// lookUp returns the shares with the trace of entry i, or nil. A false manifest can have the
// hash of one holder's trace in the entry of another, which lists nothing.
func (x *Index) lookUp(m *Manifest, i int) *sameTrace {
	same := x.byTrace[m.entries[i].trace]
	if same == nil || int(same.holder) != i+1 {
		return nil
	}
	return same
}

// withKey computes keys until it finds the given one.
func (x *Index) withKey(same *sameTrace, key hash) (share int, ok bool) {
	if same.byKey == nil {
		same.byKey = map[hash]int{}
	}
	for {
		share, ok = same.byKey[key]
		if ok || len(same.pending) == 0 {
			return share, ok
		}
		next := same.pending[0]
		same.pending = same.pending[1:]
		if s := Load(x.share(next)); s != nil {
			same.byKey[s.key()] = next
			s.Clear()
		}
	}
}
