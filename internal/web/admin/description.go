package admin

import (
	"cmp"
	"encoding/json"
	"maps"
	"net/http"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/luma-fx/luma/internal/host/version"
	"github.com/luma-fx/luma/internal/web/openapi"
)

var _ = declare(Route{
	Method: "GET", Path: "openapi.json", Cached: true, answer: func(*call) (any, error) { return description() },
	Does: "Describe this API", Answer: MediaTypes{openapi.JSON},
})

// description is made when it is first asked for, since every route has been declared by then.
var description = sync.OnceValues(func() (json.RawMessage, error) { return json.Marshal(Describe()) })

// A describer turns routes into operations.
type describer struct {
	*openapi.Schemas
}

// Describe returns the OpenAPI description of [Routes].
func Describe() openapi.Document {
	d := describer{newSchemas()}
	doc := openapi.Document{
		OpenAPI: openapi.Version, Info: openapi.Info{Title: "Luma", Version: version.String(), Description: introduction},
		Paths:      map[string]map[string]*openapi.Operation{},
		Components: openapi.Components{Schemas: d.Named, Responses: map[string]openapi.Response{}, Security: securitySchemes},
	}
	for status, meaning := range failureMeanings {
		response := openapi.Response{Description: meaning, Content: d.content(true, Error{})}
		if status == http.StatusTooManyRequests {
			response.Headers = map[string]openapi.Parameter{"Retry-After": {Description: "In seconds", Schema: countSchema}}
		}
		doc.Components.Responses[strconv.Itoa(status)] = response
	}
	for _, route := range Routes {
		path := route.template()
		if doc.Paths[path] == nil {
			doc.Paths[path] = map[string]*openapi.Operation{}
		}
		doc.Paths[path][strings.ToLower(route.Method)] = d.operation(route)
	}
	nameWords(d.Named)
	return doc
}

// template returns the route's path as OpenAPI writes it.
func (r Route) template() string { return Prefix + strings.Replace(r.Path, "...}", "}", 1) }

// changes reports whether the route goes through the log, and so answers with an Outcome.
func (r Route) changes() bool {
	return r.Method != http.MethodGet && slices.ContainsFunc(alternatives(r.Answer), func(answer any) bool {
		t := reflect.TypeOf(answer)
		if t.Kind() != reflect.Struct {
			return false
		}
		_, has := t.FieldByName("Repeated")
		return has
	})
}

func alternatives(body any) OneOf {
	if several, ok := body.(OneOf); ok || body == nil {
		return several
	}
	return OneOf{body}
}

var (
	pathParameter = regexp.MustCompile(`\{(\w+)`)
	pathWord      = regexp.MustCompile(`\w+`)
)

func (d describer) operation(r Route) *openapi.Operation {
	o := &openapi.Operation{
		ID: strings.ToLower(r.Method), Tags: []string{strings.Split(r.Path, "/")[0]}, Summary: r.Does, Description: "Needs no login.",
		Security: []openapi.Requirement{}, Parameters: parametersOf(r), Responses: map[string]openapi.Response{},
	}
	for _, w := range pathWord.FindAllString(strings.ReplaceAll(r.Path, "{", "by/"), -1) {
		o.ID += strings.ToUpper(w[:1]) + w[1:]
	}
	for _, role := range r.Roles {
		o.Roles = append(o.Roles, string(role))
	}
	if r.Roles != nil {
		o.Description, o.Security = "For the roles: "+strings.Join(o.Roles, ", ")+".", securityOf(r)
	}
	o.Description = strings.TrimSpace(r.Notes + " " + o.Description)
	if r.Body != nil {
		o.Body = &openapi.Body{Required: true, Content: d.content(false, alternatives(r.Body)...)}
	}
	for status := range failureMeanings {
		if r.mayFailWith(status) {
			o.Responses[strconv.Itoa(status)] = openapi.Response{Ref: "#/components/responses/" + strconv.Itoa(status)}
		}
	}
	answers := alternatives(r.Answer)
	if slices.Contains(strings.Fields(r.Query), "format") {
		answers = append(slices.Clip(answers), MediaTypes{"text/csv"})
	}
	done := openapi.Response{Description: "Answered", Content: d.content(r.lenient(), answers...)}
	if r.changes() {
		done.Description = "Decided. A refusal by the rules is the only event, `rejected`."
	}
	if r.lenient() {
		done.Headers = map[string]openapi.Parameter{"Warning": {Description: warningMeaning, Schema: textSchema}}
	}
	o.Responses["200"] = done
	switch {
	case strings.HasPrefix(r.Path, DryRunPrefix):
		d.addDryRuns(o, r.Method)
	case strings.HasSuffix(r.Path, "{file}") || strings.HasSuffix(r.Path, ".xlsx"):
		maps.Copy(o.Responses, partialAnswers)
	case r.Cached:
		o.Responses["304"] = openapi.Response{Description: "It has not changed since the ETag in If-None-Match"}
	}
	return o
}

