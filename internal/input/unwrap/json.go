package unwrap

import (
	"bytes"
	"encoding/json"
)

func hasJSON(line []byte) bool {
	line = bytes.TrimRight(line, " \t\r\n")
	return jsonStart(line) < len(line) || string(line) == "{" || string(line) == "["
}

// jsonStart returns where an object or array with strings in it may begin, or the end.
func jsonStart(text []byte) int {
	for i, c := range text {
		if c != '{' && c != '[' {
			continue
		}
		if rest := bytes.TrimLeft(text[i+1:], " \t\r\n"); len(rest) > 0 && (rest[0] == '"' || c == '[' && (rest[0] == '{' || rest[0] == '[')) {
			return i
		}
	}
	return len(text)
}

// fromJSON writes each string on a line, with those of one key path together. Any number
// of values may stand anywhere in the text, and a broken one counts as far as it goes.
func fromJSON(text []byte, to *output) {
	paths, names := columns{}, map[string]bool{}
	jsonValues(text, &to.text, paths.of)
	for path := range paths {
		names[path.name] = true
	}
	if len(names) < len(paths) { // as when records are filed under their ids
		jsonValues(text, &to.regrouped, func(_ int, key string) int { return paths.of(-1, key) })
	}
}

func jsonValues(text []byte, b *builder, column func(parent int, key string) int) {
	for len(text) > 0 {
		start := jsonStart(text)
		b.column = 0
		if b.copy(text[:start]); start == len(text) {
			return
		}
		text = text[start+max(1, jsonValue(text[start:], b, column)):]
	}
}

// jsonValue writes the strings of one value, and returns how much of the text it has read.
func jsonValue(text []byte, b *builder, column func(parent int, key string) int) (read int) {
	const maxNesting = 1000
	type level struct {
		path            int
		object, wantKey bool
	}
	var open []level
	path, decoder := 0, json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	for len(open) < maxNesting {
		token, err := decoder.Token()
		if err != nil {
			break
		}
		end := int(decoder.InputOffset())
		b.line, read = b.line+bytes.Count(text[read:end], newline), end
		s, isString := token.(string)
		switch n := len(open); {
		case token == json.Delim('{'), token == json.Delim('['):
			object := token == json.Delim('{')
			open = append(open, level{path, object, object})
			continue
		case token == json.Delim('}'), token == json.Delim(']'):
			open = open[:n-1]
			b.endLine()
		case open[n-1].wantKey:
			path, open[n-1].wantKey = column(open[n-1].path, s), false
			continue
		case isString:
			value := []byte(s)
			b.column = path
			b.write(value)
			clear(value)
			if n > 1 && !open[n-1].object && !open[n-2].object { // a row of a table
				b.writeRune(' ')
			} else {
				b.endLine()
			}
		}
		if len(open) == 0 {
			break
		}
		top := &open[len(open)-1]
		path, top.wantKey = top.path, top.object
	}
	return read
}
