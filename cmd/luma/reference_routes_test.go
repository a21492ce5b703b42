package main

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/openapi"
)

// routeTopics are the page's sections, each with the first words of its routes' paths.
var routeTopics = [][2]string{
	{"Signing in", "session password recovery account factor credentials"},
	{"The market and the day", "status market trades makers programmes stream openapi.json"},
	{"Commands, dry runs and approvals", "commands dry-run script approvals"},
	{"Orders and withdrawals", "orders open-orders withdrawals requests dealers"},
	{"Members, traders and logins", "members traders logins accounts client-logins"},
	{"Money and imports", "clearing payments imports credits references movements reconciliation"},
	{"Brokers and their clients", "clients portfolio portfolios notices notices.xlsx"},
	{"Currency dealers and their clients", "dealing"},
	{"Records and reports", "records days invoices periods alerts audit.pub"},
	{"The public market", "public"},
	{"Nodes and backups", "nodes backup"},
}

func writeRoutes(t *testing.T, p *referencePage) {
	p.text("# Routes")
	p.text("This page lists every route of the HTTP API, by its path after `"+admin.Prefix+"`.",
		"[The API](api.md) has the rules that all routes share, such as those for logins, idempotency keys, dry runs and errors.",
		"Only the top-level fields of bodies and answers are named here, and `GET openapi.json` describes them all.")
	var links []string
	for _, topic := range routeTopics {
		links = append(links, "["+topic[0]+"](#"+strings.NewReplacer(" ", "-", ",", "").Replace(strings.ToLower(topic[0]))+")")
	}
	p.list(links...)

	api := describedAPI{Document: admin.Describe()}
	api.findShared()
	p.text("## Shared parameters and fields")
	p.text("These mean the same wherever a route names them and does not explain them itself.",
		"A parameter or a field of a body is optional, unless it is in **bold**.")
	rows := map[string][][2]string{}
	for _, key := range slices.Sorted(maps.Keys(api.shared)) {
		in, name, _ := strings.Cut(key, " ")
		rows[in] = append(rows[in], [2]string{"`" + name + "`", api.shared[key]})
	}
	p.table("In a query", "Meaning", rows["query"])
	p.table("In a body", "Meaning", rows["body"])

	byWord := map[string][]admin.Route{}
	for _, r := range admin.Routes {
		word, _, _ := strings.Cut(r.Path, "/")
		byWord[word] = append(byWord[word], r)
	}
	for _, topic := range routeTopics {
		p.block("## %s", topic[0])
		for word := range strings.FieldsSeq(topic[1]) {
			slices.SortStableFunc(byWord[word], func(a, b admin.Route) int { return cmp.Compare(a.Path, b.Path) })
			for _, r := range byWord[word] {
				api.writeRoute(p, r)
			}
			delete(byWord, word)
		}
	}
	for word := range byWord {
		t.Errorf("add %q to routeTopics", word)
	}
}

// A describedAPI is the OpenAPI description, with the meanings that many routes share, by the inputs' keys.
type describedAPI struct {
	openapi.Document
	shared map[string]string
}

// A routeInput is a parameter of a route, or a field of its body.
type routeInput struct {
	name, in, meaning string
	required          bool
}

func (i routeInput) key() string { return i.in + " " + i.name }

func (api *describedAPI) findShared() {
	const many = 4
	uses, most := map[[2]string]int{}, map[string]int{}
	api.shared = map[string]string{}
	for _, r := range admin.Routes {
		for _, input := range api.inputs(r) {
			use := [2]string{input.key(), input.meaning}
			uses[use]++
			if input.meaning != "" && input.in != "path" && uses[use] >= many && uses[use] > most[input.key()] {
				api.shared[input.key()], most[input.key()] = input.meaning, uses[use]
			}
		}
	}
}

func (api *describedAPI) operation(r admin.Route) *openapi.Operation {
	return api.Paths[admin.Prefix+strings.Replace(r.Path, "...}", "}", 1)][strings.ToLower(r.Method)]
}

