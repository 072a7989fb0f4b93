package manifest

import (
	"bytes"
	"encoding/binary"
	"slices"
	"sync"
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
	paramsSize = 12
	headSize   = paramsSize + format.DigestSize
	entrySize  = 3 * len(hash{})
)

func (m *Manifest) appendEntries(b []byte) []byte {
	for _, e := range m.entries {
		b = append(append(append(b, e.trace[:]...), e.key[:]...), e.commitment[:]...)
	}
	return b
}

// body returns all that the code covers.
func (m *Manifest) body() []byte {
	return append(m.appendEntries(append(m.Set.AppendParams(nil), m.Set.Fingerprint[:]...)), slices.Concat(m.z...)...)
}

func codeOf(body []byte) [CodeSize]byte { return [CodeSize]byte(armour.Digest("manifest code", body)) }

// Text returns the manifest as armour, with the labels if there are any.
func (m *Manifest) Text(l Labels) ([]byte, error) {
	payload := m.body()
	if len(l.Names) != 0 && len(l.Names) != m.Set.Holders {
		return nil, format.Errorf(format.ErrInvalid, "the manifest has %d holders, and %d names: name every holder, or none", m.Set.Holders, len(l.Names))
	} else if l.Title == "" && l.Date == "" && len(l.Names) == 0 {
		return armour.Text(armour.Manifest, payload), nil
	}
	for _, label := range append([]string{l.Title, l.Date}, l.Names...) {
		if len(label) > MaxLabel || !utf8.ValidString(label) {
			return nil, format.Errorf(format.ErrInvalid, "a manifest's title, date and names must each be UTF-8, of at most %d bytes", MaxLabel)
		}
		payload = append(binary.BigEndian.AppendUint16(payload, uint16(len(label))), label...)
	}
	return armour.Text(armour.Manifest, payload), nil
}

// ErrMalformed is the error for a payload that passes its checksum, and that no sss wrote.
var ErrMalformed = format.Errorf(format.ErrDamaged, "the manifest is malformed: use another copy, or make it again with 'sss manifest'")

// Parse reads the payload of a manifest's armour.
func Parse(payload []byte) (*Manifest, Labels, error) {
	if len(payload) < headSize {
		return nil, Labels{}, ErrMalformed
	} else if payload[0] > format.Version {
		return nil, Labels{}, format.Errorf(format.ErrNewer, "the manifest is of shares %v", format.NewerError(payload[0]))
	}
	k, n, t, size := int(payload[1]), int(payload[2]), int(payload[3]), binary.BigEndian.Uint64(payload[4:])
	m := &Manifest{Set: format.Set{
		Scheme: format.Scheme{Threshold: k, Holders: n, Parts: t}, Version: payload[0],
		PartSize: int64(size / uint64(max(t, 1))), Fingerprint: format.Fingerprint(payload[paramsSize:]),
	}}
	end := headSize + n*entrySize + k*tests
	if !format.Known(m.Set.Version) || m.Set.TextPrefix() == "" || size%uint64(t) != 0 || len(payload) < end {
		return nil, Labels{}, ErrMalformed
	}
	for e := range slices.Chunk(payload[headSize:][:n*entrySize], entrySize) {
		m.entries = append(m.entries, entry{hash(e), hash(e[len(hash{}):]), hash(e[2*len(hash{}):])})
	}
	m.z = slices.Collect(slices.Chunk(bytes.Clone(payload[end-k*tests:end]), tests))
	m.Code, m.matrix = codeOf(payload[:end]), sync.OnceValue(m.drawMatrix)
	labels, err := parseLabels(payload[end:], n)
	if err != nil {
		return nil, Labels{}, err
	}
	return m, labels, nil
}

func parseLabels(b []byte, holders int) (Labels, error) {
	var all []string
	for len(b) >= 2 && len(all) < 2+holders {
		size := int(binary.BigEndian.Uint16(b))
		if size > min(MaxLabel, len(b)-2) || !utf8.Valid(b[2:][:size]) {
			return Labels{}, ErrMalformed
		}
		all, b = append(all, string(b[2:][:size])), b[2+size:]
	}
	switch {
	case len(b) > 0 || len(all) != 0 && len(all) != 2 && len(all) != 2+holders:
		return Labels{}, ErrMalformed
	case len(all) == 0:
		return Labels{}, nil
	case len(all) == 2:
		return Labels{Title: all[0], Date: all[1]}, nil
	}
	return Labels{all[0], all[1], all[2:]}, nil
}
