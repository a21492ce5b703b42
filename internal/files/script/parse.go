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

// longestLine, in bytes, is far more than any command needs.
const longestLine = 64 << 10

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
	style, number := styleOf(source), 0
	var lines []Line
	var clock session.Clock
	for text := range strings.SplitSeq(source, "\n") {
		number++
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
			return nil, fmt.Errorf("%s:%d: %w", name, number, err)
		}
		line.Number = number
		if line.Verb != "" {
			lines = append(lines, line)
		}
	}
	return lines, nil
}

// styleOf learns how a script writes its numbers. It gives up on what is plainly no script.
func styleOf(source string) *textfile.Style {
	const mostFaults = 1000
	style, faults := &textfile.Style{PointByDefault: true}, 0
	for text := range strings.SplitSeq(source, "\n") {
		if !strings.ContainsAny(text, ".,") {
			continue
		}
		if line, err := parseLine(text, style); err != nil && line.Verb == "" {
			faults++
		}
		if faults == mostFaults {
			break
		}
	}
	return style
}

// A token is a key with its equals sign, a quoted value, or a plain word.
var token = regexp.MustCompile(`^(?:([A-Za-z][\w-]*)[\s\p{Zs}]*=|("(?:[^"\\]|\\.)*")|([^\s\p{Zs};]+))`)

// longestRun bounds a value that runs on over spaces, in bytes.
const longestRun = 100

func separator(r rune) bool { return unicode.IsSpace(r) || r == ';' }

// split returns a line's words. A value runs on to the next key, so that it may be "1 000 000,50".
func split(text string) (verb string, given []form.Argument, err error) {
	for text = strings.TrimLeftFunc(text, separator); text != ""; text = strings.TrimLeftFunc(text, separator) {
		if text[0] == '#' {
			break
		}
		m := token.FindStringSubmatch(text)
		text = text[len(m[0]):]
		word := m[3]
		if m[0][0] == '"' {
			if word, err = strconv.Unquote(m[0]); err != nil {
				return "", nil, fmt.Errorf("%.80s is not quoted properly", m[0])
			}
		}
		switch last := len(given) - 1; {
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
	if len(text) > longestLine && !strings.HasPrefix(text, "#") {
		return Line{}, fmt.Errorf("the line has %d bytes, and may have %d", len(text), longestLine)
	}
	name, given, err := split(text)
	if name == "" {
		return Line{}, err
	}
	v := Find(name)
	if v == nil {
		return Line{}, fmt.Errorf("there is no command %.80q", name)
	}
	line := Line{Verb: v.Name}
	err = fill(v.Name, given, style, func(f *form.Form) { v.keys(f, &line) })
	return line, err
}
