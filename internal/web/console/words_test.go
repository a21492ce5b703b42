package console_test

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"unicode"

	"github.com/luma-fx/luma/internal/tests/assert"
)

const literal = `"((?:[^"\\\n]|\\.)*)"`

var (
	entryForm   = regexp.MustCompile(`(?m)^\s*(?:` + literal + `|(\w+)):\s*\[((?:\s*` + literal + `,?)*)\s*\]`)
	literalForm = regexp.MustCompile(literal)
	callForm    = regexp.MustCompile(`\bt(?:\.rich)?\(\s*(?:` + literal + "|(['`]))")
	importForm  = regexp.MustCompile(`import \{ t \} from "[./]*/(words/[\w-]+\.js)"`)
	placeholder = regexp.MustCompile(`\{\w+\}`)
	computedAt  = regexp.MustCompile(`(?m)^\}, |words\(\{\}, `)
)

// entries returns the translations in a file of words, and the texts that it has twice.
func entries(source string) (all map[string][]string, twice []string) {
	all = map[string][]string{}
	for _, m := range entryForm.FindAllStringSubmatch(source, -1) {
		english := m[1] + m[2]
		if _, seen := all[english]; seen {
			twice = append(twice, english)
		}
		all[english] = nil
		for _, text := range literalForm.FindAllStringSubmatch(m[3], -1) {
			all[english] = append(all[english], text[1])
		}
	}
	return all, twice
}

func placeholders(text string) []string {
	return slices.Compact(slices.Sorted(slices.Values(placeholder.FindAllString(text, -1))))
}

func hasScript(text string, script *unicode.RangeTable) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(script, r) })
}

// faultOf says what is wrong with an entry's Armenian and Russian.
func faultOf(english string, texts []string) string {
	switch {
	case len(texts) != 2 || texts[0] == "" || texts[1] == "":
		return "needs Armenian and Russian"
	case hasScript(texts[0], unicode.Cyrillic) || hasScript(texts[1], unicode.Armenian):
		return "mixes up its languages"
	case !slices.Equal(placeholders(texts[0]), placeholders(english)) || !slices.Equal(placeholders(texts[1]), placeholders(english)):
		return "differs in its placeholders"
	}
	return ""
}

func wordFaults(t *testing.T, assets fs.FS) (faults []string) {
	sources := map[string]string{}
	err := fs.WalkDir(assets, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".js" {
			return err
		}
		source, err := fs.ReadFile(assets, name)
		sources[name] = string(source)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	add := func(file, english, fault string) { faults = append(faults, file+": "+english+": "+fault) }
	common, _ := entries(sources["words/common.js"])
	users := map[string]string{} // of each file of words, all the scripts that import it
	for name, source := range sources {
		var own map[string][]string
		if m := importForm.FindStringSubmatch(source); m != nil {
			users[m[1]] += source
			own, _ = entries(sources[m[1]])
		}
		for _, m := range callForm.FindAllStringSubmatch(source, -1) {
			if m[2] != "" {
				add(name, m[0], "needs double quotes")
			} else if own[m[1]] == nil && common[m[1]] == nil {
				add(name, m[1], "has no translation")
			}
		}
	}
	for name, source := range sources {
		if path.Dir(name) != "words" {
			continue
		}
		all, twice := entries(source)
		for _, english := range twice {
			add(name, english, "is there twice")
		}
		written, _ := entries(computedAt.Split(source, 2)[0])
		for english, texts := range all {
			text, translations := english, texts
			if len(texts) == 3 { // A code's entry has its English first.
				text, translations = texts[0], texts[1:]
			}
			if fault := faultOf(text, translations); fault != "" {
				add(name, english, fault)
			}
			if written[english] != nil && strings.Contains(source, "words({") && !strings.Contains(users[name], `"`+english+`"`) {
				add(name, english, "is not used")
			}
		}
	}
	slices.Sort(faults)
	return slices.Compact(faults)
}

func TestEveryTextIsTranslated(t *testing.T) {
	for _, fault := range wordFaults(t, os.DirFS("assets")) {
		t.Error(fault)
	}
}

func TestFaultsOfTranslationAreFound(t *testing.T) {
	faults := wordFaults(t, fstest.MapFS{
		"words/a.js": {Data: []byte(`export const t = words({
  "Sold {qty}": ["Վաճառված է {qty}", "Продано {n}"],
  "Spare": ["Ավելորդ", "Лишнее"],
  "Swapped": ["Да", "Այո"],
  "Half": ["Կես"],
}, {
  "Computed": ["Հաշվված", "Вычислено"],
});`)},
		"pages/a.js": {Data: []byte(`import { t } from "../words/a.js"; t("Sold {qty}"); t.rich("New"); t("Swapped"); t("Half"); t('Odd');`)},
	})
	assert.Equal(t, "the faults", strings.Join(faults, "\n"), `pages/a.js: New: has no translation
pages/a.js: t(': needs double quotes
words/a.js: Half: needs Armenian and Russian
words/a.js: Sold {qty}: differs in its placeholders
words/a.js: Spare: is not used
words/a.js: Swapped: mixes up its languages`)
}

func TestEveryCodeIsTranslated(t *testing.T) {
	read := func(name string) string {
		source, err := os.ReadFile(name)
		assert.OK(t, err)
		return string(source)
	}
	for _, c := range []struct{ words, sources, declaration string }{
		{"words/reasons.js", "../../../session/*.go", `Reason\w+ +Reason = ` + literal},
		{"words/reasons.js", "../../dealing/limits.go", `service\.Reason = ` + literal},
		{"words/alarms.js", "../admin/alarms.go", `(?:alarm\(|\t\{)` + literal},
		{"words/alerts.js", "../../reports/surveil/*.go", `\w+ +Kind = ` + literal},
	} {
		codes, _ := entries(read("assets/" + c.words))
		files, _ := filepath.Glob(c.sources)
		found := 0
		for _, file := range files {
			for _, m := range regexp.MustCompile(c.declaration).FindAllStringSubmatch(read(file), -1) {
				found++
				if texts := codes[m[1]]; len(texts) != 3 || faultOf(texts[0], texts[1:]) != "" {
					t.Errorf("%s needs %s in English, Armenian and Russian", c.words, m[1])
				}
			}
		}
		if found == 0 {
			t.Errorf("no code was found in %s", c.sources)
		}
	}
}
