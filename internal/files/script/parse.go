// Package script is the day-script language: one command a line, and the events that come back. `luma run`, the admin
// API, the operator's commands and the scenario tests all speak it.
package script

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/session"
)

// Limit bounds a script.
const Limit textfile.Limit = 64

// A Line is one line of a script. It has a Command, or else sets the clock or asks for invoices.
type Line struct {
	Number  int // from 1
	Verb    string
	Command session.Command
	Clock   *session.Clock
	Invoice invoice.Month
}

// Parse reads a whole script. Its error names the file, the first line that cannot be read, and the cause.
func Parse(name string, data []byte) ([]Line, error) {
	source, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	// The first pass learns how the file writes its numbers.
	style, texts := &textfile.Style{PointByDefault: true}, strings.Split(source, "\n")
	for _, text := range texts {
		_, _ = parseLine(text, style)
	}
	var lines []Line
	var clock session.Clock
	for i, text := range texts {
		line, err := parseLine(text, style)
		switch {
		case line.Verb == "open":
			clock = 0
		case line.Clock != nil && *line.Clock < clock:
			err = fmt.Errorf("the clock is at %s, and cannot go back to %s", clock, line.Clock)
		case line.Clock != nil:
			clock = *line.Clock
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, i+1, err)
		}
		line.Number = i + 1
		if line.Verb != "" {
			lines = append(lines, line)
		}
	}
	return lines, nil
}

// A token is a key with its equals sign, a quoted value, a comment, or a plain word.
var token = regexp.MustCompile(`^(?:([A-Za-z][\w-]*)[\s\p{Zs}]*=|("(?:[^"\\]|\\.)*")|(#.*)|([^\s\p{Zs};]+))`)

// longestRun bounds a value that runs on over spaces, in bytes.
const longestRun = 100

func separator(r rune) bool { return unicode.IsSpace(r) || r == ';' }

// split returns a line's words. A value runs on to the next key, so that it may be "1 000 000,50".
func split(text string) (verb string, given []form.Argument, err error) {
	for text = strings.TrimLeftFunc(text, separator); text != ""; text = strings.TrimLeftFunc(text, separator) {
		m := token.FindStringSubmatch(text)
		text = text[len(m[0]):]
		word := m[4]
		if m[0][0] == '"' {
			if word, err = strconv.Unquote(m[0]); err != nil {
				return "", nil, fmt.Errorf("%.80s is not quoted properly", m[0])
			}
		}
		switch last := len(given) - 1; {
		case m[3] != "":
		case verb == "" && word == "":
			return "", nil, errors.New("a line starts with a command, such as order or deposit")
		case verb == "":
			verb = word
		case m[1] != "":
			given = append(given, form.Argument{Key: m[1]})
		case last < 0:
			given = append(given, form.Argument{Value: word})
		case given[last].Value == "":
			given[last].Value = word
		case given[last].Key != "" && !unicode.IsDigit(rune(m[0][0])) || len(given[last].Value) > longestRun:
			return "", nil, fmt.Errorf("%.80q is not key=value: put a value with spaces in double quotes", word)
		default:
			given[last].Value += " " + word
		}
	}
	return verb, given, nil
}

func parseLine(text string, style *textfile.Style) (Line, error) {
	name, given, err := split(text)
	if name == "" {
		return Line{}, err
	}
	v := Find(name)
	if v == nil {
		return Line{}, fmt.Errorf("there is no command %.80q", name)
	}
	return v.read(given, style)
}