func (r Route) mayFailWith(status int) bool {
	switch status {
	case http.StatusUnauthorized, http.StatusForbidden, http.StatusConflict:
		return !r.Cached
	case http.StatusGatewayTimeout:
		return r.Method != http.MethodGet
	}
	return true
}

// addDryRuns has the operation take and give whatever the routes behind it do.
func (d describer) addDryRuns(o *openapi.Operation, method string) {
	var bodies, answers OneOf
	for _, r := range Routes {
		if r.Method == method && r.Path != "session" {
			bodies, answers = append(bodies, alternatives(r.Body)...), append(answers, alternatives(r.Answer)...)
		}
	}
	if len(bodies) > 0 {
		o.Body = &openapi.Body{Content: d.content(false, bodies...)}
	}
	o.Responses["200"] = openapi.Response{Description: "What would come of it now", Content: d.content(false, answers...)}
	unrouted := openapi.Response{Description: "There is no such route, or no such thing", Content: d.content(true, Error{}, MediaTypes{"text/plain"})}
	o.Responses["404"], o.Responses["405"] = unrouted, unrouted
}

// content describes bodies. If they are warned, those that are structs may also have the query's warnings.
func (d describer) content(warned bool, bodies ...any) openapi.Content {
	content := openapi.Content{}
	var schemas []*openapi.Schema
	for _, body := range bodies {
		if types, ok := body.(MediaTypes); ok {
			for _, name := range types {
				content[name] = openapi.Media{}
			}
			continue
		}
		schema := d.Of(body)
		if fields := d.Resolve(schema).Properties; warned && fields != nil && fields["warnings"] == nil {
			fields["warnings"] = &openapi.Schema{Type: "array", Items: textSchema, Description: warningMeaning}
		}
		if !slices.Contains(schemas, schema) {
			schemas = append(schemas, schema)
		}
	}
	if schemas != nil {
		content[openapi.JSON] = openapi.Media{Schema: openapi.AnyOf(schemas...)}
	}
	return content
}

func parametersOf(r Route) (all []openapi.Parameter) {
	add := func(name, in string, required bool) {
		p, own := parameters[r.Path+"?"+name]
		if !own {
			p = parameters[name]
		}
		all = append(all, openapi.Parameter{Name: name, In: in, Description: p.Description, Required: required || p.Required, Schema: cmp.Or(p.Schema, textSchema)})
	}
	for _, match := range pathParameter.FindAllStringSubmatch(r.Path, -1) {
		add(match[1], "path", true)
	}
	for name := range strings.FieldsSeq(r.Query) {
		add(name, "query", false)
	}
	if r.changes() && r.Roles != nil {
		add(KeyHeader, "header", true)
		if !strings.HasPrefix(r.Path, "nodes/") {
			add("dry_run", "query", false)
		}
	}
	return all
}
