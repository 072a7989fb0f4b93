package screens

import (
	"bytes"
	"cmp"
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/enc/bip39"
	"github.com/sss/sss/internal/enc/textenc"
	"github.com/sss/sss/internal/sys/infile"
	"github.com/sss/sss/internal/sys/safefile"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/internal/wrap/lock"
	"github.com/sss/sss/shamir"
)

// whatQuestions ask for the secret.
func (p *planning) whatQuestions() []question {
	given := p.offer.Given
	open := p.held == 0 && !p.fromFile
	typed := func(kind shamir.SecretKind) func() bool {
		return func() bool { return open && !p.fromFile && p.kind == kind }
	}
	forget := func() { p.first.reset(); p.second.reset() }
	return []question{
		{step: stepWhat, screen: p.whatScreen, arrive: forget, applies: func() bool { return open && p.Offer != nil && given.Kind == "" }},
		{step: stepWhat, screen: p.secretScreen, arrive: forget, applies: typed("")},
		{step: stepWhat, screen: p.phraseScreen, arrive: func() { forget(); p.words = 0 }, applies: typed(shamir.WalletPhrase)},
		{step: stepWhat, screen: p.fileScreen, applies: func() bool { return open && p.fromFile }},
		{step: stepWhat, screen: p.wayScreen, applies: func() bool { return p.Offer != nil && p.fromFile && !p.isFolder && given.Kind == "" && !p.offer.Binary }},
	}
}

func (p *planning) again() { p.ask(p.index) }

// secret returns what was typed, or the start of the file.
func (p *planning) secret() []byte { return pick(p.fromFile, p.content, p.first.Text) }

// size returns that of a plain secret, or more than fits text shares.
func (p *planning) size() int64 { return max(p.held, int64(len(p.secret()))) }

func (p *planning) whatScreen() screen {
	choose := func(kind shamir.SecretKind, fromFile bool) func() {
		return func() { p.kind, p.fromFile, p.isFolder = kind, fromFile, false; p.onward() }
	}
	sc := screen{
		name: "what", heading: "What do you want to protect?", next: "Choose one.", about: []string{advice.AboutShares},
		choices: []choice{
			{word: "passphrase", label: "A passphrase, or other short text", detail: "You type or paste it, and it comes back exactly.", do: choose("", false)},
			{word: "wallet", label: "A wallet phrase", detail: "The 12 to 24 English words of a cryptocurrency wallet (BIP 39). They are checked, and give short shares.", do: choose(shamir.WalletPhrase, false)},
			{word: "file", label: "A file or a folder", detail: "A key, a document or a backup, of any size.", do: choose("", true)},
		},
		first: pick(p.fromFile, 2, pick(p.kind == shamir.WalletPhrase, 1, 0)),
	}
	if p.offer.Binary {
		sc.choices, sc.first = slices.Delete(sc.choices, 1, 2), min(sc.first, 1)
	}
	return sc
}

var aboutTyping = []string{"Spaces and capitals count. A pasted secret of several lines ends in a line break. To protect exact bytes, give a file."}

func (p *planning) secretScreen() screen {
	return screen{
		name: "secret", heading: "The secret", field: p.first, about: aboutTyping,
		next: "Type or paste the secret.", hint: "It stays hidden, and is not written to disk.",
		enter: action{help: "go on", do: func() {
			switch text := p.first.Text; {
			case len(text) == 0:
				p.note(bad, "The secret is empty: there is nothing to split.")
			case len(text) >= shamir.MaxTextSecret:
				p.first.reset()
				p.note(bad, "That is too long to paste: give it as a file.")
			case bytes.IndexByte(text, 0x1b) >= 0:
				p.first.reset()
				p.note(bad, "An arrow key or another escape sequence went into the secret: type it again, using only Backspace to correct it, or give it as a file.")
			default:
				endLines(p.first)
				p.first.revealed, p.at = false, p.againScreen
			}
		}},
	}
}

// endLines adds a final line feed to a secret of several lines. A pasted last line end
// cannot be told from Enter, and some keys are invalid without it.
func endLines(f *field) {
	if bytes.ContainsRune(f.Text, '\n') && !bytes.HasSuffix(f.Text, []byte("\n")) {
		f.Append('\n')
	}
}

func (p *planning) againScreen() screen {
	return screen{
		name: "again", step: stepWhat, heading: "The secret", field: p.second, about: aboutTyping, back: p.again,
		next: "Enter the secret once more, to rule out a typo.", hint: "The first was " + describeSecret(p.first.Text),
		enter: action{help: "go on", do: func() {
			if endLines(p.second); subtle.ConstantTimeCompare(p.first.Text, p.second.Text) == 0 {
				p.again()
				p.note(bad, "The two entries differ, so both were cleared.")
				return
			}
			p.second.reset()
			p.onward()
		}},
	}
}

// phraseScreen takes the words on one line or on several.
func (p *planning) phraseScreen() screen {
	f := p.first
	return screen{
		name: "phrase", heading: "The wallet phrase", field: f, extends: !f.empty(),
		next: "Type or paste its words, in order.", hint: "They stay hidden. The first four letters of each will do.",
		about: advice.Kept(shamir.WalletPhrase),
		enter: action{help: "go on", do: func() {
			phrase, err := canonicalPhrase(f.Text)
			clear(phrase)
			before := p.words
			switch p.words = bip39.Count(f.Text); {
			case err == nil && p.words == bip39.MostWords:
				p.onward()
			case err == nil:
				p.at = p.wholePhraseScreen
			case p.words != before && p.words < bip39.MostWords:
				f.Append('\n')
				p.note(normal, "%s so far. Go on, or press Enter if that is all.", termtext.Count(p.words, "word"))
			default:
				if p.note(bad, "%s", sentence(err.Error())); p.plain {
					p.again() // there is no way to correct it
				}
			}
		}},
	}
}

