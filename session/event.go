package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// An Event is something that happened: a pointer to one of this package's event types.
type Event interface {
	declared() *catalog.Entry
	// code lists the fields as they are stored. New ones go at the end, behind [wire.Coder.Added].
	code(*wire.Coder)
}

// declareEvent enters an event in the catalog.
func declareEvent[T any, P interface {
	*T
	Event
	// describe returns the event as users see it. The market says how many decimals a price has.
	describe(*Market) form.Description
}](d catalog.Event) *catalog.Entry {
	d.Describe = func(e, market any) form.Description { return e.(P).describe(market.(*Market)) }
	d.Owner = ownerOf
	return &catalog.Events.Add(new(T), &d).Entry
}

// Clone returns a copy of an event that shares nothing with it. The exchange and a [Codec] use their events again, so
// a program that keeps one must keep a clone.
func Clone[E Event](e E) E {
	w := wire.Writer(nil)
	e.code(&w)
	clone, r := e.declared().New().(E), wire.Reader(w.Buffer())
	clone.code(&r)
	return clone
}

// priceField returns a price with its instrument's decimals, or no field for no price.
func (m *Market) priceField(key string, symbol Symbol, p Price) form.Field {
	return form.When(p != 0, form.Text(key, p.Format(m.Decimals(symbol))))
}
