package fix

import (
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quickfixgo/quickfix/datadictionary"
)

func stockDictionary(t *testing.T) *datadictionary.DataDictionary {
	t.Helper()
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/quickfixgo/quickfix").Output()
	if err != nil {
		t.Fatal(err)
	}
	stock, err := datadictionary.Parse(filepath.Join(strings.TrimSpace(string(dir)), "spec", "FIX44.xml"))
	if err != nil {
		t.Fatal(err)
	}
	return stock
}

var stockFormats = map[string]format{
	"INT": formatInt, "LENGTH": formatCount, "SEQNUM": formatCount, "NUMINGROUP": formatCount, "DAYOFMONTH": formatCount,
	"PRICE": formatDecimal, "QTY": formatDecimal, "AMT": formatDecimal, "FLOAT": formatDecimal,
	"PERCENTAGE": formatDecimal, "PRICEOFFSET": formatDecimal, "CHAR": formatChar, "BOOLEAN": formatBool,
	"UTCTIMESTAMP": formatTimestamp, "LOCALMKTDATE": formatDate, "MONTHYEAR": formatMonth,
	"MULTIPLEVALUESTRING": formatList, "DATA": formatData,
}

func TestTablesAgreeWithTheStockDictionary(t *testing.T) {
	stock := stockDictionary(t)
	for tag := range Tag(2 * lastTag) {
		_, defined := stock.FieldTypeByTag[int(tag)]
		if ours := tag.inRange() && !slices.Contains(unassignedTags, tag); ours != defined {
			t.Errorf("tag %d: defined is %v", tag, ours)
		}
	}
	compareLayout(t, "header", dictionary.header, stock.Header.Parts)
	compareLayout(t, "trailer", dictionary.trailer, stock.Trailer.Parts)
	for msgType, body := range dictionary.bodies {
		parts := stock.Messages[string(msgType)].Parts
		if msgType == Logon { // The one addition, from FIX 5.0.
			parts = append(parts, datadictionary.NewFieldDef(stock.FieldTypeByTag[int(NewPassword)], false))
		}
		compareLayout(t, string(msgType), body, parts)
	}
}

// flatten lists the fields of the parts, and those of them that are required.
func flatten(parts []datadictionary.MessagePart) (fields []*datadictionary.FieldDef, required []Tag) {
	for _, part := range parts {
		var inner []Tag
		switch p := part.(type) {
		case *datadictionary.FieldDef:
			fields, inner = append(fields, p), []Tag{Tag(p.Tag())}
		case datadictionary.Component:
			var more []*datadictionary.FieldDef
			more, inner = flatten(p.Parts())
			fields = append(fields, more...)
		}
		if part.Required() {
			required = append(required, inner...)
		}
	}
	return fields, required
}

func compareLayout(t *testing.T, name string, l *layout, parts []datadictionary.MessagePart) {
	fields, required := flatten(parts)
	var allowed, counts tagSet
	for _, f := range fields {
		tag := Tag(f.Tag())
		allowed.add(tag)
		compareField(t, f.FieldType)
		if f.IsGroup() {
			counts.add(tag)
			compareLayout(t, fmt.Sprint(name, "/", tag), l.groups[tag], f.Parts)
		}
		if l.nested.has(tag) {
			t.Errorf("%s has %d both inside a group and outside, which Get cannot tell apart", name, tag)
		}
	}
	if l.allowed != allowed || l.counts != counts || l.first != Tag(fields[0].Tag()) || !slices.Equal(l.required, required) {
		t.Errorf("%s differs: it requires %v, and the dictionary %v", name, l.required, required)
	}
}

func compareField(t *testing.T, field *datadictionary.FieldType) {
	rule := dictionary.fields[field.Tag()]
	if rule.format != stockFormats[field.Type] {
		t.Errorf("%s has format %d for %s", field.Name(), rule.format, field.Type)
	}
	var values []string
	if rule.values != nil {
		values = slices.Clone(rule.values.words)
		for c, listed := range rule.values.chars {
			if listed {
				values = append(values, string(rune(c)))
			}
		}
	}
	slices.Sort(values)
	if want := slices.Sorted(maps.Keys(field.Enums)); rule.format != formatBool && !slices.Equal(values, want) {
		t.Errorf("%s takes %q, want %q", field.Name(), values, want)
	}
}

func TestEveryOptionalFieldIsAccepted(t *testing.T) {
	stock := stockDictionary(t)
	for msgType := range dictionary.bodies {
		body := "35=" + string(msgType) + "|" + everyField(stock.Header.Parts[3:]) +
			everyField(stock.Messages[string(msgType)].Parts) + everyField(stock.Trailer.Parts[:2])
		if fault, valid := parsed(t, framed(body)).Validate(); !valid {
			t.Errorf("%s: %+v", msgType, fault)
		}
	}
}

// everyField spells all the fields of the parts, with two entries in each group.
func everyField(parts []datadictionary.MessagePart) (text string) {
	samples := map[string]string{
		"BOOLEAN": "N", "UTCTIMESTAMP": "20261221-07:30:00", "LOCALMKTDATE": "20261221", "MONTHYEAR": "202612",
		"LENGTH": "3", "DATA": "a|b",
	}
	fields, _ := flatten(parts)
	for _, f := range fields {
		value, special := samples[f.Type]
		switch {
		case f.IsGroup():
			value = "2"
		case len(f.Enums) > 0:
			value = slices.Max(slices.Collect(maps.Keys(f.Enums)))
		case !special:
			value = "1"
		}
		text += fmt.Sprintf("%d=%s|%s", f.Tag(), value, strings.Repeat(everyField(f.Parts), 2))
	}
	return text
}
