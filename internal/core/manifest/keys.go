package manifest

// A KeyChecker says which shares have their public keys in one manifest. Only one share can have
// a holder's key. So once the checker has seen that share, it compares the seeds of that holder's
// other shares with its seed, and spares a scalar multiplication for each.
type KeyChecker struct {
	m     *Manifest
	seen  []bool // for each entry, whether a share has had its key
	seeds []hash // of those shares
}

// NewKeyChecker returns a KeyChecker for m. Clear it after use.
func (m *Manifest) NewKeyChecker() *KeyChecker {
	return &KeyChecker{m: m, seen: make([]bool, len(m.entries)), seeds: make([]hash, len(m.entries))}
}

// HasShare reports whether s, which the manifest covers, is the whole share in its entry.
func (k *KeyChecker) HasShare(s *Share) bool {
	if !s.IsWhole() {
		return false
	}
	i := s.holder - 1
	seed := s.seed()
	defer clear(seed[:])
	if k.seen[i] {
		return equal(seed, k.seeds[i])
	}
	if !equal(s.key(), k.m.entries[i].key) {
		return false
	}
	k.seen[i] = true
	k.seeds[i] = seed
	return true
}

// Clear overwrites the seeds, which are private keys.
func (k *KeyChecker) Clear() {
	clear(k.seen)
	clear(k.seeds)
}
