package keys

import (
	"encoding/base64"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"strings"
	"unicode"

	"filippo.io/age"
	"filippo.io/age/agessh"
	"filippo.io/age/plugin"
	"filippo.io/age/tag"
	"golang.org/x/crypto/ssh"

	"github.com/sss/sss/internal/enc/textenc"
)

// A Holder is a name, and the key that their share is encrypted to.
type Holder struct {
	Name      string
	Recipient age.Recipient
}

// separators are what a spreadsheet puts between and around cells.
const separators = " \t,;\""

var errSecondKey = errors.New("something follows its key: write one key for each holder, in one piece")

// holderLine is a name, and then the first word that begins as a public key does.
var holderLine = regexp.MustCompile(`^(?:(.*?)[\s,;:=]+)??"?((?:age1[a-z0-9+._-]{6}|(?:ssh|ecdsa|sk)-\S+\s+AAAA).*?)"?$`)

// ParseHolders reads a line for each holder. Blank lines and comments aside, any other line is
// an error, which never quotes it: it may be a private key.
func ParseHolders(text []byte, user User) (holders []Holder, err error) {
	text = textenc.ToUTF8(text)
	defer clear(text)
	lineOf, named := map[string]int{}, map[string]int{}
	for n, line := range lines(string(text)) {
		h, key, err := parseHolder(line, user)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", n, err)
		} else if first := lineOf[key]; first > 0 {
			return nil, fmt.Errorf("lines %d and %d have the same key, whose owner would have two shares: give each holder their own", first, n)
		} else if first := named[h.Name]; first > 0 {
			return nil, fmt.Errorf("lines %d and %d have the same name: write one line for each holder, and tell namesakes apart", first, n)
		}
		holders, lineOf[key], named[h.Name] = append(holders, h), n, n
	}
	if len(holders) == 0 {
		return nil, errors.New("it names no holder: write a line for each, with a name and then a public key")
	}
	return holders, nil
}

// lines yields those that are not blank or comments, with their numbers. A bare CR ends a line
// only in a text without LF.
func lines(text string) iter.Seq2[int, string] {
	end := "\n"
	if !strings.Contains(text, end) {
		end = "\r"
	}
	return func(yield func(int, string) bool) {
		for i, line := range strings.Split(strings.ReplaceAll(text, "\u00a0", " "), end) {
			if line = strings.TrimSpace(line); strings.Trim(line, separators) != "" && (line[0] != '#' || hasControl(line)) && !yield(i+1, line) {
				return
			}
		}
	}
}

// hasControl reports whether a line could hide a holder from someone who looks at the list.
func hasControl(line string) bool {
	return strings.ContainsFunc(line, func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) && r != '\t' })
}

// parseHolder also returns the key in a form that is the same however it was written.
func parseHolder(line string, user User) (h Holder, key string, err error) {
	match := holderLine.FindStringSubmatch(line)
	switch {
	case strings.Contains(line, "AGE-SECRET-KEY-") || strings.Contains(line, "AGE-PLUGIN-") || strings.Contains(line, "PRIVATE KEY"):
		return h, "", errors.New("it has a private key: ask its owner for the public one, which begins with age1 or ssh-")
	case hasControl(line):
		return h, "", errors.New("it has a control character, which can hide a second key: save it as plain text, with ordinary line ends")
	case match == nil:
		return h, "", errors.New("it has no public key: write a name, and then a key that begins with age1 or ssh-")
	}
	if h.Name, key = strings.Trim(match[1], `" `), match[2]; h.Name == "" {
		return h, "", errors.New("it has no name: write the holder's name before the key")
	} else if !strings.HasPrefix(key, "age1") {
		h.Recipient, key, err = parseSSH(key)
		return h, key, err
	}
	key, more, _ := strings.Cut(strings.Join(strings.FieldsFunc(key, func(r rune) bool { return strings.ContainsRune(separators, r) }), " "), " ")
	switch {
	case more != "" && more[0] != '#':
		return h, "", errSecondKey
	case strings.HasPrefix(key, "age1tag1"), strings.HasPrefix(key, "age1tagpq1"):
		h.Recipient, err = tag.ParseRecipient(key)
	case strings.HasPrefix(key, "age1pq1"):
		h.Recipient, err = age.ParseHybridRecipient(key)
	case strings.Count(key, "1") == 1:
		h.Recipient, err = age.ParseX25519Recipient(key)
	default:
		var name string
		if name, _, err = plugin.ParseRecipient(key); err == nil {
			return Holder{h.Name, pluginRecipient{key, user}}, key, findPlugin(name)
		}
	}
	if err != nil {
		return h, "", errors.New("its age key is mistyped or cut short: copy it again")
	}
	return h, key, nil
}

const askForAnother = "ask for one of ssh-ed25519, or of ssh-rsa with 2048 bits or more"

func parseSSH(text string) (age.Recipient, string, error) {
	// The type comes first, since package ssh does not parse every type.
	if fields := strings.Fields(text); len(fields) > 1 {
		wire, _ := base64.StdEncoding.DecodeString(fields[1])
		if keyType := sshType(wire); keyType == fields[0] && !ageTakes(keyType) {
			return nil, "", fmt.Errorf("age cannot encrypt to an SSH key of type %s: %s", keyType, askForAnother)
		}
	}
	public, comment, _, _, err := ssh.ParseAuthorizedKey([]byte(text))
	if err != nil {
		return nil, "", errors.New("its SSH key is mistyped or cut short: copy it again")
	} else if holderLine.MatchString(comment) {
		return nil, "", errSecondKey
	}
	r, err := agessh.ParseRecipient(text)
	if err != nil {
		return nil, "", fmt.Errorf("age cannot encrypt to this %s key: %s", public.Type(), askForAnother)
	}
	return r, string(public.Marshal()), nil
}

// ParseKey reads a key that [PublicKey] returned.
func ParseKey(key string, user User) (age.Recipient, error) {
	h, _, err := parseHolder("holder "+key, user)
	return h.Recipient, err
}

// PublicKey returns the one key in a text, such as a .pub file, unless it is among those taken.
func PublicKey(text string, taken []string) (string, error) {
	var found []string
	for _, line := range lines(string(textenc.ToUTF8([]byte(text)))) {
		found = append(found, line)
	}
	text = strings.Join(found, " ")
	_, key, err := parseHolder("holder "+text, User{})
	if err != nil {
		return "", errors.New(strings.Replace(err.Error(), "write a name, and then a key", "give one", 1))
	} else if len(found) > 1 {
		return "", errors.New("it has several lines: give one key")
	}
	for _, other := range taken {
		if _, same, _ := parseHolder("holder "+other, User{}); same == key {
			return "", errors.New("an earlier holder has that key, and would get two shares")
		}
	}
	return text, nil
}
