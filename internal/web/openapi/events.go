package openapi

import (
	"maps"
	"reflect"
	"regexp"
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// Events returns the schema of an event as users see it: one of the catalog's, or one of more.
//
// An event describes itself in code, so its names and fields are learnt by having samples of it do so. A name that
// comes from an event's own text cannot be learnt, and such an event has only the general form.
func (s *Schemas) Events(more ...form.Description) *Schema {
	known := map[string]*Schema{}
	all := slices.Clone(more)
	for _, d := range catalog.Events.All() {
		all = append(all, Samples(d)...)
	}
	for _, d := range all {
		if known[d.Name] == nil {
			known[d.Name] = &Schema{
				Type: "object", Properties: map[string]*Schema{"event": Enum(d.Name)}, Required: []string{"event"}, Others: false,
			}
		}
		for _, f := range d.Fields {
			known[d.Name].Properties[f.Key] = fieldOf(f)
		}
	}
	names := slices.Sorted(maps.Keys(known))
	event := &Schema{Description: "What happened, by its name in `event`. Prices and amounts are decimal strings. An empty field is left out."}
	for _, name := range names {
		event.AnyOf = append(event.AnyOf, s.Add("Event."+name, known[name]))
	}
	event.AnyOf = append(event.AnyOf, s.Add("Event.other", &Schema{
		Type: "object", Description: "Any other event, such as a change to the standing data.", Required: []string{"event"},
		Properties: map[string]*Schema{"event": {Type: "string", Not: Enum(names...)}},
		Others:     AnyOf(&Schema{Type: "string"}, &Schema{Type: "integer"}, &Schema{Type: "boolean"}),
	}))
	return event
}

func fieldOf(f form.Field) *Schema {
	switch {
	case !f.Bare:
		return &Schema{Type: "string"}
	case f.Value == "true" || f.Value == "false":
		return &Schema{Type: "boolean"}
	}
	return &Schema{Type: "integer", Format: "int64"}
}

const (
	sampleMark = "~" // starts a sample's texts
	variants   = 16  // more than any event has kinds or states
)

// Samples returns made-up events of one type, which between them have each name and field that can be learnt.
func Samples(d *catalog.Event) (all []form.Description) {
	for variant := range uint64(variants) {
		for _, full := range []bool{false, true} {
			event := d.New()
			fill(reflect.ValueOf(event).Elem(), "", variant, full)
			if description, ok := describe(d, event); ok {
				all = append(all, description)
			}
		}
	}
	return slices.DeleteFunc(all, func(e form.Description) bool { return madeUpName.MatchString(e.Name) })
}

// madeUpName matches a name that comes from a sample's text, or from a kind that there is not.
var madeUpName = regexp.MustCompile(`^` + sampleMark + `|(unknown|\d)$`)

// describe reports false for a sample that has a kind or a state which there is not.
func describe(d *catalog.Event, event any) (description form.Description, ok bool) {
	defer func() { ok = recover() == nil }()
	return d.Describe(event, new(session.Market)), true
}

// fill sets a value's kinds and states, which are bytes, to variant, and gives each field its own text.
// If full, nothing is left empty.
func fill(v reflect.Value, name string, variant uint64, full bool) {
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		for f, field := range v.Fields() {
			fill(field, f.Name, variant, full)
		}
	case !v.CanSet():
	case kind == reflect.Uint8:
		v.SetUint(variant)
	case v.Type() == reflect.TypeOf(money.AMD):
		v.SetString(string(money.AMD))
	case kind == reflect.String:
		v.SetString(sampleMark + name)
	case !full:
	case kind == reflect.Bool:
		v.SetBool(true)
	case v.CanInt():
		v.SetInt(1)
	case v.CanUint():
		v.SetUint(1)
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), name, variant, full)
	case kind == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), name, variant, full)
	}
}
