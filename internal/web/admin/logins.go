package admin

import (
	"net/http"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

var brokers = []venue.Role{venue.Member}

var _ = declare(
	Route{Method: "GET", Path: "accounts", Roles: overseers, Does: "List the logins, with their second factors and credentials",
		Query: "role " + pagingQuery, Answer: paging.Page[Account]{}, answer: (*call).accounts},
	Route{Method: "GET", Path: "factor/required", Roles: overseers, Does: "List the roles that must have a second factor",
		Answer: FactorRoles{}, answer: (*call).factorRoles},
	Route{Method: "POST", Path: "factor/required", Roles: operators, Does: "Require a second factor of a login or of roles, or stop requiring it",
		Body: Requirement{}, Answer: Outcome{}, answer: (*call).requireFactor},
	Route{Method: "DELETE", Path: "logins/{name}/factor", Roles: operators, Does: "Reset a login's lost second factor",
		Answer: Outcome{}, answer: (*call).resetFactor},
	Route{Method: "DELETE", Path: "logins/{name}/credentials/{credential}", Roles: operators, Does: "Revoke a login's credential",
		Notes:  "It never waits for a second operator.",
		Answer: Outcome{}, answer: (*call).revokeCredential},

	Route{Method: "GET", Path: "client-logins", Roles: brokers, Does: "List the logins of the member's clients",
		Query: "client account " + pagingQuery, Answer: paging.Page[Account]{}, answer: (*call).accounts},
	Route{Method: "POST", Path: "client-logins/{name}", Roles: brokers, Does: "Give a client a login, or a new password",
		Body: ClientLoginRequest{}, Answer: Outcome{}, answer: forBroker((*call).setClientLogin)},
	Route{Method: "DELETE", Path: "client-logins/{name}", Roles: brokers, Does: "Remove a client's login",
		Answer: Outcome{}, answer: forBroker((*call).removeLogin)},
	Route{Method: "DELETE", Path: "client-logins/{name}/factor", Roles: brokers, Does: "Reset a client's lost second factor",
		Answer: Outcome{}, answer: forBroker((*call).resetFactor)},
)

var accountTable = paging.Table[Account]{Name: "logins", Columns: []paging.Column[Account]{
	paging.Text("name", func(a *Account) string { return a.Name }),
	paging.Text("role", func(a *Account) venue.Role { return a.Role }),
	paging.Text("member", func(a *Account) session.MemberID { return a.Member }),
	paging.Text("trader", func(a *Account) session.TraderID { return a.Trader }),
	paging.Text("client", func(a *Account) session.PortfolioID { return a.Client }),
	paging.Text("account", func(a *Account) session.AccountID { return a.Holds }),
	paging.Text("factor", (*Account).FactorState),
	paging.Number("credentials", func(a *Account) int { return len(a.Credentials) }),
}}

// FactorState says in a word how the login's second factor stands.
func (a *Account) FactorState() string {
	switch {
	case a.Factor:
		return "added"
	case a.Required:
		return "awaited"
	}
	return "none"
}

// accounts lists every login for an overseer, and for a broker or a dealer those of its clients.
func (c *call) accounts() (any, error) {
	query := c.r.URL.Query()
	role, client := venue.Role(query.Get("role")), session.PortfolioID(query.Get("client"))
	account := session.AccountID(query.Get("account"))
	if role != "" && !slices.Contains(venue.Roles, role) {
		return nil, badField("role", "there is no role %.80q", role)
	}
	var rows []Account
	for _, a := range c.Venue.Accounts(c.login.Member) {
		shown := !c.login.Confined() || a.Role.OfClient()
		if shown && (role == "" || a.Role == role) && (client == "" || a.Client == client) && (account == "" || a.Holds == account) {
			rows = append(rows, accountOf(a))
		}
	}
	return answerPage(c, accountTable, rows)
}

// FactorRoles are those whose logins must have a second factor.
type FactorRoles struct {
	Roles []venue.Role `json:"roles"`
}

func (c *call) factorRoles() (any, error) {
	return FactorRoles{append([]venue.Role{}, c.Venue.FactorRoles()...)}, nil
}

// A Requirement is for one login, or else for roles.
type Requirement struct {
	Login    string       `json:"login,omitempty" doc:"the login that it is for, in place of roles"`
	Roles    []venue.Role `json:"roles,omitempty"`
	Required *bool        `json:"required" doc:"whether a second factor is required from now on"`
}

func (c *call) requireFactor() (any, error) {
	var r Requirement
	if err := c.decode(&r); err != nil {
		return nil, err
	}
	if r.Required == nil || (r.Login == "") == (len(r.Roles) == 0) || len(r.Roles) > len(venue.Roles) {
		return nil, badRequest("give required, as true or false, and either a login or a list of roles")
	}
	change := &venue.Security{Kind: venue.WaiveFactor, Login: r.Login, Roles: r.Roles}
	if *r.Required {
		change.Kind = venue.RequireFactor
	}
	return c.act(venue.Action{Security: change})
}

func (c *call) resetFactor() (any, error) {
	return c.act(venue.Action{Security: &venue.Security{Kind: venue.ResetFactor, Login: c.r.PathValue("name")}})
}

// A ClientLoginRequest is a broker's, for one of its clients. What is empty stays as it is.
type ClientLoginRequest struct {
	New      bool                `json:"new,omitempty" doc:"add the login; without it, the login gets a new password"`
	Client   session.PortfolioID `json:"client,omitempty" doc:"the portfolio that a new login sees"`
	Holds    session.AccountID   `json:"account,omitempty" doc:"a dealing account, in place of a portfolio"`
	Password string              `json:"password,omitempty"`
}

// forBroker explains why a broker can keep no logins at edition 1, where the venue would only forbid it.
func forBroker(answer func(*call) (any, error)) func(*call) (any, error) {
	return func(c *call) (any, error) {
		if at := c.Venue.Edition(); !edition.BrokersLogins.In(at) {
			return nil, failure(http.StatusConflict, "%v: run 'luma upgrade' first", catalog.TooNew("a client's login", edition.Second, at))
		}
		return answer(c)
	}
}

func (c *call) setClientLogin() (any, error) {
	var r ClientLoginRequest
	if err := c.decode(&r); err != nil {
		return nil, err
	}
	name, prefix := c.r.PathValue("name"), venue.ClientLoginPrefix(c.login.Member)
	request := LoginRequest{New: r.New, Password: r.Password}
	switch {
	case name == c.login.Name: // The venue lets anyone set their own password, but that needs the present one.
		return nil, c.forbidden()
	case r.New && !strings.HasPrefix(name, prefix):
		return nil, badField("name", "the name of a client's login starts with %q", prefix)
	case r.New && r.Client == "" && r.Holds == "", r.Client != "" && r.Holds != "":
		return nil, badField("client", "name the client's portfolio, or else its dealing account")
	case r.Holds != "":
		request.Role, request.Member, request.Holds = venue.AccountRole, c.login.Member, r.Holds
	case r.Client != "":
		request.Role, request.Member, request.Client = venue.ClientRole, c.login.Member, r.Client
	}
	return c.changeLogin(name, request)
}
