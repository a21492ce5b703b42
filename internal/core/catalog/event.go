package catalog

import (
	"fmt"
	"reflect"

	"github.com/luma-fx/luma/internal/core/form"
)

// An Event declares a type of event.
type Event struct {
	Entry
	// SeenBy says who may be shown the whole event. A trader's reports over FIX are the venue's to address.
	SeenBy Roles
	// IgnoredBy names the readers of a journal that have nothing to do for it. Any other must have a [Handler].
	IgnoredBy Readers
	// Brief gives the fields that 'luma run --json' prints, under each name that the event is described by. Nil is
	// all of them. An event that is not here only says that a line took effect, and is left out.
	Brief map[string][]string

	// Package session fills these in from the event's own methods.
	Describe func(event, market any) form.Description
	Owner    func(any) string // the member that it is about, or ""
}

// ShowsGiver reports whether an actor may see an event that its own command caused.
func (d *Event) ShowsGiver(a Actor, event any) bool {
	return d.SeenBy&Giver != 0 || d.SeenBy.admits(a, d.Owner(event))
}

// Readers is a set of those who read a whole journal, and so must know every event.
type Readers uint8

// The readers.
const (
	Reports     Readers = 1 << iota
	SecondCheck         // the audit's, which shares no arithmetic with the engine
)

// A Handler is what a reader, whose state is an S, does for one type of event.
type Handler[S any] struct {
	of     reflect.Type
	handle func(S, any) error
}

// On returns a handler that may find fault with an event.
func On[S, E any](handle func(S, *E) error) Handler[S] {
	return Handler[S]{reflect.TypeFor[*E](), func(s S, e any) error { return handle(s, e.(*E)) }}
}

// Note returns a handler that cannot fail.
func Note[S, E any](note func(S, *E)) Handler[S] {
	return On(func(s S, e *E) error {
		note(s, e)
		return nil
	})
}

// Handlers are all of one reader's.
type Handlers[S any] struct {
	reader Readers
	byType map[reflect.Type]func(S, any) error
}

// HandlersOf gathers a reader's handlers.
func HandlersOf[S any](reader Readers, all ...Handler[S]) Handlers[S] {
	h := Handlers[S]{reader, map[reflect.Type]func(S, any) error{}}
	for _, one := range all {
		h.byType[one.of] = one.handle
	}
	return h
}

// Handles reports whether there is a handler for an event.
func (h Handlers[S]) Handles(d *Event) bool { return h.byType[d.of] != nil }

// Handle gives an event to its handler. One that has none is an error, unless its declaration says to ignore it.
func (h Handlers[S]) Handle(s S, event any) error {
	if handle := h.byType[reflect.TypeOf(event)]; handle != nil {
		return handle(s, event)
	}
	if d := Events.Of(event); d.IgnoredBy&h.reader == 0 {
		return fmt.Errorf("nothing here knows what to make of the event %q", d.Name)
	}
	return nil
}
