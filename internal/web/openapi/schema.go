package openapi

import (
	"cmp"
	"encoding"
	"encoding/json"
	"fmt"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A Schema describes a JSON value.
type Schema struct {
	Ref         string             `json:"$ref,omitempty"`
	Type        string             `json:"type,omitempty"`
	Format      string             `json:"format,omitempty"`
	Description string             `json:"description,omitempty"`
	Pattern     string             `json:"pattern,omitempty"`
	Enum        []string           `json:"enum,omitempty"`
	Nullable    bool               `json:"nullable,omitempty"`
	Items       *Schema            `json:"items,omitempty"`
	Properties  map[string]*Schema `json:"properties,omitempty"`
	Required    []string           `json:"required,omitempty"`
	// Others describes the properties that are not named: a *Schema, or false if there are none.
	Others any       `json:"additionalProperties,omitempty"`
	AllOf  []*Schema `json:"allOf,omitempty"`
	AnyOf  []*Schema `json:"anyOf,omitempty"`
	Not    *Schema   `json:"not,omitempty"`
}

// Enum returns the schema of a string that is one of some words.
func Enum[T ~string](words ...T) *Schema {
	s := &Schema{Type: "string"}
	for _, word := range words {
		s.Enum = append(s.Enum, string(word))
	}
	return s
}

// AnyOf returns the schema of a value that has any of some schemas.
func AnyOf(all ...*Schema) *Schema {
	if len(all) == 1 {
		return all[0]
	}
	return &Schema{AnyOf: all}
}

// Schemas describes Go types as encoding/json writes them. Each named struct is described once, and referred to.
//
// A field is required unless it is omitempty or omitzero. Its tag `doc` describes it, and `enum` lists its words.
type Schemas struct {
	Named map[string]*Schema
	types map[reflect.Type]*Schema
}

// NewSchemas returns schemas that know the standard library's types.
func NewSchemas() *Schemas {
	return &Schemas{map[string]*Schema{}, map[reflect.Type]*Schema{
		reflect.TypeFor[time.Time]():       {Type: "string", Format: "date-time"},
		reflect.TypeFor[json.Number]():     {Type: "number"},
		reflect.TypeFor[json.RawMessage](): {Nullable: true},
		reflect.TypeFor[[]byte]():          {Type: "string", Format: "byte"},
	}}
}

const refPrefix = "#/components/schemas/"

// Add names a schema, and returns a reference to it.
func (s *Schemas) Add(name string, schema *Schema) *Schema {
	s.Named[name] = schema
	return &Schema{Ref: refPrefix + name}
}

// Define gives a type a schema of its own, as one that writes itself needs.
func (s *Schemas) Define(example any, name string, schema *Schema) {
	s.types[reflect.TypeOf(example)] = s.Add(name, schema)
}

// Resolve returns the schema that a reference stands for, or else the schema itself.
func (s *Schemas) Resolve(schema *Schema) *Schema {
	return cmp.Or(s.Named[strings.TrimPrefix(schema.Ref, refPrefix)], schema)
}

// Of returns the schema of a value's type. It panics on a type whose JSON it cannot know.
func (s *Schemas) Of(example any) *Schema { return s.of(reflect.TypeOf(example)) }

func (s *Schemas) of(t reflect.Type) *Schema {
	switch pointer := reflect.PointerTo(t); {
	case s.types[t] != nil:
		return s.types[t]
	case pointer.Implements(reflect.TypeFor[json.Marshaler]()):
		panic(fmt.Sprintf("openapi: %v writes its own JSON, so its schema must be defined", t))
	case pointer.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return &Schema{Type: "string"}
	}
	switch zero := reflect.Zero(t); {
	case zero.CanInt() || zero.CanUint():
		return &Schema{Type: "integer", Format: "int64"}
	case zero.CanFloat():
		return &Schema{Type: "number"}
	}
	switch t.Kind() {
	case reflect.Bool:
		return &Schema{Type: "boolean"}
	case reflect.String:
		return &Schema{Type: "string"}
	case reflect.Pointer:
		return s.of(t.Elem())
	case reflect.Slice, reflect.Array:
		return &Schema{Type: "array", Items: s.of(t.Elem())}
	case reflect.Map:
		return &Schema{Type: "object", Others: s.of(t.Elem())}
	case reflect.Struct:
		return s.object(t)
	}
	panic(fmt.Sprintf("openapi: %v has no schema: use a concrete type", t))
}

func (s *Schemas) object(t reflect.Type) *Schema {
	object := &Schema{Type: "object", Properties: map[string]*Schema{}, Others: false}
	s.types[t] = object
	if t.Name() != "" {
		s.types[t] = s.Add(s.freeName(t), object)
	}
	s.addFields(object, t, true)
	return s.types[t]
}

var qualifier = regexp.MustCompile(`[\w./-]*\.|\W`)

// freeName returns a type's name, with its package's if another has that. Page[pkg.Row] is PageRow.
func (s *Schemas) freeName(t reflect.Type) string {
	title := func(word string) string { return strings.ToUpper(word[:1]) + word[1:] }
	name := title(qualifier.ReplaceAllString(t.Name(), ""))
	for s.Named[name] != nil {
		name = title(path.Base(t.PkgPath())) + name
	}
	return name
}

// addFields adds a struct's fields to an object, and then those of the structs that it embeds, which they hide.
func (s *Schemas) addFields(object *Schema, t reflect.Type, present bool) {
	var embedded []reflect.Type
	for f := range t.Fields() {
		tag := strings.Split(f.Tag.Get("json"), ",")
		name := cmp.Or(tag[0], f.Name)
		switch {
		case f.Anonymous && tag[0] == "" && pointee(f.Type).Kind() == reflect.Struct:
			embedded = append(embedded, f.Type)
		case f.IsExported() && name != "-" && object.Properties[name] == nil:
			optional := slices.Contains(tag[1:], "omitzero") ||
				slices.Contains(tag[1:], "omitempty") && f.Type.Kind() != reflect.Struct
			object.Properties[name] = s.field(f, optional, slices.Contains(tag[1:], "string"))
			if present && !optional {
				object.Required = append(object.Required, name)
			}
		}
	}
	for _, e := range embedded {
		s.addFields(object, pointee(e), present && e.Kind() != reflect.Pointer)
	}
}

func pointee(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

func (s *Schemas) field(f reflect.StructField, optional, quoted bool) *Schema {
	schema := *s.of(f.Type)
	if words := f.Tag.Get("enum"); words != "" {
		schema = *Enum(strings.Split(words, ",")...)
	} else if quoted {
		schema = Schema{Type: "string"}
	}
	doc := f.Tag.Get("doc")
	null := !optional && slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Map}, f.Type.Kind())
	if schema.Ref != "" && (null || doc != "") { // Whatever stands beside a reference is ignored.
		schema = Schema{AllOf: []*Schema{{Ref: schema.Ref}}}
	}
	schema.Description, schema.Nullable = cmp.Or(doc, schema.Description), schema.Nullable || null
	return &schema
}
