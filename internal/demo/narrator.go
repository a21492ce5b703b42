package demo

import (
	"fmt"
	"io"
	"strings"
	"sync"
)

// A narrator tells the day as it goes: a heading in the margin, and sentences beside it.
type narrator struct {
	mu      sync.Mutex
	out     io.Writer
	heading string // waits for the next sentence
}

const margin = 14

func (n *narrator) begin(heading string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.heading = heading
}

func (n *narrator) say(format string, args ...any) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
		fmt.Fprintf(n.out, "%-*s%s\n", margin, n.heading, line)
		n.heading = ""
	}
}

// list joins words as a sentence does.
func list[T ~string](words []T) string {
	var text strings.Builder
	for i, word := range words {
		switch {
		case i == 0:
		case i == len(words)-1:
			text.WriteString(" and ")
		default:
			text.WriteString(", ")
		}
		text.WriteString(string(word))
	}
	return text.String()
}
