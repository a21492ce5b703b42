package declarations

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

var keep = flag.String("keep", "", "the new `file` in which TestWriteSample puts this release's commands and events")

// TestWriteSample writes every command and event with all of its fields, and with each value of each enumeration.
func TestWriteSample(t *testing.T) {
	lines := []string{fmt.Sprintf("# Every command and event as the release of edition %d stored it, in hex, and as it wrote it for people.\n", edition.Newest)}
	add := func(kind string, stored []byte) bool {
		_, _, text, err := rewrite(kind, edition.Newest, stored)
		if line := fmt.Sprintf("%s %x %s\n", kind, stored, text); err == nil && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
		return err == nil
	}
	for _, d := range catalog.Commands.All() {
		c := filled(d.New().(session.Command))
		vary(c, func() bool { return add("command", new(session.Codec).AppendCommand(nil, c)) })
	}
	for _, d := range catalog.Events.All() {
		e := filled(d.New().(session.Event))
		vary(e, func() bool { return add("event", new(session.Codec).AppendEvents(nil, []session.Event{e})) })
	}
	name := cmp.Or(*keep, filepath.Join(t.TempDir(), "sample.txt"))
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	assert.OK(t, err)
	_, err = file.WriteString(strings.Join(lines, ""))
	assert.OK(t, errors.Join(err, file.Close()))
	checkKept(t, edition.Newest, name)
}

// vary calls readable for a filled struct, and again as each of its enumerations counts up, until that cannot be read.
func vary(filled any, readable func() bool) {
	readable()
	v := reflect.ValueOf(filled).Elem()
	for _, f := range reflect.VisibleFields(v.Type()) {
		if f.Type.Kind() != reflect.Uint8 {
			continue
		}
		field := v.FieldByIndex(f.Index)
		field.SetUint(0)
		for readable() && field.Uint() < 255 {
			field.SetUint(field.Uint() + 1)
		}
		field.SetUint(1)
	}
}
