package script

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/session"
)

// Stream has use go through a script's lines while the rest are still being read, which for a long script halves the
// time and keeps few in memory. It fails as [Parse] does, but use may have had some lines by then. If a late line shows
// that the script writes its numbers otherwise than the first did, use is called once more, and must start afresh.
func Stream(name string, data []byte, use func(iter.Seq[Line])) error {
	source, err := textfile.Decode(data)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	batches, whole := make(chan []Line, 4), false
	go func() {
		defer close(batches)
		whole = readBatches(source, batches)
	}()
	use(func(yield func(Line) bool) {
		for batch := range batches {
			for _, line := range batch {
				if !yield(line) {
					return
				}
			}
		}
	})
	for range batches { // The reader goes on to the end, whatever use has left.
	}
	if whole {
		return nil
	}
	lines, err := Parse(name, data)
	if err == nil {
		use(slices.Values(lines))
	}
	return err
}

// readBatches reads a script in the style of its start. It reports false as soon as that will not do.
func readBatches(source string, batches chan<- []Line) bool {
	const startBytes, batchLines = 1 << 20, 1024
	start := source[:min(len(source), startBytes)]
	_, _, style := readLines(start[:strings.LastIndexByte(start, '\n')+1])
	var batch []Line
	var clock session.Clock
	number, known := 0, style
	for text := range strings.SplitSeq(source, "\n") {
		number++
		line, err := parseLine(text, &style)
		if err != nil || style != known || line.moveClock(&clock) != nil {
			return false
		}
		if line.Verb != "" {
			line.Number = number
			batch = append(batch, line)
		}
		if len(batch) == batchLines {
			batches <- batch
			batch = make([]Line, 0, batchLines)
		}
	}
	batches <- batch
	return true
}
