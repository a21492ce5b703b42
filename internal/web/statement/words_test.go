package statement

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/daybook"
)

func TestEveryWordIsTranslated(t *testing.T) {
	calls, quoted, verbs := regexp.MustCompile(`\.say\("[^"]*"|\.section\((?:\s*"[^"]*",?)+`), regexp.MustCompile(`">?([^"]*)"`), regexp.MustCompile(`%[sd]`)
	var used []string
	for _, kind := range daybook.Kinds {
		used = append(used, string(kind))
	}
	for _, codes := range []map[string]string{causes, swapUnits, entryKinds} {
		used = slices.AppendSeq(used, maps.Values(codes))
	}
	for _, name := range []string{"account.go", "day.go", "invoice.go", "page.go", "language.go"} {
		source, err := os.ReadFile(name)
		assert.OK(t, err)
		for _, call := range calls.FindAllString(string(source), -1) {
			for _, m := range quoted.FindAllStringSubmatch(call, -1) {
				used = append(used, m[1])
			}
		}
	}
	for _, english := range used {
		for _, other := range translations[english] {
			if other == "" || strings.Join(verbs.FindAllString(other, -1), "") != strings.Join(verbs.FindAllString(english, -1), "") {
				t.Errorf("%q is translated as %q", english, other)
			}
		}
	}
}
