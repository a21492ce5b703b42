package script

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/session"
)

// An Event is an event as users see it: a name, and fields in a fixed order.
type Event form.Description

// Describe returns an event as users see it. The market says how many decimals a price has.
func Describe(e session.Event, m *session.Market) Event {
	return Event(catalog.Events.Of(e).Describe(e, m))
}

// DescribeInvoice returns an invoice's sums as an event.
func DescribeInvoice(i *invoice.Invoice) Event {
	drams := func(key string, t session.Total) form.Field { return form.Text(key, t.Format(money.AMD)) }
	return Event(form.Describe("invoice", form.Text("member", i.Member.ID), form.Named("month", i.Month),
		drams("fees", i.Fees), drams("rebate", i.Rebate), drams("fixed_pay", i.FixedPay), drams("due", i.Due()),
		form.When(!i.Cap.Excess().IsZero(), drams("rebate_cut", i.Cap.Excess()))))
}

// Get returns a field's value, or "".
func (e Event) Get(key string) string {
	if i := slices.IndexFunc(e.Fields, func(f form.Field) bool { return f.Key == key }); i >= 0 {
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
	e.Fields = append([]form.Field{form.Whole("line", line)}, e.Fields...)
	return e
}

// essentials are the events of a brief run, with their fields. The others only say that a line took effect.
var essentials = func() map[string][]string {
	all := map[string][]string{"invoice": {"member", "fees", "rebate", "fixed_pay", "due"}}
	for _, d := range catalog.Events.All() {
		maps.Copy(all, d.Brief)
	}
	return all
}()

// Brief returns the essential fields of an event, and whether it is essential itself.
func (e Event) Brief() (Event, bool) {
	keys, essential := essentials[e.Name]
	if keys != nil {
		e.Fields = slices.DeleteFunc(slices.Clone(e.Fields), func(f form.Field) bool { return !slices.Contains(keys, f.Key) })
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
		words = append(words, f.Key+"="+form.Quote(f.Value))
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
			e.Fields = append(e.Fields, form.Field{Key: fmt.Sprint(key), Value: fmt.Sprint(value), Bare: !quoted})
		}
	}
	return err
}
