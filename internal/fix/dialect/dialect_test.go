package dialect

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/quickfixgo/quickfix/datadictionary"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestTheDictionaryIsPartOfTheStockOne(t *testing.T) {
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/quickfixgo/quickfix").Output()
	assert.OK(t, err)
	stock, err := datadictionary.Parse(filepath.Join(strings.TrimSpace(string(dir)), "spec", "FIX44.xml"))
	assert.OK(t, err)
	own, err := datadictionary.ParseSrc(bytes.NewReader(Dictionary()))
	assert.OK(t, err)

	for tag, f := range own.FieldTypeByTag {
		standard := stock.FieldTypeByTag[tag]
		assert.Equal(t, fmt.Sprint("field ", tag), f.Name()+" "+f.Type, standard.Name()+" "+standard.Type)
		for value := range f.Enums {
			if _, listed := standard.Enums[value]; !listed {
				t.Errorf("the standard's %s has no value %s", f.Name(), value)
			}
		}
	}
	assert.Equal(t, "messages", len(own.Messages), len(bothWays)+len(sends)+len(listings)+len(inquiries))
	for kind, m := range own.Messages {
		standard := stock.Messages[kind]
		assert.Equal(t, "name", m.Name, standard.Name)
		for tag, f := range m.Fields {
			if kind == "A" && tag == int(fix.NewPassword) {
				continue
			}
			within(t, m.Name, []*datadictionary.FieldDef{f}, []*datadictionary.FieldDef{standard.Fields[tag]})
		}
		for tag := range standard.RequiredTags {
			if m.Fields[tag] == nil {
				t.Errorf("%s lacks %d, which the standard requires", m.Name, tag)
			}
		}
	}
}

// within checks that the standard has some fields in the same order, and likewise their groups.
func within(t *testing.T, name string, fields, standard []*datadictionary.FieldDef) {
	for _, f := range fields {
		i := slices.IndexFunc(standard, func(s *datadictionary.FieldDef) bool { return s != nil && s.Tag() == f.Tag() })
		if i < 0 {
			t.Fatalf("the standard's %s does not have %s there", name, f.Name())
		}
		within(t, name, f.Fields, standard[i].Fields)
		standard = standard[i+1:]
	}
}

func TestTheDictionaryHasEveryCodeOfARefusal(t *testing.T) {
	for tag, reasons := range map[fix.Tag]codes.Reasons{fix.OrdRejReason: codes.OrdRejReason, fix.CxlRejReason: codes.CxlRejReason} {
		named := maps.Collect(pairs(valueNames[tag]))
		for reason, code := range reasons {
			if named[fmt.Sprint(code)] == "" {
				t.Errorf("tag %d lacks %d, for %s", tag, code, reason)
			}
		}
	}
}

func TestEachListedFieldIsInItsMessageOnce(t *testing.T) {
	for kind, l := range listings {
		body, seen := flatten(fix.Body(kind)), map[fix.Tag]bool{}
		for _, tag := range tagsOf(l.honoured + " " + l.harmless + " " + l.ifTrue) {
			if seen[tag] || !slices.Contains(body, tag) {
				t.Errorf("35=%s lists %d twice, or cannot have it", kind, tag)
			}
			seen[tag] = true
		}
	}
}

func TestTheManualListsTheFieldsThatPass(t *testing.T) {
	page, err := os.ReadFile("../../../docs/fix/orders.md")
	assert.OK(t, err)
	_, section, _ := strings.Cut(string(page), "## Other fields")
	section, _, _ = strings.Cut(section, "\n## ")
	listed := regexp.MustCompile(`\d+`).FindAllString(section, -1)
	for kind, l := range listings {
		for tag := range strings.FieldsSeq(l.harmless + " " + l.ifTrue) {
			if kind != fix.TradeCaptureReportRequest && !slices.Contains(listed, tag) {
				t.Errorf("tag %s of 35=%s is not in the manual", tag, kind)
			}
		}
	}
}
