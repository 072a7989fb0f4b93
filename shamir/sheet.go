package shamir

import (
	"sort"
	"unicode/utf8"

	"github.com/sss/sss/internal/bech32"
)

// A sheet is a text reduced to its cells: the letters, digits and question marks.
// Whatever lay between them, from spaces and quotes to mail quoting and the bytes
// of a legacy code page, is only remembered as a gap. Lengths and checksums then
// say where a share ends, and no kind of decoration needs a rule of its own.
//
// Code that reads a sheet branches on gaps, on characters outside the alphabet,
// and on totals over many cells, but not on the value of one cell of a share.
type sheet struct {
	name   string
	values []byte // of each cell; look-alikes read as what they resemble
	flags  []byte
	lines  []line // those that have cells
	effort int    // what is left for guesswork, in cells visited
}

type line struct {
	cell     int // its first
	number   int
	from, to int  // its bytes in the text
	comment  bool // it begins with a # that stands apart
}

// The flags of a cell.
const (
	afterGap   = 1 << iota // it begins a word
	afterBreak             // it begins a line
	afterColon             // the gap before it has a colon
	unreadable             // it is a ?
	sixOrEight             // it is a b
	digitOne               // it is a 1, which only the marker should have
	digit
	capital
)

// Values of single characters.
var valueS, valueL, valueSix, valueEight = bech32.Value('s'), bech32.Value('l'), bech32.Value('6'), bech32.Value('8')

// scan makes a sheet of UTF-8 text.
func scan(name string, text []byte) (*sheet, error) {
	lines := countLines(text)
	if lines > MaxLines+1 {
		return nil, errorf(ErrTooLarge, "%s is over the limit of %d lines", name, MaxLines)
	}
	sh := &sheet{name: name, values: make([]byte, 0, len(text)), flags: make([]byte, 0, len(text)), lines: make([]line, 0, min(lines, len(text)/2+1))}
	current, gap, rowLabel := line{number: 1}, byte(afterGap|afterBreak), 0
	endLine := func(at int) error {
		if at-current.from > MaxLineSize {
			return errorf(ErrTooLarge, "%s:%d: the line is over the limit of %d MiB, and no share is that long", name, current.number, MaxLineSize>>20)
		}
		if current.to = at; len(sh.values) > current.cell {
			sh.lines = append(sh.lines, current)
		}
		return nil
	}
	for at := 0; at < len(text); {
		c, size := text[at], 1
		if c >= utf8.RuneSelf {
			var r rune
			if r, size = utf8.DecodeRune(text[at:]); r >= '！' && r <= '～' {
				c = byte(r - '！' + '!') // full width
			}
		}
		at += size
		isDigit := bech32.Within(c, '0', '9')
		if isDigit|bech32.Within(c|0x20, 'a', 'z') == 1 {
			sh.values = append(sh.values, bech32.Value(c))
			sh.flags = append(sh.flags, gap|isDigit*digit|bech32.Within(c, 'A', 'Z')*capital|
				bech32.Within(c, '1', '1')*digitOne|bech32.Within(c|0x20, 'b', 'b')*sixOrEight)
			gap = 0
			continue
		}
		next := byte('\n')
		if at < len(text) {
			next = text[at]
		}
		cells := len(sh.values) - current.cell
		switch {
		case c == '?':
			sh.values, sh.flags, gap = append(sh.values, 0), append(sh.flags, gap|unreadable), 0
			continue
		case c == '\n' || c == '\r' && (at == len(text) || next != '\n'):
			if err := endLine(at); err != nil {
				sh.clear()
				return nil, err
			}
			current = line{cell: len(sh.values), number: current.number + 1, from: at}
			gap |= afterBreak
		case c == '\\' && bech32.Within(next, 'n', 'n')|bech32.Within(next, 'r', 'r')|bech32.Within(next, 't', 't') == 1:
			at++ // an escape in a quoted string
		case c == '#' && cells == 0 && (next <= ' ' || next == '#'):
			current.comment = true
		case (c == '.' || c == ')' || c == ':') && (next == ' ' || next == '\t') && gap == 0 && cells <= 3:
			// Rows copied from paper are often numbered 1., 2., 3.
			if n := decimal(text[at-size-cells : at-size]); n == 1 || n == rowLabel+1 {
				rowLabel, gap = n, sh.flags[current.cell]&(afterBreak|afterColon)
				sh.values, sh.flags = sh.values[:current.cell], sh.flags[:current.cell]
				break
			}
			fallthrough
		case c == textSeparator:
			gap |= bech32.Within(c, textSeparator, textSeparator) * afterColon
		}
		gap |= afterGap
	}
	if err := endLine(len(text)); err != nil {
		sh.clear()
		return nil, err
	}
	sh.effort = int(min(baseEffort, 1024*int64(len(sh.values)+512))) + 8*len(sh.values)
	return sh, nil
}

// countLines counts the lines that LF, CR LF or a lone CR end, and one after them.
func countLines(text []byte) int {
	n, afterCR := 1, byte(0)
	for _, c := range text {
		isCR := bech32.Within(c, '\r', '\r')
		n, afterCR = n+int(isCR|bech32.Within(c, '\n', '\n')&^afterCR), isCR
	}
	return n
}

