package admin

import (
	"net/http"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/web/openapi"
	"github.com/luma-fx/luma/session"
)

// This file is what the description says that no route or type does.

const introduction = "The API of one node of an exchange for foreign currency. Prices and amounts are decimal strings, and " +
	"quantities are numbers. A member's or a trader's login gets only its own member's figures and the public market, and a " +
	"client's only its own portfolio. An unknown field in a body is an error. So is an unknown query parameter, except on " +
	"the routes that answer with a `Warning`. A later release may add routes, fields and events."

const warningMeaning = "Names each query parameter that was passed over"

var failureMeanings = map[int]string{
	http.StatusBadRequest:          "Not done: the request cannot be understood",
	http.StatusUnauthorized:        "The login or its proof is wrong",
	http.StatusForbidden:           "The login may not do or see this",
	http.StatusNotFound:            "There is no such thing",
	http.StatusConflict:            "Not done: the exchange's state does not allow it",
	http.StatusTooManyRequests:     "Not done: too fast. Send it again after Retry-After.",
	http.StatusInternalServerError: "The node has failed, and has logged why",
	http.StatusServiceUnavailable:  "Not done: this node cannot serve. Ask another.",
	http.StatusGatewayTimeout:      "The outcome is unknown: repeat the request, on any node, under the same key",
}

var partialAnswers = map[string]openapi.Response{
	"206": {Description: "The part of a file that Range asked for"},
	"416": {Description: "The file has no such part"},
}

var securitySchemes = map[string]openapi.SecurityScheme{
	"basic": {Type: "http", Scheme: "basic", Description: "A login's name, and its password or a script's credential. With a second factor, a password needs a code in X-One-Time-Code."},
	"session": {
		Type: "apiKey", In: "cookie", Name: "luma_session_1",
		Description: "The cookie that POST session sets. Its name ends in the node's number.",
	},
	"csrf": {Type: "apiKey", In: "header", Name: CSRFHeader, Description: "The token that POST session answers with"},
}

func securityOf(r Route) []openapi.Requirement {
	switch {
	case slices.Contains([]string{"POST session", "POST password", "POST factor", "DELETE factor", "POST credentials/{credential}"}, r.String()):
		return []openapi.Requirement{{"basic": {}}}
	case r.Method == http.MethodGet:
		return []openapi.Requirement{{"basic": {}}, {"session": {}}}
	}
	return []openapi.Requirement{{"basic": {}}, {"session": {}, "csrf": {}}}
}

var (
	textSchema    = &openapi.Schema{Type: "string"}
	countSchema   = &openapi.Schema{Type: "integer", Format: "int64"}
	booleanSchema = &openapi.Schema{Type: "boolean"}
	daySchema     = &openapi.Schema{Type: "string", Format: "date"}
)

