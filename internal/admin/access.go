package admin

import (
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/link"
	"github.com/luma-fx/luma/internal/password"
	"github.com/luma-fx/luma/internal/venue"
	"github.com/luma-fx/luma/session"
)

// Access is how a trader may use the exchange.
type Access struct {
	DropCopy           bool   `json:"drop_copy"`
	CancelOnDisconnect bool   `json:"cancel_on_disconnect"`
	Grace              string `json:"grace"`                 // such as "10s"
	RateLimit          int    `json:"rate_limit"`            // messages a second
	DailyReset         string `json:"daily_reset,omitempty"` // a local time, such as "06:00"
}

func accessOf(a link.Access) Access {
	shown := Access{a.DropCopy, a.CancelOnDisconnect, a.Grace.String(), a.RateLimit, ""}
	if a.RateLimit == 0 {
		shown.RateLimit = link.DefaultRateLimit
	}
	if a.DailyReset {
		shown.DailyReset = session.Clock(a.ResetAt / time.Second).String()
	}
	return shown
}

func (a Access) link(id session.TraderID) (l link.Access, err error) {
	l = link.Access{
		Trader: id, DropCopy: a.DropCopy, CancelOnDisconnect: a.CancelOnDisconnect, RateLimit: a.RateLimit,
		Grace: link.DefaultGrace, DailyReset: a.DailyReset != "",
	}
	if a.Grace != "" {
		l.Grace, err = time.ParseDuration(a.Grace)
	}
	if err != nil || l.Grace < 0 || l.RateLimit < 0 {
		return l, badRequest("grace is a time such as 10s, and neither it nor rate_limit is negative")
	}
	if l.DailyReset {
		at, err := calendar.ParseClock(a.DailyReset)
		if err != nil {
			return l, badRequest("daily_reset: %v", err)
		}
		l.ResetAt = time.Duration(at) * time.Second
	}
	return l, nil
}

// A TraderRequest replaces a trader's access. With a Member, it adds the trader.
type TraderRequest struct {
	Member   session.MemberID `json:"member,omitempty"`
	Password string           `json:"password,omitempty"` // none keeps the present one
	Access
}

// A LoginRequest adds a login or changes it. What is empty stays as it is.
type LoginRequest struct {
	New      bool             `json:"new,omitempty"` // refuse if there is such a login already
	Role     venue.Role       `json:"role,omitempty"`
	Member   session.MemberID `json:"member,omitempty"`
	Password string           `json:"password,omitempty"`
}

// A Login is a person's access to this API.
type Login struct {
	Name   string           `json:"name"`
	Role   venue.Role       `json:"role"`
	Member session.MemberID `json:"member,omitempty"`
}

func loginOf(l venue.Login) Login { return Login{l.Name, l.Role, l.Member} }

const shortestPassword, longestPassword = 12, 128

// hash returns the hash of a new password, or "" for none.
func (c *call) hash(secret string) (string, error) {
	if secret == "" {
		return "", nil
	}
	for _, b := range []byte(secret) {
		if b < ' ' || len(secret) < shortestPassword || len(secret) > longestPassword {
			return "", badRequest("a password has %d to %d bytes, and no control character", shortestPassword, longestPassword)
		}
	}
	c.doorman.checks <- struct{}{}
	defer func() { <-c.doorman.checks }()
	return password.Hash(secret), nil
}

func (c *call) setTrader() (any, error) {
	var request TraderRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	access, err := request.link(session.TraderID(c.r.PathValue("id")))
	if err == nil {
		access.PasswordHash, err = c.hash(request.Password)
	}
	if err != nil {
		return nil, err
	}
	return c.act(venue.Action{SetTrader: &venue.SetTrader{Member: c.spelling(request.Member), Access: access}})
}

func (c *call) resetSequence() (any, error) {
	return c.act(venue.Action{ResetSequence: session.TraderID(c.r.PathValue("id"))})
}

func (c *call) logins() (any, error) {
	var all []Login
	for _, l := range c.Venue.Logins() {
		all = append(all, loginOf(l))
	}
	return all, nil
}

func (c *call) setLogin() (any, error) {
	var request LoginRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	return c.changeLogin(c.r.PathValue("name"), request)
}

func (c *call) changeOwnPassword() (any, error) {
	var request LoginRequest
	if err := c.decode(&request); err != nil {
		return nil, err
	}
	if _, _, given := c.r.BasicAuth(); !given || request.Password == "" || request.Role != "" || request.Member != "" {
		return nil, badRequest("log in with the present password, and give the new one alone")
	}
	return c.changeLogin(c.login.Name, request)
}

func (c *call) changeLogin(name string, request LoginRequest) (any, error) {
	hash, err := c.hash(request.Password)
	if err != nil {
		return nil, err
	}
	login := venue.Login{Name: name, Role: request.Role, Member: c.spelling(request.Member), PasswordHash: hash}
	return c.act(venue.Action{SetLogin: &login, NewLogin: request.New})
}

func (c *call) removeLogin() (any, error) {
	return c.act(venue.Action{RemoveLogin: c.r.PathValue("name")})
}
