package screens

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sss/sss/internal/app/advice"
	"github.com/sss/sss/internal/wrap/keys"
	"github.com/sss/sss/shamir"
)

// A delivery is how the holders get their shares.
type delivery string

const (
	onStdout  delivery = "stdout"
	inKits    delivery = "kits"
	onCards   delivery = "cards"
	inFiles   delivery = "files"
	underKeys delivery = "keys"
	onScreen  delivery = "screen"
)

// maxCopied is the longest secret, in bytes, whose shares anyone would copy by hand.
const maxCopied = 1024

func (p *planning) binary() bool {
	return p.offer.Binary || p.kind == "" && p.size() > shamir.MaxTextSecret
}

func (p *planning) cardLimit() int {
	if p.offer.CardLimit == nil {
		return shamir.MaxTextSecret
	}
	return p.offer.CardLimit(cmp.Or(p.Parts, shamir.DefaultParts))
}

func (p *planning) fitsCard() bool { return p.kind != "" || p.size() <= int64(p.cardLimit()) }

// tooLong says why the secret does not suit a delivery that is already settled, if so.
func (p *planning) tooLong() string {
	given := p.offer.Given
	switch {
	case (given.Kits || given.Cards) && !p.fitsCard():
		return fmt.Sprintf("A card holds at most %d bytes. A longer secret must be a file, and be locked.", p.cardLimit())
	case p.binary() && (p.offer.Encrypted || given.Manifest != ""):
		return "Shares this large have no manifest, and cannot be encrypted to keys. Lock the file instead."
	case p.binary() && p.way == underKeys:
		p.way = inFiles
		return "Shares this large cannot be encrypted to the holders' keys. Lock the file instead, or choose this again for shares in the clear."
	}
	return ""
}

// deliveries returns those that suit the secret and what was given, the best first.
func (p *planning) deliveries() (ways []choice) {
	given := p.offer.Given
	if given.Kits || given.Cards || p.offer.Encrypted || p.binary() {
		return nil
	}
	fitsCard := p.Offer != nil && p.fitsCard()
	anywhere := p.Folder == "" && !p.FilesOnly
	add := func(way delivery, possible bool, label, detail string) {
		if possible {
			ways = append(ways, choice{word: string(way), label: label, detail: detail, do: func() { p.way = way; p.onward() }})
		}
	}
	add(onStdout, anywhere && p.Pipe, "On standard output, a line for each holder", "")
	add(inKits, fitsCard && p.offer.Kits, "In kits: a folder for each holder", "For a USB stick or a mail. Each has the share, a card to print, instructions, and a page that recovers in any browser.")
	add(onCards, fitsCard, "On cards to print", "Each holder gets a file with the share, and a page to print with instructions for an heir.")
	add(inFiles, true, "In files, one for each holder", "Hand them over in person, or by a channel that you trust.")
	add(underKeys, p.Offer != nil, "Encrypted to their own keys", "Safe to send by any channel. You need each holder's public key, for age or SSH.")
	add(onScreen, anywhere && p.held == 0 && given.Manifest == "" && p.kind != shamir.LockedFile && p.size() <= maxCopied,
		"On this screen, one at a time, to copy by hand", "Nothing is written to disk. Each holder must be here, with pen and paper.")
	return ways
}

// chosenWay returns the delivery, which is files if there is no choice.
func (p *planning) chosenWay() delivery { return pick(len(p.deliveries()) > 1, p.way, inFiles) }

