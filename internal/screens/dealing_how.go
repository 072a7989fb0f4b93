package screens

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"filippo.io/age"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/app/handout"
	"github.com/sss/sss/internal/term/termtext"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/shamir"
)

// A delivery is how the holders get their shares. Its text is the word for it at a prompt.
type delivery string

const (
	onStdout  delivery = "stdout"
	inKits    delivery = "kits"
	onCards   delivery = "cards"
	inFiles   delivery = "files"
	underKeys delivery = "keys"
	onScreen  delivery = "screen"
)

// deliveryChoices has them all, the best first.
var deliveryChoices = []choice{{
	word:  string(onStdout),
	label: "On standard output, a line for each holder",
}, {
	word:  string(inKits),
	label: "In kits: a folder for each holder",
	detail: "For a USB stick that you hand over in person. " +
		"Each has the share, a card to print, instructions, and a page that recovers in any browser.",
}, {
	word:   string(onCards),
	label:  "On cards to print",
	detail: "Each holder gets a file with the share, and a page to print with instructions for an heir.",
}, {
	word:   string(inFiles),
	label:  "In files, one for each holder",
	detail: "Hand them over in person, or by a channel that you trust.",
}, {
	word:   string(underKeys),
	label:  "Encrypted to their own keys",
	detail: "Safe to send by any channel. You need each holder's public key, for age or SSH.",
}, {
	word:   string(onScreen),
	label:  "On this screen, one at a time, to copy by hand",
	detail: "Nothing is written to disk. Each holder must be here, with pen and paper.",
}}

func (way delivery) needsFolder() bool { return way != onStdout && way != onScreen }

// mark sets the parts of a request that this answer settles by itself.
func (way delivery) mark(r *handout.Request) {
	switch way {
	case inKits:
		r.Kits = true
	case onCards:
		r.Cards = true
	case onScreen:
		r.ByHand = true
	}
}

// apply is mark with stand-ins for the folder and the keys, which later questions ask for. The
// request can then be validated, but not dealt.
func (way delivery) apply(r *handout.Request) {
	way.mark(r)
	r.Folder = ""
	if way.needsFolder() {
		r.Folder = "folder"
	}
	if way == underKeys {
		r.Recipients = make([]age.Recipient, r.Scheme.Holders)
	}
}

// outlineFor returns the form's outline with a delivery.
func (f *dealingForm) outlineFor(way delivery) handout.Request {
	r := f.outline()
	way.apply(&r)
	return r
}

// offers reports whether a delivery suits the caller, the secret and what was given.
func (f *dealingForm) offers(way delivery) bool {
	switch {
	case !way.needsFolder() && (f.FilesOnly || f.Given.Folder != ""):
		return false
	case way == onStdout && !f.Pipe:
		return false
	case f.Basic && way.needsFolder() && way != inFiles:
		return false
	}
	return f.outlineFor(way).Validate() == nil
}

// deliveries returns those that there are to choose from.
func (f *dealingForm) deliveries() (choices []choice) {
	if f.Given.HasCards() || f.Given.IsEncrypted() {
		return nil // it is settled
	}
	for _, c := range deliveryChoices {
		way := delivery(c.word)
		if !f.offers(way) {
			continue
		}
		c.do = func() {
			f.way = way
			f.onward()
		}
		choices = append(choices, c)
	}
	return choices
}

func (f *dealingForm) asksForDelivery() bool { return len(f.deliveries()) > 1 }

// chosenWay returns the delivery, which is files if there is no choice.
func (f *dealingForm) chosenWay() delivery {
	if !f.asksForDelivery() {
		return inFiles
	}
	return f.way
}

// acceptSecret reports whether the secret suits a delivery that is already settled. If not, it says
// why, and asks the present question again.
func (f *dealingForm) acceptSecret() bool {
	var why string
	outline := f.outlineUnder(f.leastThreshold()) // a rule is held against the secret at its own question
	switch handout.ReasonOf(outline.Validate()) {
	case handout.TooLongForCard:
		why = fmt.Sprintf("A card holds at most %d bytes. A longer secret must be a file, and be locked.",
			outline.CardLimit())
	case handout.TooLongForManifest, handout.TooLongToEncrypt, handout.BinaryManifest, handout.BinaryEncrypted:
		why = "Shares this large have no manifest, and cannot be encrypted to keys. Lock the file instead."
	default:
		if f.way != underKeys || f.offers(underKeys) {
			return true
		}
		f.way = inFiles
		why = "Shares this large cannot be encrypted to the holders' keys. " +
			"Lock the file instead, or choose this again for shares in the clear."
	}
	f.again()
	f.note(bad, "%s", why)
	return false
}

const manifestName = "manifest.txt"

func (f *dealingForm) offersManifest() bool {
	r := f.outlineFor(f.chosenWay())
	r.Manifest = manifestName
	return !f.Basic && f.Given.Manifest == "" && r.Validate() == nil
}

