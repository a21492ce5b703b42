package script

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// An Event is an event as users see it: a name, and fields in a fixed order.
type Event struct {
	Name   string
	Fields []Field
}

// A Field is one fact of an event.
type Field struct {
	Key   string
	Value string
	Bare  bool // JSON has it without quotes: a whole number, true or false
}

// Get returns a field's value, or "".
func (e Event) Get(key string) string {
	if i := slices.IndexFunc(e.Fields, func(f Field) bool { return f.Key == key }); i >= 0 {
		return e.Fields[i].Value
	}
	return ""
}

// Refusal returns a refusal's reason and sentence, or nil for another event.
func (e Event) Refusal() error {
	if e.Name != "rejected" {
		return nil
	}
	return errors.New(e.Get("reason") + ": " + e.Get("text"))
}

// On returns the event with the number of the line that caused it.
func (e Event) On(line int) Event {
	e.Fields = append([]Field{whole("line", line)}, e.Fields...)
	return e
}

// essentials are the events of a brief run, with their fields. The others only say that a line took effect.
var essentials = map[string][]string{
	"rejected":   {"reason"},
	"trade":      {"instrument", "price", "qty", "buyer", "seller", "buy_id", "sell_id"},
	"cancelled":  {"member", "id", "qty", "reason"},
	"vwap":       {"instrument", "price"},
	"balance":    {"member", "currency", "free", "held"},
	"obligation": {"member", "currency", "net"},
	"fee":        {"member", "amount"},
	"payment":    {"member", "currency", "amount"},
	"presence":   {"member", "programme", "window", "percent", "index"},
	"invoice":    {"member", "fees", "rebate", "fixed_pay", "due"},
	// These are whole:
	"discrepancy": nil, "risk": nil, "notice": nil, "prr2-record": nil, "close-out": nil,
}

// Brief returns the essential fields of an event, and whether it is essential itself.
func (e Event) Brief() (Event, bool) {
	keys, essential := essentials[e.Name]
	if keys != nil {
		e.Fields = slices.DeleteFunc(slices.Clone(e.Fields), func(f Field) bool { return !slices.Contains(keys, f.Key) })
	}
	return e, essential && (e.Name != "obligation" || strings.Trim(e.Get("net"), "0.") != "")
}

// String returns the event in the manner of a script's line.
func (e Event) String() string {
	if refusal := e.Refusal(); refusal != nil {
		return "rejected " + refusal.Error()
	}
	words := []string{e.Name}
	for _, f := range e.Fields {
		words = append(words, f.Key+"="+quote(f.Value))
	}
	return strings.Join(words, " ")
}

// MarshalJSON writes the event as an object whose first key is "event".
func (e Event) MarshalJSON() ([]byte, error) {
	out := fmt.Appendf(nil, `{"event":%q`, e.Name)
	for _, f := range e.Fields {
		value := []byte(f.Value)
		if !f.Bare {
			value, _ = json.Marshal(f.Value) // a string always encodes
		}
		out = fmt.Appendf(out, ",%q:%s", f.Key, value)
	}
	return append(out, '}'), nil
}

// UnmarshalJSON reads what MarshalJSON wrote, keeping the order of the fields.
func (e *Event) UnmarshalJSON(data []byte) error {
	d := json.NewDecoder(bytes.NewReader(data))
	d.UseNumber()
	_, err := d.Token()
	for *e = (Event{}); err == nil && d.More(); {
		var key, value json.Token
		if key, err = d.Token(); err == nil {
			value, err = d.Token()
		}
		if text, quoted := value.(string); key == "event" {
			e.Name = text
		} else {
			e.Fields = append(e.Fields, Field{fmt.Sprint(key), fmt.Sprint(value), !quoted})
		}
	}
	return err
}