// parameters describes those of paths, queries and headers, by name or else by "path?name". By default one is text.
var parameters = map[string]openapi.Parameter{
	KeyHeader: {
		Description: "Under one key a change takes effect once, and a repeat gets its first outcome. A dry run needs none.",
		Schema:      &openapi.Schema{Type: "string", Pattern: "^[!-~]([ -~]{0,126}[!-~])?$"},
	},
	"dry_run": {Description: "Change nothing, and say what would come of it", Schema: booleanSchema},
	"route":   {Description: "The path of a change, such as commands or logins/guest. Its slashes are not escaped."},

	"q":      {Description: "Words to search for"},
	"sort":   {Description: "A column's key, with a minus before it for descending"},
	"offset": {Description: "How many rows to skip", Schema: countSchema},
	"limit":  {Description: "How many rows at most: 100 by default, and up to 1,000", Schema: countSchema},
	"format": {Description: "With the value csv, the answer is a CSV file of all that match"},
	"lang":   {Description: "The language of a page for people to read", Schema: openapi.Enum("hy", "en", "ru")},

	"id":         {Description: "Its id"},
	"name":       {Description: "Its name"},
	"file":       {Description: "A file's name"},
	"date":       {Description: "A trading day, such as 2026-12-21"},
	"month":      {Description: "A month, such as 2026-12"},
	"member":     {Description: "A member's id. A login that belongs to a member may name only that one."},
	"login":      {Description: "A login's name"},
	"trader":     {Description: "A trader's id"},
	"client":     {Description: "A portfolio's id"},
	"account":    {Description: "A dealing account's id. Its own login need not name it."},
	"group":      {Description: "A dealing group's id"},
	"instrument": {Description: "A symbol, such as USD/AMD"},
	"side":       {Description: "Only this side", Schema: openapi.Enum("buy", "sell")},
	"from":       {Description: "The first day", Schema: daySchema},
	"to":         {Description: "The last day", Schema: daySchema},

	"trades?limit":       {Description: "How many at most: by default 50, or 100,000 in a search", Schema: countSchema},
	"orders?limit":       {Description: "How many at most, 1,000 by default", Schema: countSchema},
	"clients?limit":      {Description: "How many at most, 100 by default", Schema: countSchema},
	"notices?limit":      {Description: "How many of each broker at most, 1,000 by default", Schema: countSchema},
	"notices.xlsx?limit": {Description: "How many of each broker at most", Schema: countSchema},

	"imports/{kind}?kind":      {Description: "What the file has, such as deposits. The others are payments, prices, schedule, margin and programme."},
	"imports/{kind}?name":      {Description: "The file's name, for messages and the journal"},
	"imports/{kind}?accept":    {Description: "A JSON list of the places in the file to credit, although they resemble earlier credits"},
	"imports/{kind}?previewed": {Description: "What the dry run answered with under this name"},
	"clearing/payments?state":  {Description: "Only the payments that are issued, or only those that have failed"},

	"portfolios?standing":       {Description: "Only those with this standing, where notice means that PRR1 is negative", Schema: openapi.Enum(covered, underNotice, closingOut)},
	"public/chart?instrument":   {Description: "A symbol, such as USD/AMD", Required: true},
	"role":                      {Description: "Only the logins with this role"},
	"credential":                {Description: "A credential's name"},
	"stream?topics":             {Description: "What to follow, with commas between: market, tape, desk, portfolio, account or chart. The status always comes."},
	"stream?once":               {Description: "End after the first snapshot", Schema: booleanSchema},
	"market?depth":              {Description: "How many prices of each side, 10 by default", Schema: countSchema},
	"trades?before":             {Description: "Only the trades with a lower number", Schema: countSchema},
	"notices?from":              {Description: "The number of each broker's first notice", Schema: countSchema},
	"notices.xlsx?from":         {Description: "The number of each broker's first notice", Schema: countSchema},
	"notices?latest":            {Description: "Only the last so many, in place of from and limit", Schema: countSchema},
	"approvals/{id}?brief":      {Description: "Leave out the dry run", Schema: booleanSchema},
	"clients/import?name":       {Description: "The sheet's file name, for messages and the journal"},
	"dealing/import?name":       {Description: "The file's name, for messages"},
	"dealing/accounts?standing": {Description: "Only those with this standing", Schema: openapi.Enum("margin-call", "no-cover", "aged")},
	"credits?date":              {Description: "The day on which it would be imported", Schema: daySchema, Required: true},
	"movements?from":            {Description: "The first day", Schema: daySchema, Required: true},
	"backup?salvage":            {Description: "Leave out the journals that are lost", Schema: openapi.Enum("true")},
	"requests?key":              {Description: "The request's idempotency key", Required: true},

	"records/trades?date":             recordsDate,
	"records/orders?date":             recordsDate,
	"records/movements?date":          recordsDate,
	"records/actions?date":            recordsDate,
	"records/progress?date":           recordsDate,
	"records/trades?status":           {Description: "Only those with this status", Schema: openapi.Enum("done", "busted")},
	"records/orders?status":           {Description: "Only those with this status, such as filled or rejected"},
	"records/movements?kind":          {Description: "Only this kind, such as deposit or fee"},
	"records/movements?currency":      {Description: "Only this currency"},
	"records/actions?role":            {Description: "Only those given in this role, such as operator"},
	"periods/{from}/{to}?from":        periodEnd,
	"periods/{from}/{to}?to":          periodEnd,
	"periods/{from}/{to}/{file}?from": periodEnd,
	"periods/{from}/{to}/{file}?to":   periodEnd,
}

func newSchemas() *openapi.Schemas {
	s := openapi.NewSchemas()
	s.Define(session.Figure(""), "Decimal", &openapi.Schema{
		Type: "string", Pattern: `^([+-]?[0-9]+(\.[0-9]+)?)?$`, Description: "An exact decimal, such as 387.50. It is empty where there is none.",
	})
	s.Define(venue.Role(""), "Role", openapi.Enum(venue.Roles...))
	sums := form.Description(script.DescribeInvoice(new(invoice.Invoice)))
	sums.Fields = append(sums.Fields, form.Text("member", "any"), form.Text("rebate_cut", "any"))
	s.Define(script.Event{}, "Event", s.Events(sums, form.Describe("trade", ownSide(new(session.Trade))...)))
	s.Define(Decimal(""), "GivenDecimal", &openapi.Schema{
		Description: "A plain decimal, which is read digit by digit", AnyOf: []*openapi.Schema{textSchema, {Type: "number"}},
	})
	// These come before an alert's and a day's records can take their names.
	s.Of(Order{})
	s.Of(Trade{})
	s.Of(Step{})
	return s
}

// fieldWords lists the values of fields that are plain strings in Go, by schema and field.
var fieldWords = map[string]string{
	"Status.phase Market.phase":      "idle pre-trading trading post-trading closed",
	"Status.schedule":                "none held by-hand running",
	"Step.step":                      "open trading post-trading closed settle",
	"Node.role":                      "leader follower non-voter",
	"Upgrade.waits_for":              "nodes operator opening",
	"Member.state":                   "active suspended retired",
	"Order.side Trade.incoming":      "buy sell",
	"Order.tif":                      "day ioc fok",
	"Trade.session":                  "trading post-trading",
	"Payment.purpose Voided.purpose": "withdrawal settlement",
	"Payment.state Voided.state":     "issued confirmed failed",
	"Portfolio.category":             "standard increased special",
}

func nameWords(schemas map[string]*openapi.Schema) {
	for fields, values := range fieldWords {
		for field := range strings.FieldsSeq(fields) {
			schema, name, _ := strings.Cut(field, ".")
			schemas[schema].Properties[name].Enum = strings.Fields(values)
		}
	}
}
