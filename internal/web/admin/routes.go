package admin

import "github.com/luma-fx/luma/internal/machine/venue"

// A Route is one request that the API takes.
type Route struct {
	Method, Path string
	Roles        []venue.Role // nil if it needs no login
	Does         string       // one line, in the imperative
	Query        string       // the names of its parameters, with spaces between
	// Body and Answer are zero values of the types that it takes and gives as JSON, or else MediaTypes.
	Body, Answer any

	answer func(*call) (any, error) // returns nil for nothing, or for a body that it wrote itself
}

// MediaTypes are what a body can be that is not JSON.
type MediaTypes []string

// What a confined login gets of a route that it may use is its own figures and the public market.
var (
	anyone    = venue.Roles
	insiders  = []venue.Role{venue.Operator, venue.Auditor, venue.Member, venue.TraderRole}
	overseers = []venue.Role{venue.Operator, venue.Auditor}
	actors    = []venue.Role{venue.Operator, venue.Member}
	operators = []venue.Role{venue.Operator}
)

// Routes is the whole API.
var Routes []Route

// declare adds routes while the program starts.
func declare(routes ...Route) struct{} {
	Routes = append(Routes, routes...)
	return struct{}{}
}

var _ = declare(
	Route{Method: "POST", Path: "session", Roles: anyone, answer: (*call).logIn},
	Route{Method: "DELETE", Path: "session", Roles: anyone, answer: (*call).logOut},
	Route{Method: "POST", Path: "password", Roles: anyone, answer: (*call).changeOwnPassword},
	Route{Method: "POST", Path: "recovery", answer: (*call).recoverLogin},

	Route{Method: "GET", Path: "status", Roles: anyone, answer: (*call).status},
	Route{Method: "GET", Path: "market", Roles: insiders, Query: "instrument depth", answer: (*call).market},
	Route{Method: "GET", Path: "trades", Roles: insiders, Query: "member date instrument before limit", answer: (*call).trades},
	Route{Method: "GET", Path: "members", Roles: insiders, Query: "member", answer: (*call).members},
	Route{Method: "GET", Path: "orders", Roles: insiders, Query: "member instrument limit", answer: (*call).orders},
	Route{Method: "GET", Path: "clearing", Roles: insiders, Query: "member", answer: (*call).clearing},
	Route{Method: "GET", Path: "days", Roles: insiders, answer: (*call).days},
	Route{Method: "GET", Path: "days/{date}/reports", Roles: insiders, Query: "member", answer: (*call).reports},
	Route{Method: "GET", Path: "days/{date}/reports/{file}", Roles: insiders, answer: (*call).reportFile},
	Route{Method: "GET", Path: "invoices/{month}", Roles: insiders, Query: "member", answer: (*call).invoices},
	Route{Method: "GET", Path: "invoices/{month}/{file}", Roles: insiders, answer: (*call).invoiceFile},
	Route{Method: "GET", Path: "makers", Roles: insiders, Query: "member", answer: (*call).makers},
	Route{Method: "GET", Path: "programmes", Roles: insiders, Query: "member", answer: (*call).programmes},
	Route{Method: "GET", Path: "clients", Roles: insiders, Query: "member client limit", answer: (*call).clients},
	Route{Method: "GET", Path: "notices", Roles: insiders, Query: "member from limit latest", answer: (*call).notices},
	Route{Method: "GET", Path: "notices.xlsx", Roles: insiders, Query: "member from limit", answer: (*call).noticesFile},
	Route{Method: "GET", Path: "commands", Roles: insiders, answer: (*call).verbs},
	Route{Method: "GET", Path: "alerts", Roles: overseers, Query: "date", answer: (*call).alerts},
	Route{Method: "GET", Path: "logins", Roles: overseers, answer: (*call).logins},
	Route{Method: "GET", Path: "approvals", Roles: overseers, answer: (*call).approvals},
	Route{Method: "GET", Path: "approvals/{id}", Roles: overseers, Query: "brief", answer: (*call).review},

	Route{Method: "POST", Path: "commands", Roles: insiders, answer: (*call).command},
	Route{Method: "POST", Path: "clients/import", Roles: actors, Query: "member name", answer: (*call).importClients},
	Route{Method: "POST", Path: "payments/export", Roles: operators, answer: (*call).exportPayments},
	Route{Method: "POST", Path: "references", Roles: insiders, answer: (*call).references},
	Route{Method: "POST", Path: "credits", Roles: overseers, Query: "date", answer: (*call).credits},
	Route{Method: "GET", Path: "movements", Roles: overseers, Query: "from", answer: (*call).movements},
	Route{Method: "POST", Path: "traders/{id}", Roles: operators, answer: (*call).setTrader},
	Route{Method: "POST", Path: "traders/{id}/reset", Roles: operators, answer: (*call).resetSequence},
	Route{Method: "POST", Path: "logins/{name}", Roles: operators, answer: (*call).setLogin},
	Route{Method: "DELETE", Path: "logins/{name}", Roles: operators, answer: (*call).removeLogin},
	Route{Method: "POST", Path: "approvals/{id}/approve", Roles: operators, answer: (*call).approve},
	Route{Method: "POST", Path: "approvals/{id}/decline", Roles: operators, answer: (*call).decline},

	Route{Method: "POST", Path: DryRunPrefix + "{route...}", Roles: insiders, answer: (*call).asDryRun},
	Route{Method: "DELETE", Path: DryRunPrefix + "{route...}", Roles: insiders, answer: (*call).asDryRun},
	Route{Method: "POST", Path: "script/dry-run", Roles: insiders, answer: (*call).tryScript},

	Route{Method: "POST", Path: "nodes/{id}", Roles: operators, answer: (*call).addNode},
	Route{Method: "POST", Path: "nodes/{id}/promote", Roles: operators, answer: (*call).promoteNode},
	Route{Method: "POST", Path: "nodes/{id}/lead", Roles: operators, answer: (*call).leadNode},
	Route{Method: "DELETE", Path: "nodes/{id}", Roles: operators, answer: (*call).removeNode},
	Route{Method: "GET", Path: "backup", Roles: operators, Query: "salvage", answer: (*call).backup},
)
