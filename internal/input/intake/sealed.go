package intake

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/textenc"
	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/search/allowance"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/wrap/seal"
	"github.com/sss/sss/shamir"
)

// AddKey takes the key of a request, from its file, which may be wrapped as a share may.
func (in *Intake) AddKey(data []byte) error {
	key, err := parseWrapped(data, seal.ParseKey)
	if err == nil {
		in.Keys = append(in.Keys, key)
	}
	return err
}

// ParseRequest reads the request in a file, which may be wrapped as a share may.
func ParseRequest(data []byte) (*seal.Request, error) { return parseWrapped(data, seal.ParseRequest) }

// parseWrapped gives parse all views of a file as one text, so that it notices two
// different keys or requests wherever they are.
func parseWrapped[T any](data []byte, parse func([]byte) (T, error)) (T, error) {
	options := unwrap.Options{Allowance: allowance.For(int64(len(data)))}
	file := unwrap.Open(context.Background(), "", bytes.NewReader(data), int64(len(data)), options)
	defer file.Clear()
	var texts [][]byte
	whyNotFound := ""
	for p := range file.All() {
		why := ""
		if p.Data != nil && p.Data.Size() <= shamir.MaxTextSize {
			raw := format.ReadUpTo(p.Data, 0, p.Data.Size())
			// The text is kept if it has at least one block of armour.
			for range find.Blocks(raw) {
				texts = append(texts, textenc.ToUTF8(raw))
				break
			}
			if len(p.Parts) == 0 || p.Parts[0].Aside {
				why = find.Describe(raw)
			}
			clear(raw)
		}
		if p.Err != nil {
			why = strings.TrimPrefix(p.Err.Error(), "not a share: ")
		}
		if whyNotFound == "" && why != "" && !p.Aside {
			whyNotFound = strings.TrimPrefix(strings.TrimPrefix(p.Name, "/")+": "+why, ": ")
		}
	}
	text := bytes.Join(texts, []byte("\n"))
	defer clear(text)
	for _, t := range texts {
		clear(t)
	}
	parsed, err := parse(text)
	if errors.Is(err, seal.ErrNotFound) && whyNotFound != "" {
		err = format.Errorf(err, "%s", whyNotFound)
	}
	return parsed, err
}

// NewRequest makes a key that is never written anywhere, and returns its request and
// that request's code.
func (in *Intake) NewRequest() (text []byte, code string) {
	key := seal.GenerateKey()
	in.Keys = append(in.Keys, key)
	return key.Request().Text(), key.Request().Code()
}

// opener is the [find.Opener] that has an Intake's keys.
type opener struct {
	ctx context.Context
	in  *Intake
}

func (o opener) OpenReply(b find.Block) ([]byte, error) {
	reply, err := seal.DecodeReply(b)
	if err != nil {
		return nil, unopened(err)
	}
	message, err := unseal(o, func(key *seal.Key) ([]byte, error) { return key.Open(reply) })
	o.in.buffers = append(o.in.buffers, message)
	return message, err
}

func (o opener) OpenStream(r io.ReaderAt, size int64) (find.Stream, error) {
	stream, err := unseal(o, func(key *seal.Key) (*seal.Reader, error) { return key.OpenStream(r, size) })
	if err != nil {
		return nil, err
	}
	return stream, nil
}

var errNoKey = errors.New("it is a sealed reply: give the key of its request, with --key NAME.key")

// unseal tries the keys until one is the right one.
func unseal[T any](o opener, open func(*seal.Key) (T, error)) (opened T, err error) {
	if err := o.ctx.Err(); err != nil {
		return opened, err
	}
	err = errNoKey
	for _, key := range o.in.Keys {
		if opened, err = open(key); !errors.As(err, new(*seal.OtherRequestError)) {
			break
		}
	}
	return opened, unopened(err)
}

// unopened makes a reply damaged if it is, and leaves it foreign if it is not for us.
func unopened(err error) error {
	if err == nil || isNotForUs(err) {
		return err
	}
	return format.Errorf(shamir.ErrDamaged, "%v", err)
}

func isNotForUs(err error) bool {
	return errors.Is(err, errNoKey) || errors.Is(err, seal.ErrNewer) || errors.As(err, new(*seal.OtherRequestError))
}