// wholePhraseScreen is asked since the start of a longer phrase can pass for a phrase.
func (p *planning) wholePhraseScreen() screen {
	more := func() {
		p.first.Append('\n')
		p.show(p.questions[p.index])
	}
	return screen{
		name: "whole", step: stepWhat, heading: "The wallet phrase", first: -1, noDefault: true, back: more,
		next:    fmt.Sprintf("That is a phrase of %d words. Does yours have exactly %[1]d?", p.words),
		choices: []choice{{word: "yes", label: "Yes", do: p.onward}, {word: "no", label: "No, it has more", do: more}},
	}
}

// canonicalPhrase returns a wallet phrase as recovery gives it, for the caller to clear.
func canonicalPhrase(written []byte) ([]byte, error) {
	text := textenc.ToUTF8(written)
	defer clear(text)
	entropy, err := bip39.Entropy(text)
	if err != nil {
		return nil, err
	}
	defer clear(entropy)
	return bip39.Phrase(entropy), nil
}

func (p *planning) fileScreen() screen {
	sc := screen{name: "file", heading: "Which file or folder?", next: "Pick it, type its path, or drop it on this window."}
	return p.openScreen(sc, p.path, func(path string) {
		p.start("reading", true, func(ctx context.Context) func() {
			picked, _ := os.Lstat(path) // the next call reports any error
			content, isFolder, err := startOfPicked(ctx, path)
			p.onClose(func() { clear(content) })
			return func() {
				if err == nil && isFolder && p.offer.Binary {
					err = errors.New("binary shares are for one file")
				}
				if err != nil {
					p.failed("That cannot be protected", err)
					return
				}
				p.file, p.content, p.isFolder, p.kind = path, content, isFolder, pick(isFolder, shamir.LockedFile, "")
				p.picked = picked
				p.onward()
			}
		})
	})
}

// startOfPicked is startOf for what is to be protected. It refuses at once what would be refused
// after the last question.
func startOfPicked(ctx context.Context, path string) (content []byte, isFolder bool, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, false, infile.Cause(err)
	}
	if info.IsDir() {
		_, err := lock.ListFolder(ctx, path)
		return nil, true, err
	}
	if !safefile.IsOrdinary(info) {
		// The caller opens the file again, and a pipe would have lost its start by then.
		return nil, false, errors.New("it is not an ordinary file")
	}
	return startOf(path)
}

// startOf returns enough of a file to tell whether it fits text shares.
func startOf(path string) (content []byte, isFolder bool, err error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, false, infile.Cause(err)
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, true, nil
	} else if content, err = infile.ReadAtMost(f, shamir.MaxTextSecret+1); err == nil && len(content) == 0 {
		return nil, false, errors.New("it is empty")
	} else {
		return content, false, infile.Cause(err)
	}
}

// checkPicked fails if what was picked has since become something else, such as a link or a pipe.
func (p *planning) checkPicked() error {
	if !p.fromFile || p.picked == nil {
		return nil
	}
	now, err := os.Lstat(p.file)
	if err != nil {
		return fmt.Errorf("%s: %w", p.file, infile.Cause(err))
	}
	if now.Mode().Type() != p.picked.Mode().Type() {
		return fmt.Errorf("%s was replaced after it was chosen: look at it, and choose it again", p.file)
	}
	return nil
}

// wayScreen has the best way to protect a file first.
func (p *planning) wayScreen() screen {
	choose := func(kind shamir.SecretKind) func() { return func() { p.kind = kind; p.onward() } }
	locked := choice{word: "lock", label: "Lock it, and split the key", do: choose(shamir.LockedFile),
		detail: "Every share fits a short card. You keep one encrypted file, in several copies: without it the shares open nothing."}
	direct := choice{word: "direct", label: "Split the file itself", do: choose(""),
		detail: "Each share is as large as the file, and the shares are all that must be kept."}
	sc := screen{name: "way", heading: "How should the file be protected?", next: "The first way suits this file best.", about: []string{advice.AboutShares}}
	if sc.choices = []choice{locked, direct}; len(p.content) <= p.cardLimit() {
		sc.choices = []choice{direct, locked}
	}
	if bip39.IsPhrase(p.content) {
		sc.choices = slices.Insert(sc.choices, 0, choice{word: "wallet", label: "As the wallet phrase that it is", do: choose(shamir.WalletPhrase),
			detail: "The words come back, without their layout. Every share fits a short card."})
	}
	return sc
}

func (p *planning) describeWhat(plan Plan) string {
	what := cmp.Or(plan.File, "the file")
	switch {
	case p.held > 0:
		return "the secret that was recovered"
	case plan.Kind == shamir.WalletPhrase:
		return "a wallet phrase of " + termtext.Count(bip39.Count(p.secret()), "word")
	case plan.Kind == shamir.LockedFile:
		return what + ", locked" + pick(plan.Lock == "", "", " into "+plan.Lock)
	case p.fromFile:
		return what
	}
	return "a text of " + strings.TrimSuffix(describeSecret(p.secret()), ".")
}
