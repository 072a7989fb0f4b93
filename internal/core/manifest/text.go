package manifest

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/armour"
)

// Labels are for people. They are outside the code, so anyone can change them.
type Labels struct {
	Title, Date string
	Names       []string // none, or one for each holder
}

// MaxLabel is the most bytes in one label.
const MaxLabel = 1000

const (
	hashSize  = len(hash{})
	entrySize = 3 * hashSize
)

func (m *Manifest) appendEntries(b []byte) []byte {
	for _, e := range m.entries {
		b = append(b, e.trace[:]...)
		b = append(b, e.key[:]...)
		b = append(b, e.commitment[:]...)
	}
	return b
}

// body returns all that the code covers.
func (m *Manifest) body() []byte {
	b := m.Set.AppendParams(nil)
	b = append(b, m.Set.Fingerprint[:]...)
	b = m.appendEntries(b)
	for _, z := range m.z {
		b = append(b, z...)
	}
	return b
}

func codeOf(body []byte) [CodeSize]byte { return [CodeSize]byte(armour.Digest("manifest code", body)) }

// Text returns the manifest as armour, with the labels if there are any.
func (m *Manifest) Text(l Labels) ([]byte, error) {
	payload := m.body()
	if len(l.Names) != 0 && len(l.Names) != m.Set.Holders {
		return nil, format.Errorf(format.ErrInvalid,
			"the manifest has %d holders, and %d names: name every holder, or none", m.Set.Holders, len(l.Names))
	}
	if l.Title == "" && l.Date == "" && len(l.Names) == 0 {
		return armour.Text(armour.Manifest, payload), nil
	}
	for _, label := range append([]string{l.Title, l.Date}, l.Names...) {
		if len(label) > MaxLabel || !utf8.ValidString(label) {
			return nil, format.Errorf(format.ErrInvalid,
				"a manifest's title, date and names must each be UTF-8, of at most %d bytes", MaxLabel)
		}
		payload = binary.BigEndian.AppendUint16(payload, uint16(len(label)))
		payload = append(payload, label...)
	}
	return armour.Text(armour.Manifest, payload), nil
}

// ErrMalformed is the error for a payload that passes its checksum, and that no sss wrote.
var ErrMalformed = format.Errorf(format.ErrDamaged,
	"the manifest is malformed: use another copy, or make it again with 'sss manifest'")

// Parse reads the payload of a manifest's armour: the set, n entries, the rows of z, and the labels.
func Parse(payload []byte) (*Manifest, Labels, error) {
	set, afterSet, err := parseSet(payload)
	if err != nil {
		return nil, Labels{}, err
	}
	headSize := len(payload) - len(afterSet)
	zStart := headSize + set.Holders*entrySize
	bodySize := zStart + proofOf(set).rows()*tests
	if len(payload) < bodySize {
		return nil, Labels{}, ErrMalformed
	}
	labels, err := parseLabels(payload[bodySize:], set.Holders)
	if err != nil {
		return nil, Labels{}, err
	}

	m := newManifest(set)
	m.Code = codeOf(payload[:bodySize])
	for e := range slices.Chunk(payload[headSize:zStart], entrySize) {
		m.entries = append(m.entries, entry{
			trace:      hash(e),
			key:        hash(e[hashSize:]),
			commitment: hash(e[2*hashSize:]),
		})
	}
	for z := range slices.Chunk(payload[zStart:bodySize], tests) {
		m.z = append(m.z, bytes.Clone(z))
	}
	return m, labels, nil
}

// parseSet reads the parameters and the fingerprint, and returns what follows them.
func parseSet(b []byte) (format.Set, []byte, error) {
	if len(b) > 0 && b[0] > format.Version {
		err := format.Errorf(format.ErrNewer, "the manifest is of shares %v", format.NewerError(b[0]))
		return format.Set{}, nil, err
	}
	set, rest, ok := format.ParseParams(b)
	if !ok || !set.HasTextForm() || len(rest) < format.DigestSize {
		return format.Set{}, nil, ErrMalformed
	}
	set.Fingerprint = format.Fingerprint(rest)
	return set, rest[format.DigestSize:], nil
}

// parseLabels reads either nothing, or a title and a date, or those and a name for each holder. Each
// label follows its length in two bytes.
func parseLabels(b []byte, holders int) (Labels, error) {
	var all []string
	for len(b) > 0 {
		if len(b) < 2 || len(all) == 2+holders {
			return Labels{}, ErrMalformed
		}
		size := int(binary.BigEndian.Uint16(b))
		b = b[2:]
		if size > MaxLabel || size > len(b) || !utf8.Valid(b[:size]) {
			return Labels{}, ErrMalformed
		}
		all = append(all, string(b[:size]))
		b = b[size:]
	}
	switch len(all) {
	case 0:
		return Labels{}, nil
	case 2:
		return Labels{Title: all[0], Date: all[1]}, nil
	case 2 + holders:
		return Labels{Title: all[0], Date: all[1], Names: all[2:]}, nil
	default:
		return Labels{}, ErrMalformed
	}
}
