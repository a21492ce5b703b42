package daybook

import (
	"encoding/binary"
	"strings"
	"unsafe"
)

const pageRows = 1 << 12

// A list grows a page at a time, so that a million rows are never copied.
type list[T any] struct {
	pages []*[pageRows]T
	count row
}

// A row is a place in a list.
type row uint32

func (l *list[T]) at(r row) *T { return &l.pages[r/pageRows][r%pageRows] }

func (l *list[T]) add(v T) row {
	if l.count%pageRows == 0 {
		l.pages = append(l.pages, new([pageRows]T))
	}
	*l.at(l.count) = v
	l.count++
	return l.count - 1
}

func (l *list[T]) size() int { return len(l.pages) * int(unsafe.Sizeof([pageRows]T{})) }

// A word is a text that many rows share, such as a member's id. Zero is the empty one.
type word uint32

type words struct {
	texts  []string
	byText map[string]word
	size   int
}

func (w *words) of(s string) word {
	known, ok := w.byText[s]
	if !ok {
		s, known = strings.Clone(s), word(len(w.texts))
		w.texts, w.byText[s] = append(w.texts, s), known
		w.size += len(s) + 64
	}
	return known
}

// A note is a text of one row, such as an order's id. Zero is the empty one.
type note uint32

const (
	notePage    = 1 << 16
	longestNote = 1 << 12 // Only a refused order's id can be longer.
)

// notes hold each text behind its length, on pages that the collector need not look into.
type notes struct{ pages []*strings.Builder }

func (n *notes) add(s string) note {
	if s == "" {
		return 0
	}
	if len(s) > longestNote {
		s = s[:longestNote] + "…"
	}
	if len(n.pages) == 0 || n.pages[len(n.pages)-1].Len()+2+len(s) > notePage {
		n.pages = append(n.pages, new(strings.Builder))
		n.pages[len(n.pages)-1].Grow(notePage)
	}
	page := n.pages[len(n.pages)-1]
	page.Write(binary.BigEndian.AppendUint16(make([]byte, 0, 2), uint16(len(s))))
	start := (len(n.pages)-1)*notePage + page.Len()
	page.WriteString(s)
	return note(start)
}

func (n *notes) text(at note) string {
	if at == 0 {
		return ""
	}
	page, start := n.pages[at/notePage].String(), int(at%notePage)
	return page[start : start+int(page[start-2])<<8+int(page[start-1])]
}
