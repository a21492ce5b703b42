package admin

import (
	"cmp"
	"time"

	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// Access is how a trader may use the exchange.
type Access struct {
	DropCopy           bool   `json:"drop_copy"`
	CancelOnDisconnect bool   `json:"cancel_on_disconnect"`
	Grace              string `json:"grace"`                  // such as "10s"
	RateLimit          int    `json:"rate_limit"`             // messages a second
	DailyReset         string `json:"daily_reset,omitempty"`  // a local time, such as "06:00"
	WeeklyReset        string `json:"weekly_reset,omitempty"` // such as "Sunday 06:00"
	CustomTags         bool   `json:"custom_tags,omitempty"`
	// CertificatesFrom revokes the client certificates that were issued before it.
	CertificatesFrom time.Time `json:"certificates_from,omitzero"`
}

func accessOf(a link.Access) Access {
	shown := Access{
		DropCopy: a.DropCopy, CancelOnDisconnect: a.CancelOnDisconnect, Grace: a.Grace.String(),
		RateLimit: cmp.Or(a.RateLimit, link.DefaultRateLimit), CustomTags: a.CustomTags,
	}
	shown.DailyReset, shown.WeeklyReset = a.ResetSchedule()
	if a.CertificatesFrom != 0 {
		shown.CertificatesFrom = time.UnixMicro(int64(a.CertificatesFrom)).UTC()
	}
	return shown
}

// A TraderRequest changes a trader's access, and what it leaves out stays as it is. With a Member, it adds the trader.
type TraderRequest struct {
	Member             session.MemberID `json:"member,omitempty" doc:"add the trader to this member"`
	Password           string           `json:"password,omitempty"`
	DropCopy           *bool            `json:"drop_copy,omitempty" doc:"whether it sees all of its member's executions, and sends no order"`
	CancelOnDisconnect *bool            `json:"cancel_on_disconnect,omitempty" doc:"whether its orders are cancelled once it has been away for the grace"`
	Grace              *string          `json:"grace,omitempty" doc:"a duration, such as 10s"`
	RateLimit          *int             `json:"rate_limit,omitempty" doc:"how many messages it may send in a second"`
	DailyReset         *string          `json:"daily_reset,omitempty" doc:"the local time at which its sequence numbers start again, or empty for never"`
	WeeklyReset        *string          `json:"weekly_reset,omitempty" doc:"the same once a week, such as Sunday 06:00; either reset replaces the other"`
	CustomTags         *bool            `json:"custom_tags,omitempty" doc:"whether its FIX tags from 5000 up are ignored"`
	CertificatesFrom   time.Time        `json:"certificates_from,omitzero" doc:"revoke the client certificates that were issued before this RFC 3339 time"`
}

// given returns a setting's value. If there is none, it marks the setting to be kept.
func given[T any](s *venue.SetTrader, setting venue.Settings, value *T) (none T) {
	if value == nil {
		s.Keep |= setting
		return none
	}
	return *value
}

func (r *TraderRequest) change(id session.TraderID) (s *venue.SetTrader, err error) {
	s = new(venue.SetTrader)
	a := &s.Access
	a.Trader, a.Grace = id, link.DefaultGrace
	a.DropCopy = given(s, venue.DropCopy, r.DropCopy)
	a.CancelOnDisconnect = given(s, venue.CancelOnDisconnect, r.CancelOnDisconnect)
	a.RateLimit = given(s, venue.RateLimit, r.RateLimit)
	if grace := given(s, venue.Grace, r.Grace); grace != "" {
		a.Grace, err = time.ParseDuration(grace)
	}
	if err != nil || a.Grace < 0 || a.RateLimit < 0 {
		return nil, badRequest("grace is a time such as 10s, and neither it nor rate_limit is negative")
	}
	if r.DailyReset == nil && r.WeeklyReset == nil {
		s.Keep |= venue.DailyReset
	}
	if err := a.ScheduleReset(*cmp.Or(r.DailyReset, new("")), *cmp.Or(r.WeeklyReset, new(""))); err != nil {
		return nil, badRequest("daily_reset and weekly_reset: %v", err)
	}
	if r.CustomTags != nil {
		a.CustomTags, s.NoCustomTags = *r.CustomTags, !*r.CustomTags
	}
	if from := r.CertificatesFrom; time.Until(from) > time.Minute {
		return nil, badRequest("certificates_from is ahead of the exchange's clock, and would revoke certificates not yet made")
	} else if !from.IsZero() {
		a.CertificatesFrom = session.Time(from.UnixMicro())
	}
	return s, nil
}

// A LoginRequest adds a login or changes it. What is empty stays as it is.
type LoginRequest struct {
	New      bool                `json:"new,omitempty" doc:"refuse if there is such a login already"`
	Role     venue.Role          `json:"role,omitempty"`
	Member   session.MemberID    `json:"member,omitempty" doc:"the member of a member's login, or the broker or currency dealer of a client's"`
	Trader   session.TraderID    `json:"trader,omitempty" doc:"the trader of a trader's login"`
	Client   session.PortfolioID `json:"client,omitempty" doc:"the portfolio of a client's login"`
	Holds    session.AccountID   `json:"account,omitempty" doc:"the dealing account of an account's login"`
	Password string              `json:"password,omitempty" doc:"a password of 12 to 128 bytes"`
}

// A Login is a person's access to this API.
type Login struct {
	Name   string              `json:"name"`
	Role   venue.Role          `json:"role"`
	Member session.MemberID    `json:"member,omitempty"`
	Trader session.TraderID    `json:"trader,omitempty"`
	Client session.PortfolioID `json:"client,omitempty"`
	Holds  session.AccountID   `json:"account,omitempty" doc:"a dealing account"`
}

func loginOf(l venue.Login) Login {
	return Login{l.Name, l.Role, l.Member, l.Trader, l.Client, l.Holds}
}

// hash returns the hash of a new password, or "" for none.
func (c *call) hash(secret string) (string, error) {
	if secret == "" {
		return "", nil
	}
	if err := password.Check(secret); err != nil {
		return "", badRequest("%v", err)
	}
	c.authenticator.checks <- struct{}{}
	defer func() { <-c.authenticator.checks }()
	return password.Hash(secret), nil
}

func (c *call) setTrader() (any, error) {
	var request TraderRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	change, err := request.change(session.TraderID(c.r.PathValue("id")))
	if err == nil {
		change.Access.PasswordHash, err = c.hash(request.Password)
	}
	if err != nil {
		return nil, err
	}
	change.Member = c.spelling(request.Member)
	return c.act(venue.Action{SetTrader: change})
}

func (c *call) resetSequence() (any, error) {
	return c.act(venue.Action{ResetSequence: session.TraderID(c.r.PathValue("id"))})
}

func (c *call) logins() (any, error) {
	var all []Account
	for _, a := range c.Venue.Accounts("") {
		all = append(all, accountOf(a))
	}
	return all, nil
}

func (c *call) setLogin() (any, error) {
	var request LoginRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	name := c.r.PathValue("name")
	if name == c.login.Name && request.Password != "" && c.proof.by == byCredential {
		return nil, errCredential
	}
	return c.changeLogin(name, request)
}

func (c *call) changeOwnPassword() (any, error) {
	var request LoginRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	if c.proof.by == byCredential {
		return nil, errCredential
	}
	if c.proof.by != byPassword || request.Password == "" || request != (LoginRequest{New: request.New, Password: request.Password}) {
		return nil, badRequest("log in with the present password, and give the new one alone")
	}
	return c.stayingIn(func() (any, error) { return c.changeLogin(c.login.Name, request) })
}

func (c *call) changeLogin(name string, request LoginRequest) (any, error) {
	if name == c.login.Name && c.proof.account.CredentialOf(request.Password) != "" { // It would need no code.
		return nil, badField("password", "that is one of the login's credentials: choose another password")
	}
	hash, err := c.hash(request.Password)
	if err != nil {
		return nil, err
	}
	login := venue.Login{
		Name: name, Role: request.Role, Member: c.spelling(request.Member), Trader: request.Trader, Client: request.Client,
		Holds: request.Holds, PasswordHash: hash,
	}
	return c.act(venue.Action{SetLogin: &login, NewLogin: request.New})
}

func (c *call) removeLogin() (any, error) {
	return c.act(venue.Action{RemoveLogin: c.r.PathValue("name")})
}
