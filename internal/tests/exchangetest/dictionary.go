package exchangetest

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/fix/dialect"

	"github.com/quickfixgo/quickfix"
	"github.com/quickfixgo/quickfix/datadictionary"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// DictionaryFile returns the path of the stock FIX44.xml, in the quickfixgo module.
func DictionaryFile(t testing.TB) string {
	t.Helper()
	return filepath.Join(moduleDir(t, "github.com/quickfixgo/quickfix"), "spec", "FIX44.xml")
}

type dictionary struct{ *datadictionary.DataDictionary }

var stock struct {
	sync.Once
	dictionary
	err error
}

func stockDictionary(t testing.TB) dictionary {
	t.Helper()
	path := DictionaryFile(t)
	stock.Do(func() { stock.DataDictionary, stock.err = datadictionary.Parse(path) })
	assert.OK(t, stock.err)
	return stock.dictionary
}

var own = sync.OnceValues(func() (*datadictionary.DataDictionary, error) {
	return datadictionary.ParseSrc(bytes.NewReader(dialect.Dictionary()))
})

// Validate holds a frame to the stock dictionary, and to the one that `luma fix dictionary` writes.
func Validate(t testing.TB, frame []byte) error { return stockDictionary(t).validate(frame) }

// validate judges a frame by itself, so that those which an engine drops as duplicates are judged too.
func (d dictionary) validate(frame []byte) error {
	if err := d.allows(frame); err != nil {
		return fmt.Errorf("the stock dictionary: %w", err)
	}
	ours, err := own()
	if err == nil {
		err = dictionary{ours}.allows(frame)
	}
	if err != nil {
		return fmt.Errorf("the exchange's own dictionary: %w", err)
	}
	return nil
}

func (d dictionary) allows(frame []byte) error {
	m := quickfix.NewMessage()
	err := quickfix.ParseMessageWithDataDictionary(m, bytes.NewBuffer(slices.Clone(frame)), d.DataDictionary, d.DataDictionary)
	if err != nil {
		return err
	}
	strict := quickfix.ValidatorSettings{CheckFieldsOutOfOrder: true, RejectInvalidMessage: true, CheckUserDefinedFields: true}
	return quickfix.NewValidator(strict, d.DataDictionary, nil).Validate(m)
}

// compose makes a message of its fields, and adds the TransactTime where the standard requires one.
func (d dictionary) compose(text Message) *quickfix.Message {
	const transactTime = 60
	m, definition := quickfix.NewMessage(), d.Messages[text.Type()]
	if _, required := definition.RequiredTags[transactTime]; required {
		m.Body.SetField(transactTime, quickfix.FIXUTCTimestamp{Time: time.Now()})
	}
	for fields := text.fields(); len(fields) > 0; {
		f, tag := fields[0], quickfix.Tag(fields[0].tag)
		fields = fields[1:]
		switch {
		case tag.IsHeader():
			m.Header.SetString(tag, f.value)
		case definition.Fields[f.tag] != nil && definition.Fields[f.tag].IsGroup():
			fields = addGroup(m, definition.Fields[f.tag], fields)
		default:
			m.Body.SetString(tag, f.value)
		}
	}
	return m
}

// addGroup takes a group's entries from the start of fields, and returns the rest.
func addGroup(m *quickfix.Message, definition *datadictionary.FieldDef, fields []field) []field {
	var template quickfix.GroupTemplate
	place := map[int]int{} // from 1
	for i, f := range definition.Fields {
		template, place[f.Tag()] = append(template, quickfix.GroupElement(quickfix.Tag(f.Tag()))), i+1
	}
	group := quickfix.NewRepeatingGroup(quickfix.Tag(definition.Tag()), template)
	for ; len(fields) > 0 && place[fields[0].tag] > 0; fields = fields[1:] {
		if place[fields[0].tag] == 1 {
			group.Add()
		}
		group.Get(group.Len()-1).SetString(quickfix.Tag(fields[0].tag), fields[0].value)
	}
	m.Body.SetGroup(group)
	return fields
}
