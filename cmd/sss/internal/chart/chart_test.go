package chart

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
)

func TestBarShowsRareClasses(t *testing.T) {
	classes := []Class{{Mark: 'a'}, {Mark: 'b'}, {Mark: 'c'}}
	for want, counts := range map[string][]int{
		"aaaaaaaaac": {999_999_999, 0, 1},
		"abbbbbbbbc": {1, 1000, 1},
		"aaaaaccccc": {3, 0, 3},
		"aaaabbbccc": {1, 1, 1},
		"":           {0, 0, 0},
	} {
		if got := Bar(classes, counts, 10); got != want {
			t.Errorf("%v: got %q, want %q", counts, got, want)
		}
	}
}

func TestSample(t *testing.T) {
	if got, want := Sample(3, 27, Step(24, 3), -1, 10, 11, 28), []int{3, 10, 11, 20, 27}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestMarksStandAtTheirTicks(t *testing.T) {
	text := Lines{Series: []Series{{Mark: '@', Y: []int{0, 10, 20}}, {Mark: '#', Y: []int{20, 10}}}}.Text()
	row := func(label string) []rune {
		before, after, _ := strings.Cut(text, label)
		line, _, _ := strings.Cut(before[strings.LastIndex(before, "\n")+1:]+label+after, "\n")
		return []rune(line)
	}
	var ticks []int
	for i, r := range row("└") {
		if r == '┬' {
			ticks = append(ticks, i)
		}
	}
	if len(ticks) != 3 || slices.Index(row(" 0 ┤"), '@') != ticks[0] || slices.Index(row(" 20 ┤"), '#') != ticks[0] ||
		slices.Index(row(" 10 ┤"), overlap) != ticks[1] || slices.Index(row(" 20 ┤"), '@') != ticks[2] {
		t.Errorf("marks are out of place:\n%s", text)
	}
}

func TestTextInAPictureStaysText(t *testing.T) {
	const name = `<b>"R&D"</b>`
	for _, picture := range []string{
		Lines{Title: name, Series: []Series{{Name: name, Y: []int{0}}}}.SVG(),
		Bars{Title: name, X: []int{0}, Classes: []Class{{}}, Panels: []Panel{{name, [][]int{{1}}}}}.SVG(),
	} {
		var svg struct {
			Title string   `xml:"title"`
			Texts []string `xml:"text"`
		}
		if err := xml.Unmarshal([]byte(picture), &svg); err != nil || svg.Title != name || !slices.Contains(svg.Texts[1:], name) {
			t.Errorf("read back %+v: %v", svg, err)
		}
	}
}
