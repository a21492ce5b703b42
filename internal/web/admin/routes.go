package admin

import (
	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/credits"
)

// A Route is one request that the API takes.
type Route struct {
	Method, Path string
	Roles        []venue.Role // nil if it needs no login
	Does         string       // one line, in the imperative
	Notes        string       // whole sentences of Markdown that follow it in the description and in the manual
	Query        string       // the names of its parameters, with spaces between
	// Body and Answer are zero values of the types that it takes and gives as JSON, or else MediaTypes or OneOf.
	Body, Answer any
	// Cached routes need no login, and answer from what the node has at hand, even without a quorum.
	Cached bool

	answer func(*call) (any, error) // returns nil for nothing, or for a body that it wrote itself
}

// MediaTypes are what a body can be that is not JSON.
type MediaTypes []string

// OneOf lists the bodies that a route may have.
type OneOf []any

func (r Route) String() string { return r.Method + " " + r.Path }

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

const workbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

var _ = declare(
	Route{
		Method: "POST", Path: "session", Roles: anyone, answer: (*call).logIn,
		Does: "Sign a browser in", Answer: Session{},
		Notes: "It needs the login's password, and sets a cookie. From then on, every request but a `GET` repeats " +
			"`csrf_token` in the header `X-CSRF-Token`.",
	},
	Route{
		Method: "DELETE", Path: "session", Roles: anyone, answer: (*call).logOut,
		Does: "Sign the browser out", Answer: struct{}{},
	},
	Route{
		Method: "POST", Path: "password", Roles: anyone, answer: (*call).changeOwnPassword,
		Does: "Set the login's own password", Body: LoginRequest{}, Answer: Outcome{},
		Notes: "It needs basic authentication with the present password. The body gives only the new `password`.",
	},
	Route{
		Method: "POST", Path: "recovery", answer: (*call).recoverLogin,
		Does: "Reset an operator's password with the deployment's key", Body: Recovery{}, Answer: Outcome{},
		Notes: "This is the request that `luma logins recover` signs and sends.",
	},

	Route{
		Method: "GET", Path: "status", Roles: anyone, answer: (*call).status,
		Does: "Show the phase, the schedule and the nodes", Answer: Status{},
		Notes: "Only operators and auditors get `nodes`, `digest`, `alarms`, `authorities` and `upgrade`. `authorities` has " +
			"the SHA-256 of the certificate authorities that the answering node trusts, and of its own issuer. `upgrade` " +
			"is there while that node has a later edition than the exchange: its `waits_for` is `nodes`, `operator` (for " +
			"`luma upgrade`) or `opening`. Each node's `newest_edition` is the latest that it is known to have, and " +
			"`applied` is the last batch that it has reported.",
	},
	Route{
		Method: "GET", Path: "market", Roles: insiders, Query: "instrument depth", answer: (*call).market,
		Does: "Show each instrument's parameters, figures and book", Answer: Market{},
		Notes: "Operators and auditors also get any `warnings` about an instrument.",
	},
	Route{
		Method: "GET", Path: "trades", Roles: insiders, Query: "member date instrument before limit", answer: (*call).trades,
		Does: "List the latest trades, or search a day's", Answer: Trades{},
		Notes: "The newest come first. By default they are today's, from the last 1,000 of each instrument, with chart " +
			"`bars` if one instrument is named. With `member`, `date` or `before`, a whole day is searched, and `more` " +
			"says that there are earlier trades.",
	},
	Route{
		Method: "GET", Path: "members", Roles: insiders, Query: "member", answer: (*call).members,
		Does: "List members with their balances and traders", Answer: []Member{},
	},
	Route{
		Method: "GET", Path: "clearing", Roles: insiders, Query: "member", answer: (*call).clearing,
		Does: "Show obligations, fees, payments and claims", Answer: Clearing{},
		Notes: "The obligations and fees are the day's so far, and the payments are those that are outstanding. Only " +
			"operators and auditors get `holdings`.",
	},
	Route{
		Method: "GET", Path: "days", Roles: insiders, answer: (*call).days,
		Does: "List the settled days", Answer: []Day{},
	},
	Route{
		Method: "GET", Path: "days/{date}/reports", Roles: insiders, Query: "member", answer: (*call).reports,
		Does: "List a settled day's reports, once they are ready", Answer: Reports{},
		Notes: "Ask again until `ready` is true. Until then, `percent` says how far they are.",
	},
	Route{
		Method: "GET", Path: "days/{date}/reports/{file}", Roles: insiders, Query: "lang", answer: (*call).reportFile,
		Does:   "Download one of a settled day's reports",
		Answer: MediaTypes{"text/csv", "text/html", "application/json", "application/xml", workbook, "application/octet-stream"},
		Notes:  "A member gets only its own files.",
	},
	Route{
		Method: "GET", Path: "invoices/{month}", Roles: insiders, Query: "member", answer: (*call).invoices,
		Does: "List a month's invoices", Answer: []Invoice{},
	},
	Route{
		Method: "GET", Path: "invoices/{month}/{file}", Roles: insiders, Query: "lang", answer: (*call).invoiceFile,
		Does: "Download an invoice, as MEMBER.html or MEMBER.csv", Answer: MediaTypes{"text/html", "text/csv"},
	},
	Route{
		Method: "GET", Path: "makers", Roles: insiders, Query: "member", answer: (*call).makers,
		Does: "Show the market makers' quotes and presence", Answer: []Maker{},
	},
	Route{
		Method: "GET", Path: "programmes", Roles: insiders, Query: "member", answer: (*call).programmes,
		Does: "List the market-maker programmes", Answer: []Programme{},
		Notes: "Each is shown as the next day will have it.",
	},
	Route{
		Method: "GET", Path: "clients", Roles: insiders, Query: "member client limit", answer: (*call).clients,
		Does: "List brokers' portfolios, lowest PRR2 first", Answer: Clients{},
		Notes: "In pre-trading, `shortfalls` lists the brokers' deposits that would not cover their close-outs.",
	},
	Route{
		Method: "GET", Path: "notices", Roles: insiders, Query: "member from limit latest", answer: (*call).notices,
		Does: "List margin notices, oldest first", Answer: []Notice{},
	},
	Route{
		Method: "GET", Path: "notices.xlsx", Roles: insiders, Query: "member from limit", answer: (*call).noticesFile,
		Does: "Download margin notices as a workbook", Answer: MediaTypes{workbook},
	},
	Route{
		Method: "GET", Path: "commands", Roles: insiders, answer: (*call).verbs,
		Does: "List the script lines that the login may give", Answer: []Verb{},
	},
	Route{
		Method: "GET", Path: "alerts", Roles: overseers, Query: "date", answer: (*call).alerts,
		Does: "List a day's surveillance alerts", Answer: Alerts{},
		Notes: "By default it is the latest day. Times have the market's offset.",
	},
	Route{
		Method: "GET", Path: "logins", Roles: overseers, answer: (*call).logins,
		Does: "List the logins", Answer: []Account{},
	},
	Route{
		Method: "GET", Path: "approvals", Roles: overseers, answer: (*call).approvals,
		Does: "List the requests that wait for a second operator", Answer: Approvals{},
	},
	Route{
		Method: "GET", Path: "approvals/{id}", Roles: overseers, Query: "brief", answer: (*call).review,
		Does: "Show a request, with the dry run of its approval", Answer: Review{},
		Notes: "`logins` and `traders` name those that need a password when it is approved.",
	},

	Route{
		Method: "POST", Path: "commands", Roles: insiders, answer: (*call).command,
		Does: "Give a line of a day script", Body: CommandRequest{}, Answer: Outcome{},
		Notes: "It takes any line that the login may give. Only a trader's login gives `order` and `amend`, and no login " +
			"gives `time`.",
	},
	Route{
		Method: "POST", Path: "clients/import", Roles: actors, Query: "member name", answer: (*call).importClients,
		Does: "Set up a broker's portfolios from a sheet",
		Body: MediaTypes{"text/csv", workbook}, Answer: OneOf{Outcome{}, Preview{}},
		Notes: "The answer is an outcome, whose `checks` list what a person must look at. A dry run answers with `lines`.",
	},
	Route{
		Method: "POST", Path: "payments/export", Roles: operators, answer: (*call).exportPayments,
		Does: "Record that the issued payments' orders go out, and get them", Answer: OneOf{Export{}, Outcome{}},
		Notes: "The answer has those `orders` and their `files`.",
	},
	Route{
		Method: "POST", Path: "references", Roles: insiders, answer: (*call).references,
		Does: "Look up the references that have been used", Body: ReferenceRequest{}, Answer: map[string]Use{},
		Notes: "The answer says what each used reference stands for. Without `broker` they are the bank's references, which " +
			"only operators and auditors may ask about.",
	},
	Route{
		Method: "POST", Path: "credits", Roles: overseers, Query: "date", answer: (*call).credits,
		Does: "Tell which of an import's deposits are new, repeats or in doubt", Body: CommandRequest{}, Answer: credits.Ruling{},
		Notes: "The body gives the import as `encoded`.",
	},
	Route{
		Method: "GET", Path: "movements", Roles: overseers, Query: "from", answer: (*call).movements,
		Does: "List the money that has come in and gone out", Answer: []bankfile.Movement{},
		Notes: "It has the deposits, reversals, transfers and payments since a day, for reconciling.",
	},
	Route{
		Method: "POST", Path: "traders/{id}", Roles: operators, answer: (*call).setTrader,
		Does: "Add a trader, or change its access", Body: TraderRequest{}, Answer: Outcome{},
		Notes: "What the body leaves out stays as it is.",
	},
	Route{
		Method: "POST", Path: "traders/{id}/reset", Roles: operators, answer: (*call).resetSequence,
		Does: "Log a trader out, and reset its sequence numbers", Answer: Outcome{},
	},
	Route{
		Method: "POST", Path: "logins/{name}", Roles: operators, answer: (*call).setLogin,
		Does: "Add or change a login", Body: LoginRequest{}, Answer: Outcome{},
	},
	Route{
		Method: "DELETE", Path: "logins/{name}", Roles: operators, answer: (*call).removeLogin,
		Does: "Remove a login", Answer: Outcome{},
	},
	Route{
		Method: "POST", Path: "approvals/{id}/approve", Roles: operators, answer: (*call).approve,
		Does: "Approve another operator's request", Body: ApproveRequest{}, Answer: Outcome{},
		Notes: "The answer is the outcome of the command that waited.",
	},
	Route{
		Method: "POST", Path: "approvals/{id}/decline", Roles: operators, answer: (*call).decline,
		Does: "Decline a request, or withdraw one's own", Body: DeclineRequest{}, Answer: Outcome{},
	},

	Route{
		Method: "POST", Path: DryRunPrefix + "{route...}", Roles: insiders, answer: (*call).asDryRun,
		Does: "Try a POST, and change nothing",
	},
	Route{
		Method: "DELETE", Path: DryRunPrefix + "{route...}", Roles: insiders, answer: (*call).asDryRun,
		Does: "Try a DELETE, and change nothing",
	},
	Route{
		Method: "POST", Path: "script/dry-run", Roles: insiders, answer: (*call).tryScript,
		Does: "Try commands in turn, and change nothing", Body: ScriptRequest{}, Answer: []Outcome{},
		Notes: "Each is tried after those before it, and has its own outcome in the answer.",
	},

	Route{
		Method: "POST", Path: "nodes/{id}", Roles: operators, answer: (*call).addNode,
		Does: "Add a node as a non-voter", Body: NodeRequest{}, Answer: Outcome{},
	},
	Route{
		Method: "POST", Path: "nodes/{id}/promote", Roles: operators, answer: (*call).promoteNode,
		Does: "Make a node a voter", Answer: Outcome{},
		Notes: "The status is 409 while the node has not caught up.",
	},
	Route{
		Method: "POST", Path: "nodes/{id}/lead", Roles: operators, answer: (*call).leadNode,
		Does: "Make a node the leader", Answer: Outcome{},
	},
	Route{
		Method: "DELETE", Path: "nodes/{id}", Roles: operators, answer: (*call).removeNode,
		Does: "Remove a node for good", Answer: Outcome{},
	},
	Route{
		Method: "GET", Path: "backup", Roles: operators, Query: "salvage", answer: (*call).backup,
		Does: "Stream a backup", Answer: MediaTypes{"application/gzip"},
	},
)