// chosenForms returns the outline with the delivery and the manifest as they were chosen.
func (f *dealingForm) chosenForms() handout.Request {
	r := f.outlineFor(f.chosenWay())
	if f.wantsManifest && f.offersManifest() {
		r.Manifest = manifestName
	}
	return r
}

// deliveryQuestions ask how the shares get to the holders, and what goes with them.
func (f *dealingForm) deliveryQuestions() []question {
	return []question{{
		step:    stepDelivery,
		screen:  f.deliveryScreen,
		applies: f.asksForDelivery,
		fill:    func(a *Answers) { f.way.mark(&a.Request) },
	}, {
		step:    stepDelivery,
		screen:  f.keyScreen,
		applies: func() bool { return f.chosenWay() == underKeys },
		arrive:  f.forgetOtherHoldersKeys,
		fill:    f.fillKeys,
	}, {
		step:    stepDelivery,
		screen:  f.folderScreen,
		applies: func() bool { return f.chosenWay().needsFolder() && f.Given.Folder == "" },
		fill:    func(a *Answers) { a.Folder = expand(f.folder.value()) },
	}, {
		step:    stepDelivery,
		screen:  f.lockScreen,
		applies: f.asksForLockFile,
		arrive:  f.suggestLockFile,
		fill:    func(a *Answers) { a.LockInto = expand(f.lockFile.value()) },
	}, {
		step:    stepDelivery,
		screen:  f.lockKeyScreen,
		applies: f.asksForLockKey,
		fill:    func(a *Answers) { a.LockKey = expand(f.lockKeyFile.value()) },
	}, {
		step:    stepDelivery,
		screen:  f.manifestScreen,
		applies: f.offersManifest,
		arrive:  func() { f.manifestPath = f.answers().FreePathOutside(manifestName) },
		fill: func(a *Answers) {
			if f.wantsManifest {
				a.Manifest = f.manifestPath
			}
		},
	}, {
		step:    stepDelivery,
		screen:  f.titleScreen,
		applies: func() bool { return f.Given.Title == "" && f.chosenForms().ShowsTitle() },
		fill:    func(a *Answers) { a.Title = f.titleField.value() },
	}, {
		step:    stepDelivery,
		screen:  f.noteScreen,
		applies: func() bool { return f.Given.Note == "" && f.chosenForms().ShowsNote() },
		fill:    func(a *Answers) { a.Note = f.noteField.value() },
	}}
}

func (f *dealingForm) deliveryScreen() screen {
	sc := screen{
		name:    "delivery",
		heading: "How do the holders get their shares?",
		next:    "Choose one.",
		choices: f.deliveries(),
		about:   []string{"Whoever collects enough shares has the secret, so no two should travel or be kept together."},
	}
	sc.first = placeOfChoice(sc.choices, string(f.way))
	if f.Basic {
		return sc
	}
	switch handout.ReasonOf(f.outlineFor(inKits).Validate()) {
	case handout.TooLongForCard:
		sc.body = []line{linef(faint, "This secret is too long for cards and kits. A file that is locked is not.")}
	case handout.RuleTooLongForCard:
		sc.body = []line{linef(faint, "There are no cards or kits, since a holder appears too often in the rule.")}
	case handout.NoRecoveryPage:
		sc.body = []line{linef(faint, "There are no kits, since this sss was built without the recovery page.")}
	}
	return sc
}

// placeOfChoice returns the index of the choice with a word, or else that of the first choice.
func placeOfChoice(choices []choice, word string) int {
	return max(0, slices.IndexFunc(choices, func(c choice) bool { return c.word == word }))
}

// A holderKey is a public key, as it was given and as age takes it.
type holderKey struct {
	text      string
	recipient age.Recipient
}

func (f *dealingForm) keyTexts() (texts []string) {
	for _, key := range f.keys {
		texts = append(texts, key.text)
	}
	return texts
}

func (f *dealingForm) fillKeys(a *Answers) {
	a.Keys = f.keyTexts()
	a.Recipients = []age.Recipient{}
	for _, key := range f.keys {
		a.Recipients = append(a.Recipients, key.recipient)
	}
}

func (f *dealingForm) forgetOtherHoldersKeys() {
	// A rule may put the same holders in another order.
	holders := fmt.Sprintf("%s %q", f.holders.value(), f.answers().Names)
	if holders != f.keysOf {
		f.keys = nil
		f.keysOf = holders
	}
}

func (f *dealingForm) keyScreen() screen {
	holders, _, _ := f.parseHolders()
	have := len(f.keys)
	if have == holders {
		return f.allKeysScreen()
	}
	who := advice.Holder(have+1, f.answers().Name(have+1))
	sc := screen{
		name:    fmt.Sprint("key", have),
		heading: fmt.Sprintf("Key %d of %d", have+1, holders),
		field:   f.key,
		next:    "Paste the public key of " + who + ", or give the path of its file.",
		hint:    "It begins with age1 or ssh-.",
		about: []string{
			"Get each key from its holder by a channel that you trust: whoever has the private half gets the share.",
		},
		enter: action{help: "go on", do: func() { f.takeKey(holders) }},
	}
	if have > 0 {
		sc.back = func() { f.keys = f.keys[:have-1] }
	}
	return sc
}

