package sheet

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
)

// Signs give away a column that changes what a row means, under a heading that no reader knows. Such a column refuses
// the file. Each is in lower case, and one that ends with a hyphen stands for any word that begins so.
type Signs struct {
	Heading []string // words of its heading
	Cell    []string // all that one of its cells says
	Within  []string // words anywhere in one of its cells
	// Question has words of a heading, such as "Settled", under which a cell may say no.
	Question []string
}

var denials = []string{"no", "n", "not", "false", "error", "нет", "не", "ошибка", "ոչ", "չ-"}

func (s *Signs) denied(heading string, c cell) bool {
	words := wordsOf(c.text)
	return (c.text == "0" || anyOf(denials, words[:min(len(words), 1)])) && anyOf(s.Question, wordsOf(apart(heading)))
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) })
}

func anyOf(signs, words []string) bool {
	return slices.ContainsFunc(signs, func(sign string) bool {
		stem, open := strings.CutSuffix(sign, "-")
		return slices.ContainsFunc(words, func(word string) bool { return word == sign || open && strings.HasPrefix(word, stem) })
	})
}

// apart puts a space wherever a heading such as TxnStatus starts a word.
func apart(heading string) string {
	var spaced strings.Builder
	var last rune
	for _, r := range heading {
		if unicode.IsLower(last) && unicode.IsUpper(r) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		last = r
	}
	return spaced.String()
}

// passOver notes the cells of a row that nobody reads, and refuses any that somebody should.
func (t *Table) passOver(number int, cells []cell) error {
	for i, c := range cells {
		if c.text == "" || slices.ContainsFunc(t.header, func(p place) bool { return p.index == i }) {
			continue
		}
		var heading []string
		if !t.unread[i] {
			t.unread[i], heading = true, wordsOf(apart(t.heading(i)))
		}
		words := wordsOf(c.text)
		for _, column := range t.columns {
			if s := column.Signs; s != nil && (anyOf(s.Heading, heading) || anyOf(s.Within, words) ||
				slices.Contains(s.Cell, strings.ToLower(c.text)) || s.denied(t.heading(i), c)) {
				return fmt.Errorf("row %d, column %s: %.40q may give the %s, and the column is not understood: head it %q if it does, or else remove it",
					number, t.label(i), c.text, column.Headings[0], column.Headings[0])
			}
		}
	}
	return nil
}

func (t *Table) heading(index int) string {
	if index < len(t.headings) {
		return t.headings[index].text
	}
	return ""
}

func (t *Table) label(index int) string {
	if t.heading(index) == "" {
		return letters(index)
	}
	return fmt.Sprintf("%s (%.40q)", letters(index), t.heading(index))
}

// Unread names the columns that have cells, and that no reader asked for.
func (t *Table) Unread() (labels []string) {
	for _, i := range slices.Sorted(maps.Keys(t.unread)) {
		labels = append(labels, t.label(i))
	}
	return labels
}

// Notes says, for a person to read, which parts of the file were not read.
func (t *Table) Notes() (notes []string) {
	for _, label := range t.Unread() {
		notes = append(notes, fmt.Sprintf("column %s is ignored", label))
	}
	return append(notes, t.notes...)
}
