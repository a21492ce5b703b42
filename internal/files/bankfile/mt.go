package bankfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/sheet"
)

// An mtText is one SWIFT MT message, before its fields are understood.
type mtText struct {
	kind   string // such as 910, if it has a header
	uetr   string
	fields []mtField
}

type mtField struct {
	tag   string
	lines []string
	line  int // where it starts in the file
}

func (f *mtField) failf(format string, args ...any) error {
	return fmt.Errorf("line %d, field %s: %s", f.line, f.tag, fmt.Sprintf(format, args...))
}

// find returns the first field with one of the tags, or nil.
func (t *mtText) find(tags ...string) *mtField {
	if i := slices.IndexFunc(t.fields, func(f mtField) bool { return slices.Contains(tags, f.tag) }); i >= 0 {
		return &t.fields[i]
	}
	return nil
}

// first returns the first line of such a field, or "".
func (t *mtText) first(tags ...string) field {
	if f := t.find(tags...); f != nil {
		return field(f.lines[0])
	}
	return ""
}

var (
	mtTag    = regexp.MustCompile(`^:(\d\d[A-Z]?):`)
	mtKind   = regexp.MustCompile(`\{2:[IO](\d{3})`)
	mtUETR   = regexp.MustCompile(`\{121:([^}]{36})\}`)
	mtBreaks = strings.NewReplacer("{1:", "\n{1:", "{4:", "{4:\n", "-}", "\n-}")
)

const maxMTFields = 3 * sheet.MaxRows

// splitMT cuts a file into messages, which may have their header blocks or be the text block alone.
func splitMT(text string) (all []mtText, _ error) {
	var header mtText
	number, fields, inBlock, inText := 0, 0, false, false
	for whole := range strings.Lines(text) {
		number++
		for line := range strings.Lines(mtBreaks.Replace(whole)) {
			line = strings.Trim(line, " \t\n\x01\x03\u00a0")
			tag := mtTag.FindStringSubmatch(line)
			switch {
			case line == "":
			case strings.HasPrefix(line, "-}") || line == "-" || line == "$":
				inBlock, inText = false, false
			case strings.HasPrefix(line, "{"):
				if inBlock {
					return nil, fmt.Errorf("line %d: the message before it is cut short", number)
				}
				header.readHeader(line)
				inBlock, inText = strings.HasSuffix(line, "{4:"), false
			case tag != nil && tag[1] == "20":
				all, header, inText = append(all, header), mtText{}, true
				fallthrough
			case tag != nil && inText:
				t := &all[len(all)-1]
				t.fields, fields = append(t.fields, mtField{tag[1], []string{strings.TrimSpace(line[len(tag[0]):])}, number}), fields+1
			case tag != nil:
				return nil, fmt.Errorf("line %d: the field %s is in no message, which starts with the field 20", number, tag[1])
			case inText:
				t := &all[len(all)-1]
				f := &t.fields[len(t.fields)-1]
				f.lines = append(f.lines[:min(len(f.lines), 8)], line)
			}
		}
		if fields > maxMTFields {
			return nil, errors.New("it has more than 300,000 fields: split it")
		}
	}
	if inBlock || all == nil {
		return nil, errors.New("its last message is cut short")
	}
	return all, nil
}

func (t *mtText) readHeader(line string) {
	if m := mtKind.FindStringSubmatch(line); m != nil {
		t.kind = m[1]
	}
	if m := mtUETR.FindStringSubmatch(line); m != nil {
		t.uetr = m[1]
	}
}

var namedMT910 = regexp.MustCompile(`(?i)(mt[-_ ]?910|\.910$)[^/\\]*$`)

func readMT(name, text string) (messages []message, _ error) {
	texts, err := splitMT(text)
	for i := 0; err == nil && i < len(texts); i++ {
		t := &texts[i]
		var m message
		switch t.kind = cmp.Or(t.kind, t.guessKind(name)); t.kind {
		case "900", "910", eitherAdvice:
			m, err = t.advice(Place(fmt.Sprint("message ", i+1)))
		case "940", "950":
			m, err = t.statement()
		default:
			err = fmt.Errorf("line %d: this message is not an MT900, MT910, MT940 or MT950", t.fields[0].line)
		}
		messages = append(messages, m)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return messages, nil
}

// eitherAdvice is the kind of a message that could confirm a credit or a debit.
const eitherAdvice = "9x0"

// guessKind tells a message with no header by its fields. All those of an MT900 are an MT910's too.
func (t *mtText) guessKind(file string) string {
	switch {
	case t.find("60F", "60M") != nil:
		return "940"
	case t.find("32A") == nil || t.find("21") == nil || t.find("25", "25P") == nil:
		return ""
	case t.find("50A", "50F", "50K", "56A", "56D") != nil || namedMT910.MatchString(file):
		return "910"
	}
	return eitherAdvice
}
