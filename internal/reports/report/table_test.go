package report

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestAnOlderDayLacksTheColumnsThatCameLater(t *testing.T) {
	l := layout{columns: "member note amount", printed: "note amount", added: map[string]edition.Edition{"note": edition.Second}}
	for e, want := range map[edition.Edition]string{
		edition.First:  "member,amount\r\nALPHA,5\r\namount",
		edition.Second: "member,note,amount\r\nALPHA,late,5\r\nnote amount",
	} {
		var csv strings.Builder
		var all files
		table := newTable(l, e).toCSV(all.start(unclosed{&csv}, nil))
		table.add(word("ALPHA"), word("late"), number("5"))
		table.close()
		assert.Equal(t, "the file, and what a page prints", csv.String()+table.printed, byteOrderMark+want)
	}
}