// takeKey takes the key in the field, and goes on once there is one for each of the holders.
func (f *dealingForm) takeKey(holders int) {
	key, err := f.readKey(f.key.value())
	f.key.reset()
	if err != nil {
		f.failed("That will not do", err)
		return
	}
	f.keys = append(f.keys, key)
	if len(f.keys) == holders {
		f.onward()
	}
}

// readKey reads a public key from a text, or from the file that the text names.
func (f *dealingForm) readKey(typed string) (holderKey, error) {
	if path := expand(typed); readable(path) == nil {
		content, _, _ := startOf(path)
		typed = string(content)
		clear(content)
	}
	text, err := keys.PublicKey(typed, f.keyTexts())
	if err != nil {
		return holderKey{}, err
	}
	recipient, err := keys.ParseKey(text, f.KeyUser)
	return holderKey{text, recipient}, err
}

func (f *dealingForm) allKeysScreen() screen {
	return screen{
		name:    "keys",
		heading: "The holders' keys",
		next:    fmt.Sprintf("You have given all %d.", len(f.keys)),
		choices: []choice{
			{word: "keep", label: "Keep them", do: f.onward},
			{word: "again", label: "Give them again", do: func() { f.keys = nil }},
		},
	}
}

func (f *dealingForm) goOn() action { return action{help: "go on", do: f.onward} }

func (f *dealingForm) folderScreen() screen {
	return screen{
		name:    "folder",
		heading: "Where should the files go?",
		field:   f.folder,
		next:    "Name a folder; it is made if it is missing.",
		hint:    "Together the files give the secret away: hand them out, then delete them.",
		enter:   f.goOn(),
	}
}

func (f *dealingForm) asksForLockFile() bool {
	isLocked := f.secretKind == shamir.LockedFile || (f.secretKind == shamir.AgeKey && f.fromFile)
	return isLocked && f.Given.LockInto == "" && !f.isResharing()
}

func (f *dealingForm) suggestLockFile() {
	path, _ := filepath.Abs(f.file)
	name := strings.Trim(filepath.Base(path), `/\`)
	switch {
	case len(f.moreFiles) > 0:
		name = "contents"
	case f.secretKind == shamir.AgeKey && !f.isFolder:
		name = strings.TrimSuffix(name, filepath.Ext(name)) // It comes back as a zip.
	}
	f.lockFile.fallback = name + handout.AgeSuffix
}

func (f *dealingForm) lockScreen() screen {
	return screen{
		name:    "lock",
		heading: "Where should the locked file go?",
		body:    paragraphs(normal, strings.Join(advice.Kept(f.secretKind), " ")),
		field:   f.lockFile,
		next:    "Name a new file.",
		enter:   f.goOn(),
	}
}

func (f *dealingForm) manifestScreen() screen {
	choose := func(wanted bool) func() {
		return func() {
			f.wantsManifest = wanted
			f.onward()
		}
	}
	sc := screen{
		name:    "manifest",
		heading: "Do you want a manifest?",
		body: paragraphs(normal, "It is a public file. With it each holder can check their share alone, "+
			"and you can find out at any time whether they all still have one."),
		next:  "Choose one. A manifest can also be made later.",
		about: []string{advice.AboutManifest},
		choices: []choice{
			{word: "yes", label: "Yes, write " + termtext.Name(f.manifestPath) + " too", do: choose(true)},
			{word: "no", label: "No", do: choose(false)},
		},
	}
	if !f.wantsManifest {
		sc.first = placeOfChoice(sc.choices, "no")
	}
	return sc
}

func (f *dealingForm) titleScreen() screen {
	sc := f.labelScreen(f.titleField)
	sc.heading = "What is this secret called?"
	sc.next = "Type a title for the holders to see, or just press Enter."
	sc.hint = "For example: Mum's passwords"
	return sc
}

func (f *dealingForm) noteScreen() screen {
	sc := f.labelScreen(f.noteField)
	sc.heading = "What should an heir know?"
	sc.next = "Type a note for the cards, or just press Enter."
	sc.hint = "What this opens, whom to call, and where any locked file is kept."
	return sc
}

func (f *dealingForm) labelScreen(input *field) screen {
	return screen{
		name:  input.label,
		field: input,
		enter: f.goOn(),
		about: []string{"Anyone who finds a share can read this, so put nothing secret into it."},
	}
}

func (f *dealingForm) describeDelivery(a Answers) string {
	what := "a file each"
	switch way := f.chosenWay(); {
	case way == onScreen:
		return "their shares on this screen, to copy by hand"
	case way == onStdout:
		return "a line each, on standard output"
	case a.Kits:
		what = "a kit each"
	case a.Cards:
		what = "a card and a file each"
	}
	if a.IsEncrypted() || a.Keys != nil {
		what += ", encrypted to their keys"
	}
	return what + ", in the folder " + a.Folder
}
