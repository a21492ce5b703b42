// Package script is the day-script language: one command a line, and the events that come back. `luma run`, the admin
// API, the operator's commands and the scenario tests all speak it.
package script

import (
	"cmp"
	"fmt"
	"strings"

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
	lines, faults, _ := readLines(source)
	var clock session.Clock
	for _, line := range lines {
		if err := cmp.Or(line.moveClock(&clock), faults[line.Number]); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, line.Number, err)
		}
	}
	return lines, nil
}

// moveClock follows the time of day through a script.
func (l *Line) moveClock(clock *session.Clock) error {
	switch {
	case l.Verb == "open":
		*clock = 0
	case l.Clock != nil && *l.Clock < *clock:
		return fmt.Errorf("the clock is at %s, and cannot go back to %s", *clock, l.Clock)
	case l.Clock != nil:
		*clock = *l.Clock
	}
	return nil
}

// readLines returns the lines that are not blank, their faults by number, and how the script writes its numbers.
// It learns that as it goes, and then reads again the lines that came before it knew. It gives up on what is plainly no script.
func readLines(source string) (lines []Line, faults map[int]error, style textfile.Style) {
	const mostStrangers, shortLine = 1000, 32
	lines, faults = make([]Line, 0, min(strings.Count(source, "\n")+1, len(source)/shortLine)), map[int]error{}
	style, learntAt := textfile.Style{PointByDefault: true}, 0
	pass := func(into []Line, last int) []Line {
		number, strangers := 0, 0
		for text := range strings.SplitSeq(source, "\n") {
			number++
			known := style
			line, err := parseLine(text, &style)
			line.Number = number
			if style != known {
				learntAt = number
			}
			if err != nil || faults[number] != nil {
				faults[number] = err
			}
			if line.Verb != "" || err != nil {
				into = append(into, line)
			}
			if line.Verb == "" && err != nil {
				strangers++
			}
			if number == last || strangers == mostStrangers {
				break
			}
		}
		return into
	}
	lines = pass(lines, 0)
	if learntAt > 0 {
		pass(lines[:0], learntAt)
	}
	return lines, faults, style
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
