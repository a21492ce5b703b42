package admin

import "github.com/luma-fx/luma/internal/machine/venue"

// A Route is one request that the API takes.
type Route struct {
	Method, Path string
	Roles        []venue.Role             // nil if it needs no login
	answer       func(*call) (any, error) // nil for nothing, or for a body that it wrote itself
}

var (
	anyone    = []venue.Role{venue.Operator, venue.Auditor, venue.Member}
	overseers = []venue.Role{venue.Operator, venue.Auditor}
	actors    = []venue.Role{venue.Operator, venue.Member}
	operators = []venue.Role{venue.Operator}
)

// Routes is the whole API. What a member gets of a route that it may use is confined to itself and the public market.
var Routes = []Route{
	{"POST", "session", anyone, (*call).logIn},
	{"DELETE", "session", anyone, (*call).logOut},
	{"POST", "password", anyone, (*call).changeOwnPassword},
	{"POST", "recovery", nil, (*call).recoverLogin},

	{"GET", "status", anyone, (*call).status},
	{"GET", "market", anyone, (*call).market},
	{"GET", "trades", anyone, (*call).trades},
	{"GET", "members", anyone, (*call).members},
	{"GET", "orders", anyone, (*call).orders},
	{"GET", "clearing", anyone, (*call).clearing},
	{"GET", "days", anyone, (*call).days},
	{"GET", "days/{date}/reports", anyone, (*call).reports},
	{"GET", "days/{date}/reports/{file}", anyone, (*call).reportFile},
	{"GET", "invoices/{month}", anyone, (*call).invoices},
	{"GET", "invoices/{month}/{file}", anyone, (*call).invoiceFile},
	{"GET", "makers", anyone, (*call).makers},
	{"GET", "programmes", anyone, (*call).programmes},
	{"GET", "clients", anyone, (*call).clients},
	{"GET", "notices", anyone, (*call).notices},
	{"GET", "notices.xlsx", anyone, (*call).noticesFile},
	{"GET", "commands", anyone, (*call).verbs},
	{"GET", "alerts", overseers, (*call).alerts},
	{"GET", "logins", overseers, (*call).logins},
	{"GET", "approvals", overseers, (*call).approvals},
	{"GET", "approvals/{id}", overseers, (*call).review},

	{"POST", "commands", anyone, (*call).command},
	{"POST", "clients/import", actors, (*call).importClients},
	{"POST", "payments/export", operators, (*call).exportPayments},
	{"POST", "references", anyone, (*call).references},
	{"POST", "credits", overseers, (*call).credits},
	{"GET", "movements", overseers, (*call).movements},
	{"POST", "traders/{id}", operators, (*call).setTrader},
	{"POST", "traders/{id}/reset", operators, (*call).resetSequence},
	{"POST", "logins/{name}", operators, (*call).setLogin},
	{"DELETE", "logins/{name}", operators, (*call).removeLogin},
	{"POST", "approvals/{id}/approve", operators, (*call).approve},
	{"POST", "approvals/{id}/decline", operators, (*call).decline},

	{"POST", DryRunPrefix + "{route...}", anyone, (*call).asDryRun},
	{"DELETE", DryRunPrefix + "{route...}", anyone, (*call).asDryRun},
	{"POST", "script/dry-run", anyone, (*call).tryScript},

	{"POST", "nodes/{id}", operators, (*call).addNode},
	{"POST", "nodes/{id}/promote", operators, (*call).promoteNode},
	{"POST", "nodes/{id}/lead", operators, (*call).leadNode},
	{"DELETE", "nodes/{id}", operators, (*call).removeNode},
	{"GET", "backup", operators, (*call).backup},
}