// baseEffort pays for mending thousands of shares. Together with an allowance for
// each cell, it keeps the time linear whatever the text is.
const baseEffort = 1 << 25

// decimal returns the number that b spells, or 0.
func decimal(b []byte) int {
	n, ok := 0, byte(1)
	for _, c := range b {
		n, ok = 10*n+int(c-'0'), ok&bech32.Within(c, '0', '9')
	}
	return n * int(ok)
}

func (sh *sheet) clear() {
	clear(sh.values[:cap(sh.values)])
	clear(sh.flags[:cap(sh.flags)])
}

// spend reports whether there is effort left for visiting n cells.
func (sh *sheet) spend(n int) bool {
	sh.effort = max(sh.effort-n, 0)
	return sh.effort > 0
}

func (sh *sheet) has(cell int, flag byte) bool {
	return cell < len(sh.flags) && sh.flags[cell]&flag != 0
}

// boundary reports whether a word ends just before cell. A question mark that
// ends a sentence does not count as part of its last word.
func (sh *sheet) boundary(cell int) bool {
	if sh.has(cell, unreadable) && !sh.has(cell, afterGap) {
		cell++
	}
	return cell == len(sh.flags) || sh.has(cell, afterGap)
}

// lineAt returns the index in sh.lines of the line that has cell.
func (sh *sheet) lineAt(cell int) int {
	return sort.Search(len(sh.lines), func(i int) bool { return sh.lines[i].cell > cell }) - 1
}

// lineEnd returns the cell after the last of sh.lines[i].
func (sh *sheet) lineEnd(i int) int {
	if i+1 < len(sh.lines) {
		return sh.lines[i+1].cell
	}
	return len(sh.values)
}

// count returns how many cells from from to to−1 have the flag.
func (sh *sheet) count(from, to int, flag byte) (n int) {
	for _, f := range sh.flags[from:max(from, min(to, len(sh.flags)))] {
		n += int(f & flag / flag)
	}
	return n
}

// minRest is the length of the shortest rest, less a missing character.
const minRest = 60

// random reports whether some minRest cells in a row, from from to to−1, have
// enough digits to be part of a share. Nine characters of the 32 are digits; the
// odds against a true rest failing are two million to one.
func (sh *sheet) random(from, to int) bool {
	var n, best int
	for i := from; i < to; i++ {
		n += int(sh.flags[i] & digit / digit)
		if i-from >= minRest {
			n -= int(sh.flags[i-minRest] & digit / digit)
		}
		best = max(best, n)
	}
	return to-from >= minRest && best >= 3
}

// Sets of values, as bit masks.
var (
	commonLetters = valueSet("aehnrst")      // over half of prose, and a fifth of a share
	rareLetters   = valueSet("gjkmpquvwxyz") // over a third of a share, and nothing of a number or a hash
)

func valueSet(chars string) (set uint32) {
	for _, c := range []byte(chars) {
		set |= 1 << bech32.Value(c)
	}
	return set
}

// dealt reports whether the cells from from to to−1 are spread over the alphabet as
// a share's are, in one word or in even groups, and not as those of prose, numbers, hashes or base64.
func (sh *sheet) dealt(from, to int) bool {
	var common, rare, turns, caseTurns, uneven, lastWord int
	for i, start := from, from; i < to; i++ {
		if i > from && sh.has(i, afterGap) {
			if i-start != lastWord {
				uneven++
			}
			start, lastWord = i, i-start
		}
		v, changed := sh.values[i], sh.flags[i]^sh.flags[max(from, i-1)]
		common, rare = common+int(commonLetters>>v&1), rare+int(rareLetters>>v&1)
		turns += int(changed & digit / digit)
		caseTurns += int(changed & capital / capital &^ (changed & digit / digit))
	}
	n := to - from
	return common <= n/2 && rare >= n/7 && turns >= max(1, n/8) && caseTurns <= n/10 && uneven <= 2+n/15
}

// marker returns the first cell at or after from where "sss1" and a version
// stand, or the end. With current set, only this format's version counts.
func (sh *sheet) marker(from int, current bool) int {
	for i := from; i+len(textMarker) < len(sh.values); i++ {
		if sh.flags[i+3]&digitOne == 0 {
			continue
		}
		v := sh.values[i:]
		differs := (v[0] ^ valueS) | (v[1] ^ valueS) | (v[2] ^ valueS)
		if current {
			differs |= v[4] ^ formatVersion
		}
		if differs == 0 {
			return i
		}
	}
	return len(sh.values)
}

// nearMarker reports whether the word at cell may begin with a mistyped marker:
// three of its first four characters belong in one.
func (sh *sheet) nearMarker(cell int) bool {
	if cell+2*len(textMarker) > len(sh.values) {
		return false
	}
	var n byte
	for i := cell; i < cell+len(textMarker); i++ {
		v := sh.values[i]
		n += bech32.Within(v, valueS, valueS) | bech32.Within(v, valueL, valueL) | sh.flags[i]&unreadable/unreadable
	}
	return n >= 3
}
