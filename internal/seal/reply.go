package seal

import "github.com/sss/sss/internal/textenc"

// Seal returns a reply that holds message: lines of text for pasting, different
// at each call. It hides the message but not its length.
func (r *Request) Seal(message []byte) ([]byte, error) {
	envelope, sealer, err := r.sender(kindReply)
	if err != nil {
		return nil, err
	}
	ciphertext, err := sealer.Seal(message, nil)
	if err != nil {
		return nil, err
	}
	return armour(kindReply, append(envelope, ciphertext...)), nil
}

// A Reply is a sealed reply that [Extract] found, whole or not.
type Reply struct {
	// Line and LastLine are its first and last lines in the text, counted from 1.
	// LF, CR LF and a lone CR each end a line.
	Line, LastLine int

	// More is the number of later unreadable replies that this one stands for.
	More int

	payload []byte
	err     error
}

// maxUnreadable is how many unreadable replies Extract lists. One takes a few bytes
// of text, where a readable one takes more than it does in memory.
const maxUnreadable = 12

// Extract returns the replies in text, in order, and the rest of the text. Past the
// first few, unreadable replies are only counted, in [Reply.More].
//
// The rest is a copy in UTF-8, for the caller to clear. Spaces stand in it for
// replies, and for any requests and keys, so that every line keeps its number.
// A reply that was cut short never takes a plain share with it.
func Extract(text []byte) (replies []Reply, rest []byte) {
	rest = textenc.ToUTF8(text)
	lines := lineCounter{text: rest}
	var done, unreadable, last int
	for b := range scan(rest) {
		if b.kind == kindReply {
			r := Reply{Line: lines.at(b.start), LastLine: lines.at(b.end)}
			switch r.payload, r.err = b.decode(); {
			case r.Err() == nil:
				replies = append(replies, r)
			case unreadable < maxUnreadable:
				unreadable, last = unreadable+1, len(replies)
				replies = append(replies, r)
			default:
				replies[last].More++
			}
		}
		done += blank(rest[done:], b.start-done, b.end-done)
	}
	return replies, rest
}

// Err returns what is wrong with the reply as far as can be told without a key:
// nil, or an error that wraps [ErrDamaged] or [ErrNewer].
func (r Reply) Err() error {
	if r.err == nil && len(r.payload) < envelopeSize+tagSize {
		return damaged(kindReply)
	}
	return r.err
}

// Code returns the code of the request that the reply names, or "" if
// [Reply.Err] is not nil.
func (r Reply) Code() string {
	if r.Err() != nil {
		return ""
	}
	return requestID(r.payload).code()
}

// Open returns the message in a reply, for the caller to clear. If the reply is
// at fault, the error is an [*OtherRequestError], or wraps [ErrDamaged] or
// [ErrNewer].
func (k *Key) Open(r Reply) ([]byte, error) {
	if err := r.Err(); err != nil {
		return nil, err
	}
	opener, err := k.receiver(kindReply, r.payload[:envelopeSize])
	if err != nil {
		return nil, err
	}
	message, err := opener.Open(r.payload[envelopeSize:], nil)
	if err != nil {
		return nil, damaged(kindReply)
	}
	return message, nil
}