// deliveryQuestions ask how the shares get to the holders, and what goes with them.
func (p *planning) deliveryQuestions() []question {
	given := p.offer.Given
	inFolder := func() bool { return p.chosenWay() != onStdout && p.chosenWay() != onScreen }
	hasCards := func() bool { return given.Kits || given.Cards || p.chosenWay() == inKits || p.chosenWay() == onCards }
	offersManifest := func() bool { return p.Offer != nil && given.Manifest == "" && !p.binary() && p.chosenWay() != onScreen }
	return []question{{
		step: stepDelivery, screen: p.deliveryScreen, applies: func() bool { return len(p.deliveries()) > 1 },
		fill: func(plan *Plan) { plan.Kits, plan.Cards = p.way == inKits, p.way == onCards },
	}, {
		step: stepDelivery, screen: p.keyScreen, applies: func() bool { return p.chosenWay() == underKeys },
		arrive: func() {
			if who := p.holders.value(); who != p.keysOf {
				p.keys, p.keysOf = nil, who
			}
		},
		fill: func(plan *Plan) { plan.Keys = p.keys },
	}, {
		step: stepDelivery, screen: p.folderScreen, applies: func() bool { return inFolder() && p.Folder == "" },
		fill: func(plan *Plan) { plan.Folder = expand(p.folder.value()) },
	}, {
		step: stepDelivery, screen: p.lockScreen, applies: func() bool { return p.kind == shamir.LockedFile && given.Lock == "" && p.held == 0 },
		arrive: func() {
			path, _ := filepath.Abs(p.file)
			p.lockFile.fallback = strings.Trim(filepath.Base(path), `/\`) + ".age"
		},
		fill: func(plan *Plan) { plan.Lock = expand(p.lockFile.value()) },
	}, {
		step: stepDelivery, screen: p.manifestScreen, applies: offersManifest,
		fill: func(plan *Plan) {
			plan.Manifest = pick(p.manifest, filepath.Join(plan.Folder, "manifest.txt"), "")
		},
	}, {
		step: stepDelivery, fill: func(plan *Plan) { plan.Title = p.titleField.value() },
		screen: p.labelScreen(p.titleField, "What is this secret called?", "Type a title for the holders to see, or just press Enter.", "For example: Mum's passwords"),
		applies: func() bool {
			return given.Title == "" && (hasCards() || given.Manifest != "" || offersManifest() && p.manifest)
		},
	}, {
		step: stepDelivery, fill: func(plan *Plan) { plan.Note = p.noteField.value() },
		screen:  p.labelScreen(p.noteField, "What should an heir know?", "Type a note for the cards, or just press Enter.", "What this opens, whom to call, and where any locked file is kept."),
		applies: func() bool { return given.Note == "" && hasCards() },
	}}
}

func (p *planning) deliveryScreen() screen {
	sc := screen{name: "delivery", heading: "How do the holders get their shares?", next: "Choose one.", choices: p.deliveries(),
		about: []string{"Whoever collects enough shares has the secret, so no two should travel or be kept together."}}
	sc.first = max(0, slices.IndexFunc(sc.choices, func(c choice) bool { return c.word == string(p.way) }))
	switch {
	case p.Offer == nil:
	case !p.fitsCard():
		sc.body = []line{linef(faint, "This secret is too long for cards and kits. A file that is locked is not.")}
	case !p.offer.Kits:
		sc.body = []line{linef(faint, "There are no kits, since this sss was built without the recovery page.")}
	}
	return sc
}

func (p *planning) keyScreen() screen {
	n, names, _ := p.parseHolders()
	i := len(p.keys)
	if i == n {
		return screen{name: "keys", heading: "The holders' keys", next: fmt.Sprintf("You have given all %d.", n), choices: []choice{
			{word: "keep", label: "Keep them", do: p.onward}, {word: "again", label: "Give them again", do: func() { p.keys = nil }},
		}}
	}
	who := advice.Holder(i+1, append(slices.Clip(names), make([]string, n)...)[i])
	sc := screen{
		name: fmt.Sprint("key", i), heading: fmt.Sprintf("Key %d of %d", i+1, n), field: p.key,
		next: "Paste the public key of " + who + ", or give the path of its file.", hint: "It begins with age1 or ssh-.",
		about: []string{"Get each key from its holder by a channel that you trust: whoever has the private half gets the share."},
		enter: action{help: "go on", do: func() {
			key := p.key.value()
			if readable(expand(key)) == nil {
				content, _, _ := startOf(expand(key))
				key = string(content)
				clear(content)
			}
			key, err := keys.PublicKey(key, p.keys)
			if p.key.reset(); err != nil {
				p.failed("That will not do", err)
			} else if p.keys = append(p.keys, key); len(p.keys) == n {
				p.onward()
			}
		}},
	}
	if i > 0 {
		sc.back = func() { p.keys = p.keys[:i-1] }
	}
	return sc
}

func (p *planning) folderScreen() screen {
	return screen{
		name: "folder", heading: "Where should the files go?", field: p.folder, enter: action{help: "go on", do: p.onward},
		next: "Name a folder; it is made if it is missing.", hint: "Together the files give the secret away: hand them out, then delete them.",
	}
}

func (p *planning) lockScreen() screen {
	return screen{
		name: "lock", heading: "Where should the locked file go?", field: p.lockFile, enter: action{help: "go on", do: p.onward},
		body: paragraphs(normal, strings.Join(advice.Kept(shamir.LockedFile), " ")), next: "Name a new file.",
	}
}

func (p *planning) manifestScreen() screen {
	choose := func(wanted bool) func() { return func() { p.manifest = wanted; p.onward() } }
	return screen{
		name: "manifest", heading: "Do you want a manifest?", next: "Choose one. A manifest can also be made later.", first: pick(p.manifest, 0, 1),
		body:    paragraphs(normal, "It is a public file. With it each holder can check their share alone, and you can find out at any time whether they all still have one."),
		about:   []string{advice.AboutManifest},
		choices: []choice{{word: "yes", label: "Yes, write manifest.txt too", do: choose(true)}, {word: "no", label: "No", do: choose(false)}},
	}
}

func (p *planning) labelScreen(f *field, heading, next, hint string) func() screen {
	return func() screen {
		return screen{name: f.label, heading: heading, field: f, next: next, hint: hint, enter: action{help: "go on", do: p.onward},
			about: []string{"Anyone who finds a share can read this, so put nothing secret into it."}}
	}
}

func (p *planning) describeDelivery(plan Plan) string {
	what := "a file each"
	switch {
	case p.chosenWay() == onScreen:
		return "their shares on this screen, to copy by hand"
	case p.chosenWay() == onStdout:
		return "a line each, on standard output"
	case plan.Kits:
		what = "a kit each"
	case plan.Cards:
		what = "a card and a file each"
	}
	if plan.Keys != nil || p.offer.Encrypted {
		what += ", encrypted to their keys"
	}
	return what + ", in the folder " + plan.Folder
}
