package dealingmodel

import (
	"bytes"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/needtest"
)

func example(t *testing.T, extension string) []byte {
	t.Helper()
	data, err := os.ReadFile(needtest.Reference(t, "../examples/dealing"+extension))
	assert.OK(t, err)
	return data
}

func TestBothGiveTheWorkedExample(t *testing.T) {
	events := map[string][]printed{}
	for data := range bytes.Lines(example(t, ".jsonl")) {
		p, err := readEvent(data)
		assert.OK(t, err)
		line := p.get("line")
		delete(p, "line")
		events[line] = append(events[line], p)
	}
	p := newPair(t, string(example(t, ".toml")), 0, map[string]int{})
	for n, text := range strings.Split(string(example(t, ".day")), "\n") {
		assert.Equal(t, text, words(p.run(text)), words(events[strconv.Itoa(n+1)]))
	}
}