func (api *describedAPI) inputs(r admin.Route) (all []routeInput) {
	o := api.operation(r)
	for _, p := range o.Parameters {
		if p.In != "header" {
			all = append(all, routeInput{p.Name, p.In, meaningOf(p.Description, p.Schema), p.Required})
		}
	}
	if r.Body != nil {
		body := api.resolve(o.Body.Content[openapi.JSON].Schema)
		for _, name := range fieldsOf(body) {
			field := body.Properties[name]
			all = append(all, routeInput{name, "body", meaningOf(field.Description, field), slices.Contains(body.Required, name)})
		}
	}
	return all
}

func meaningOf(description string, s *openapi.Schema) string {
	if len(s.Enum) > 1 {
		return strings.TrimSpace(asSentence(description) + " It is one of " + codeWords(s.Enum) + ".")
	}
	return asSentence(description)
}

// resolve follows a reference. A body that is not JSON has no schema, and gets an empty one.
func (api *describedAPI) resolve(s *openapi.Schema) *openapi.Schema {
	return (&openapi.Schemas{Named: api.Components.Schemas}).Resolve(cmp.Or(s, new(openapi.Schema)))
}

// fieldsOf returns the names of an object's fields, the required ones first.
func fieldsOf(s *openapi.Schema) []string {
	optional := slices.DeleteFunc(slices.Sorted(maps.Keys(s.Properties)), func(name string) bool { return slices.Contains(s.Required, name) })
	return slices.Concat(s.Required, optional)
}

func (api *describedAPI) writeRoute(p *referencePage, r admin.Route) {
	p.block("### %s", r)
	p.text(asSentence(r.Does), r.Notes)
	facts := []string{"Roles: " + codeWords(api.operation(r).Roles)}
	switch len(r.Roles) {
	case 0:
		facts[0] = "Roles: it needs no login"
	case len(venue.Roles):
		facts[0] = "Roles: all"
	}

	names := map[string][]string{}
	var rows [][2]string
	for _, input := range api.inputs(r) {
		name, bold := "`"+input.name+"`", label(input.required, "**")
		names[input.in] = append(names[input.in], bold+name+bold)
		// Most of a path's parameters need no explaining. Those that do say what a value can be.
		if input.meaning != "" && input.meaning != api.shared[input.key()] && (input.in != "path" || strings.Contains(input.meaning, "such as")) {
			rows = append(rows, [2]string{name, input.meaning})
		}
	}
	if names["query"] != nil {
		facts = append(facts, "Query: "+strings.Join(names["query"], ", "))
	}
	if types, isFile := r.Body.(admin.MediaTypes); isFile {
		facts = append(facts, "Body: a file ("+codeWords(types)+")")
	} else if names["body"] != nil {
		facts = append(facts, "Body: "+strings.Join(names["body"], ", "))
	}
	if answer := api.answer(r); answer != "" {
		facts = append(facts, "Answer: "+answer)
	}
	p.list(facts...)
	p.table("Name", "Meaning", rows)
}

// answer returns nothing for a route that has several kinds of answer, which its notes tell apart.
func (api *describedAPI) answer(r admin.Route) string {
	if types, isFile := r.Answer.(admin.MediaTypes); isFile || r.Answer == nil {
		return label(isFile, codeWords(types))
	}
	s, list := api.resolve(api.operation(r).Responses["200"].Content[openapi.JSON].Schema), ""
	if s.Items != nil {
		s, list = api.resolve(s.Items), "a list, each item "
	}
	// Many answers have warnings only about the query, which the shared rules explain.
	fields := slices.DeleteFunc(fieldsOf(s), func(name string) bool { return name == "warnings" })
	if !slices.Contains(fields, "repeated") {
		return label(len(fields) > 0, list+label(list != "", "with ")+codeWords(fields))
	}
	outcome := api.Components.Schemas["Outcome"]
	fields = slices.DeleteFunc(fields, func(name string) bool { return outcome.Properties[name] != nil })
	return list + "an outcome with its [events](events.md)" + label(len(fields) > 0, ", and "+codeWords(fields))
}
