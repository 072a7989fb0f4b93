package session

import (
	"strings"

	"github.com/sss/sss/internal/core/manifest"
)

// ChallengePrefix begins the challenge of a roll call.
const ChallengePrefix = manifest.ChallengePrefix

// CheckChallenge says why a text is not exactly a challenge, if it is not.
func CheckChallenge(text string) error {
	_, err := manifest.ParseChallenge(text)
	return err
}

// ChallengeIn returns the challenge in a text, such as the message that came with it.
func ChallengeIn(text string) (string, error) {
	failure := CheckChallenge(text)
	for word := range strings.FieldsSeq(text) {
		err := CheckChallenge(word)
		if err == nil {
			return word, nil
		}
		if failure != nil && strings.HasPrefix(word, ChallengePrefix) {
			failure = err
		}
	}
	return text, failure
}
