package intake

import (
	"bytes"
	"context"
	"errors"
	"strings"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/textenc"
	"github.com/sss/sss/internal/input/unwrap"
	"github.com/sss/sss/internal/search/allowance"
	"github.com/sss/sss/internal/search/find"
	"github.com/sss/sss/internal/wrap/seal"
)

// AddKey takes the key of a request, from its file, which may be wrapped as a share may.
func (in *Intake) AddKey(data []byte) error {
	key, err := parseWrapped(data, seal.ParseKey)
	if err != nil {
		return err
	}
	in.Keys = append(in.Keys, key)
	return nil
}

// ParseRequest reads the request in a file, which may be wrapped as a share may.
func ParseRequest(data []byte) (*seal.Request, error) { return parseWrapped(data, seal.ParseRequest) }

// NewRequest makes a key that is never written anywhere, and returns its request and
// that request's code.
func (in *Intake) NewRequest() (text []byte, code string) {
	key := seal.GenerateKey()
	in.Keys = append(in.Keys, key)
	return key.Request().Text(), key.Request().Code()
}

// parseWrapped gives parse all views of a file as one text, so that it notices two different keys
// or requests wherever they are. If it finds none, the error names any part that could not be opened.
func parseWrapped[T any](data []byte, parse func([]byte) (T, error)) (T, error) {
	size := int64(len(data))
	options := unwrap.Options{Allowance: allowance.For(size)}
	file := unwrap.Open(context.Background(), "", bytes.NewReader(data), size, options)
	defer file.Clear()

	text := armouredText(file)
	defer clear(text)
	parsed, err := parse(text)
	if !errors.Is(err, seal.ErrNotFound) {
		return parsed, err
	}
	if obstacle := firstObstacle(file); obstacle != "" {
		err = format.Errorf(err, "%s", obstacle)
	}
	return parsed, err
}

// armouredText joins all parts of a file that have armour in them. The caller clears the result.
func armouredText(file *unwrap.File) []byte {
	var texts [][]byte
	for p := range file.All() {
		raw := bytesOf(p)
		if hasArmour(raw) {
			texts = append(texts, textenc.ToUTF8(raw))
		}
		clear(raw)
	}
	joined := bytes.Join(texts, []byte("\n"))
	for _, text := range texts {
		clear(text)
	}
	return joined
}

// bytesOf returns a copy of a part's own bytes, or nil if it has none or is too large for text.
func bytesOf(p *unwrap.Part) []byte {
	if p.Data == nil || p.Data.Size() > find.MaxTextSize {
		return nil
	}
	return format.ReadUpTo(p.Data, 0, p.Data.Size())
}

func hasArmour(text []byte) bool {
	for range find.Blocks(text) {
		return true
	}
	return false
}

// firstObstacle names the first part that a person would see and sss cannot open, and says why.
// It returns "" if there is none.
func firstObstacle(file *unwrap.File) string {
	for p := range file.All() {
		if p.Aside {
			continue
		}
		why := obstacleIn(p)
		if why == "" {
			continue
		}
		if p.Name == "" {
			return why
		}
		return strings.TrimPrefix(p.Name, "/") + ": " + why
	}
	return ""
}

func obstacleIn(p *unwrap.Part) string {
	if p.Err != nil {
		// Nobody expected a share here, so the message need not say that it is none.
		return strings.TrimPrefix(p.Err.Error(), "not a share: ")
	}
	wasOpened := len(p.Parts) > 0 && !p.Parts[0].Aside
	if wasOpened {
		return ""
	}
	raw := bytesOf(p)
	defer clear(raw)
	return find.Describe(raw)
}
