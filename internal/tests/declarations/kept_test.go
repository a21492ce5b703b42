package declarations

import (
	"encoding/hex"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func TestTheSamplesAreAsReleased(t *testing.T) { assert.Kept(t, "testdata", "5a3f702451e2c2f7") }

func TestEdition1KeepsItsBytesAndItsWords(t *testing.T) {
	checkKept(t, edition.First, "testdata/edition1.txt")
}

func TestEdition2KeepsItsBytesAndItsWords(t *testing.T) {
	checkKept(t, edition.Second, "testdata/edition2.txt")
}

// checkKept reads a sample, each line of which was written by the release of an edition.
func checkKept(t *testing.T, at edition.Edition, file string) {
	sample, err := os.ReadFile(file)
	assert.OK(t, err)
	met := map[*catalog.Entry]bool{}
	for _, line := range strings.Split(strings.TrimSpace(string(sample)), "\n")[1:] {
		words := strings.SplitN(strings.TrimSpace(line), " ", 3)
		stored, err := hex.DecodeString(words[1])
		assert.OK(t, err)
		entry, again, text, err := rewrite(words[0], at, stored)
		assert.OK(t, err)
		met[entry] = true
		assert.Equal(t, "the bytes of "+entry.Name, hex.EncodeToString(again), words[1])
		assert.Equal(t, "the words of "+entry.Name, text, words[2])
	}
	var entries []*catalog.Entry
	for _, d := range catalog.Commands.All() {
		entries = append(entries, &d.Entry)
	}
	for _, e := range catalog.Events.All() {
		entries = append(entries, &e.Entry)
	}
	for _, e := range entries {
		assert.Equal(t, fmt.Sprint(e.Name, " is declared as of edition ", at), e.Since <= at, met[e])
	}
}

// rewrite reads a command or an event, and returns its bytes and its words.
func rewrite(kind string, at edition.Edition, stored []byte) (*catalog.Entry, []byte, string, error) {
	if kind == "event" {
		return rewriteEvent(stored)
	}
	c, _, err := new(session.Codec).Command(stored)
	if err != nil {
		return nil, nil, "", err
	}
	d := catalog.Commands.Of(c)
	return &d.Entry, new(session.Codec).AppendCommand(nil, c), script.Format(c), d.Fits(at, c)
}

func rewriteEvent(stored []byte) (*catalog.Entry, []byte, string, error) {
	events, err := new(session.Codec).Events(stored)
	if err != nil {
		return nil, nil, "", err
	}
	described := script.Describe(events[0], new(session.Market))
	whole, _ := described.MarshalJSON()
	briefly := []byte("-")
	if brief, essential := described.Brief(); essential {
		briefly, _ = brief.MarshalJSON()
	}
	return &catalog.Events.Of(events[0]).Entry, new(session.Codec).AppendEvents(nil, events), fmt.Sprintf("%s %s", whole, briefly), nil
}
